namespace GpuBim.Discretization.Interior;

/// <summary>A rectangle in the two angles of one face of the cube that is blown up onto the unit sphere.</summary>
/// <param name="Face">The face, from 0 to 5.</param>
/// <param name="U">The middle of the first angle.</param>
/// <param name="V">The middle of the second.</param>
/// <param name="HalfU">Half the range of the first angle.</param>
/// <param name="HalfV">Half the range of the second.</param>
internal readonly record struct SphereCell(int Face, double U, double V, double HalfU, double HalfV)
{
    /// <summary>The six whole faces.</summary>
    public static IEnumerable<SphereCell> Faces =>
        Enumerable.Range(0, 6).Select(face => new SphereCell(face, 0, 0, Math.PI / 4, Math.PI / 4));

    /// <summary>The point at two parameters from −1 to 1.</summary>
    public Vector3D At(double u, double v) => WithSolidAngle(Math.Tan(U + HalfU * u), Math.Tan(V + HalfV * v)).Point;

    /// <summary>The point at which the angles have some tangents, and the solid angle there per unit of the parameters.</summary>
    public (Vector3D Point, double SolidAngle) WithSolidAngle(double x, double y)
    {
        double z = Face < 3 ? 1 : -1;
        Vector3D onCube = (Face % 3) switch { 0 => new(x, y, z), 1 => new(z, x, y), _ => new(y, z, x) };
        double length = onCube.Length;
        return (onCube / length, HalfU * HalfV * (1 + x * x) * (1 + y * y) / (length * length * length));
    }

    public SphereCell[] Split(Parameter parameter) => parameter == Parameter.U
        ? [this with { U = U - HalfU / 2, HalfU = HalfU / 2 }, this with { U = U + HalfU / 2, HalfU = HalfU / 2 }]
        : [this with { V = V - HalfV / 2, HalfV = HalfV / 2 }, this with { V = V + HalfV / 2, HalfV = HalfV / 2 }];
}
