using GpuBim.Devices;
using GpuBim.Discretization;

namespace GpuBim.Operators;

/// <summary>
/// Evaluates layer potentials on the successive meshes of one solve. It is all that the equations know of the quadrature, and
/// there is one kind of it for each kind of mesh.
/// </summary>
internal abstract class LayerPotentials : IDisposable
{
    /// <summary>The doubles that the weights of the last mesh take.</summary>
    public abstract double WeightCount { get; }

    /// <summary>
    /// Assembles an operator. It serves until the next of its name is assembled, and as long as <paramref name="memory"/> lives.
    /// </summary>
    public abstract LayerOperator Assemble(Mesh mesh, LayerRequest request, DeviceScope memory);

    /// <summary>
    /// For each column of charges, the field at every node that comes from the other bodies and from the ground plane.
    /// </summary>
    public abstract Vector3D[][] FieldsOfOthers(Mesh mesh, double[][] charges, double accuracy);

    /// <summary>For each column of charges, the potential and the field at some points off the bodies.</summary>
    /// <exception cref="NotSupportedException">Meshes of this kind give no values in space.</exception>
    public virtual FieldValues InSpace(Mesh mesh, double[][] charges, Vector3D[] points, double accuracy) =>
        throw new NotSupportedException("This discretisation takes no probes.");

    public abstract void Dispose();
}
