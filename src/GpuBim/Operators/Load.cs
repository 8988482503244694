using GpuBim.Devices;
using GpuBim.Kernels.Forces;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators;

/// <summary>A force, and a torque about the centre of the body that it acts on.</summary>
internal readonly record struct Load(Vector3D Force, Vector3D Torque)
{
    /// <summary>The doubles that one block of a force kernel writes.</summary>
    public const int BlockLength = Wrench<Scalar>.BlockLength;

    public static Load operator +(Load a, Load b) => new(a.Force + b.Force, a.Torque + b.Torque);

    public static Load operator -(Load a, Load b) => new(a.Force - b.Force, a.Torque - b.Torque);

    public static Load operator *(double s, Load a) => new(s * a.Force, s * a.Torque);

    /// <summary>The sum over the lanes of each block that a force kernel wrote.</summary>
    public static Load[] Read(DeviceBuffer output, int blocks)
    {
        var rows = new double[blocks * BlockLength];
        output.Read(rows);
        Vector3D Vector(int at) => new(rows[at], rows[at + Block.Size], rows[at + 2 * Block.Size]);
        var loads = new Load[blocks];
        for (int k = 0; k < blocks * Block.Size; k++)
        {
            int at = k / Block.Size * BlockLength + k % Block.Size;
            loads[k / Block.Size] += new Load(Vector(at), Vector(at + 3 * Block.Size));
        }

        return loads;
    }
}
