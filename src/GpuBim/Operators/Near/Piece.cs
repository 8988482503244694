using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// A piece is a rectangle in the parameters of a source patch. Pieces form a tree by bisection, which grows as targets need it.
/// Positions are measured from the patch's anchor along the body's axes. One thread at a time may use a tree.
/// </summary>
internal sealed class Piece
{
    private readonly Patch patch;
    private readonly LineSamples samples;
    private readonly Piece[]?[] halves = new Piece[]?[2];

    /// <summary>
    /// Caches all the pieces of the patch, since halving in u and then in v gives the same piece as the reverse order.
    /// </summary>
    private Dictionary<Rectangle, Piece>? known;

    public Piece(Patch patch, Rectangle part)
    {
        this.patch = patch;
        Part = part;
        samples = part == Rectangle.Whole ? patch.Samples : new(patch, part);
        (_, Vector3D alongU, Vector3D alongV) = At(part.U.Middle, part.V.Middle);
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

    /// <summary>Gets the distance from the centre to the farthest sample.</summary>
    public double Radius => samples.Radius;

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

    /// <summary>Returns the <see cref="KernelTail"/> of each target, in u and in v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> U, Vector512<double> V) KernelTails(in TargetBlock targets)
    {
        var scale = Vector512.Create(1 / samples.Radius);
        Vector512<double> x = scale * (targets.X - Vector512.Create(samples.Center.X));
        Vector512<double> y = scale * (targets.Y - Vector512.Create(samples.Center.Y));
        Vector512<double> z = scale * (targets.Z - Vector512.Create(samples.Center.Z));
        var lower = new Vec3<Lane256>(new(x.GetLower()), new(y.GetLower()), new(z.GetLower()));
        var upper = new Vec3<Lane256>(new(x.GetUpper()), new(y.GetUpper()), new(z.GetUpper()));
        return (
            Vector512.Create(Tail(lower, firstLine: 0), Tail(upper, firstLine: 0)),
            Vector512.Create(Tail(lower, KernelTail.LinesLength), Tail(upper, KernelTail.LinesLength)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe Vector256<double> Tail(Vec3<Lane256> targets, int firstLine)
    {
        fixed (double* points = samples.Values, weights = TailGrid.Weights)
        {
            Lane256 tail = KernelTail.Largest<Lane256, HostView<Lane256>>(targets, new(points), firstLine, new(weights));
            return Unsafe.BitCast<Lane256, Vector256<double>>(tail);
        }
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
