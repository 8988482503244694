using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// A piece is a rectangle in the parameters of a source patch. Pieces form a tree by bisection, which grows as targets need it.
/// Positions are measured from the patch's anchor along the body's axes. One thread at a time may use a tree.
/// </summary>
internal sealed class Piece
{
    /// <summary>
    /// This share of the squared radius is added to each squared distance. It keeps the kernel finite for a target that lies on a
    /// sample, whose tail is then as large as a tail can be.
    /// </summary>
    private const double SquaredDistanceFloor = 1e-30;

    private readonly Patch patch;
    private readonly Vector3D[] samples;
    private readonly Piece[]?[] halves = new Piece[]?[2];

    /// <summary>
    /// Caches all the pieces of the patch, since halving in u and then in v gives the same piece as the reverse order.
    /// </summary>
    private Dictionary<Rectangle, Piece>? known;

    public Piece(Patch patch, Rectangle part)
    {
        this.patch = patch;
        Part = part;
        samples = patch.Samples(part);
        (Center, Vector3D alongU, Vector3D alongV) = At(part.U.Middle, part.V.Middle);
        double farthest = 0;
        foreach (Vector3D sample in samples)
        {
            farthest = double.MaxNative(farthest, (sample - Center).LengthSquared);
        }

        Radius = Math.Sqrt(farthest);
        Longer = alongU.Length * part.U.Width > alongV.Length * part.V.Width ? Parameter.U : Parameter.V;
        double inU = Math.Max(Change(part.U.Start, part.V.Middle), Change(part.U.End, part.V.Middle));
        double inV = Math.Max(Change(part.U.Middle, part.V.Start), Change(part.U.Middle, part.V.End));
        Distortion = inU + inV;
        MoreDistorted = inU > inV ? Parameter.U : Parameter.V;

        // The norm of (J − J₀) J₀⁺, from its action on an orthonormal pair of tangents at the centre.
        double Change(double u, double v)
        {
            (_, Vector3D otherU, Vector3D otherV) = At(u, v);
            double shear = alongU.Dot(alongV) / alongU.LengthSquared;
            Vector3D across = alongV - shear * alongU;
            Vector3D first = (otherU - alongU) / alongU.Length;
            Vector3D second = (otherV - shear * otherU - across) / across.Length;
            double mean = (first.LengthSquared + second.LengthSquared) / 2;
            return Math.Sqrt(mean + double.Hypot(first.LengthSquared - mean, first.Dot(second)));
        }
    }

    public Rectangle Part { get; }

    public Vector3D Center { get; }

    /// <summary>Gets the distance from the centre to the farthest sample.</summary>
    public double Radius { get; }

    /// <summary>Gets the parameter along which the piece is longer in space.</summary>
    public Parameter Longer { get; }

    /// <summary>Gets the nonlinearity of the chart, as the relative change of its Jacobian from the centre to a corner.</summary>
    public double Distortion { get; }

    /// <summary>Gets the parameter along which the Jacobian changes more.</summary>
    public Parameter MoreDistorted { get; }

    /// <summary>Returns the two pieces that bisection of a parameter gives.</summary>
    public Piece[] Halves(Parameter parameter) => halves[(int)parameter] ??= Array.ConvertAll(Part.Halves(parameter), Find);

    /// <summary>Returns the position and its derivatives at the patch's parameters (u, v).</summary>
    public ChartPoint At(double u, double v) => patch.At(u, v);

    /// <summary>
    /// Returns, for each target, the tails in u and in v of 1/|x − y|² on the <see cref="TailGrid"/>. That function has the same
    /// singularities as the kernel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public (Vector512<double> U, Vector512<double> V) KernelTails(in TargetBlock targets)
    {
        Span<Vector512<double>> values = stackalloc Vector512<double>[TailGrid.Count];
        Vector512<double> x = targets.X;
        Vector512<double> y = targets.Y;
        Vector512<double> z = targets.Z;

        var floor = Vector512.Create(SquaredDistanceFloor * Radius * Radius);
        for (int k = 0; k < samples.Length; k++)
        {
            Vector512<double> dx = x - Vector512.Create(samples[k].X);
            Vector512<double> dy = y - Vector512.Create(samples[k].Y);
            Vector512<double> dz = z - Vector512.Create(samples[k].Z);
            values[k] = Vector512<double>.One / (dx * dx + dy * dy + (dz * dz + floor));
        }

        return TailGrid.Tails(values);
    }

    /// <summary>Returns the cached piece for a rectangle, and creates it on first use.</summary>
    private Piece Find(Rectangle part)
    {
        known ??= [];
        if (!known.TryGetValue(part, out Piece? piece))
        {
            piece = new(patch, part) { known = known };
            known[part] = piece;
        }

        return piece;
    }
}
