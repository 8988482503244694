namespace GpuBim;

/// <summary>A load is a force, and a torque about the centre of the body that it acts on.</summary>
internal readonly record struct Load(Vector3D Force, Vector3D Torque)
{
    public static Load operator +(Load a, Load b) => new(a.Force + b.Force, a.Torque + b.Torque);

    public static Load operator -(Load a, Load b) => new(a.Force - b.Force, a.Torque - b.Torque);

    public static Load operator *(double s, Load a) => new(s * a.Force, s * a.Torque);
}
