using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// A rectangle of a source patch, in a tree of halves that grows as targets need it. Positions are measured from the patch's
/// anchor along the body's axes. One thread at a time may use a tree.
/// </summary>
internal sealed class Piece
{
    private readonly Patch patch;
    private readonly Vector3D[] samples;
    private readonly Piece[]?[] halves = new Piece[]?[2];

    /// <summary>All the pieces of the patch so far, since halving in u and then in v gives the same as the reverse.</summary>
    private Dictionary<Rectangle, Piece>? known;

    public Piece(Patch patch, Rectangle part)
    {
        (this.patch, Part) = (patch, part);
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
        (Distortion, MoreDistorted) = (inU + inV, inU > inV ? Parameter.U : Parameter.V);

        // The norm of (J − J₀) J₀⁺, from its action on an orthonormal pair of tangents at the centre.
        double Change(double u, double v)
        {
            (_, Vector3D otherU, Vector3D otherV) = At(u, v);
            double shear = alongU.Dot(alongV) / alongU.LengthSquared;
            Vector3D across = alongV - shear * alongU;
            Vector3D first = (otherU - alongU) / alongU.Length, second = (otherV - shear * otherU - across) / across.Length;
            double mean = (first.LengthSquared + second.LengthSquared) / 2;
            return Math.Sqrt(mean + double.Hypot(first.LengthSquared - mean, first.Dot(second)));
        }
    }

    public Rectangle Part { get; }

    public Vector3D Center { get; }

    public double Radius { get; }

    public Parameter Longer { get; }

    /// <summary>How far the chart is from linear: the relative change of its Jacobian from the centre to a corner.</summary>
    public double Distortion { get; }

    public Parameter MoreDistorted { get; }

    public Piece[] Halves(Parameter parameter) => halves[(int)parameter] ??= Array.ConvertAll(Part.Halves(parameter), Find);

    /// <summary>The position and its derivatives in the patch's parameters.</summary>
    public ChartPoint At(double u, double v) => patch.At(u, v);

    /// <summary>For each target, the tails of 1/|x − y|² in u and v, which has the kernel's singularities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public (Vector512<double> U, Vector512<double> V) KernelTails(in TargetBlock targets)
    {
        Span<Vector512<double>> values = stackalloc Vector512<double>[TailGrid.Count];
        (Vector512<double> x, Vector512<double> y, Vector512<double> z) = (targets.X, targets.Y, targets.Z);

        // The floor keeps a target that lies on a sample finite; its tail is then as large as a tail can be.
        var floor = Vector512.Create(1e-30 * Radius * Radius);
        for (int k = 0; k < samples.Length; k++)
        {
            Vector512<double> dx = x - Vector512.Create(samples[k].X);
            Vector512<double> dy = y - Vector512.Create(samples[k].Y);
            Vector512<double> dz = z - Vector512.Create(samples[k].Z);
            values[k] = Vector512<double>.One / (dx * dx + dy * dy + (dz * dz + floor));
        }

        return TailGrid.Tails(values);
    }

    private Piece Find(Rectangle part) =>
        (known ??= []).TryGetValue(part, out Piece? piece) ? piece : known[part] = new(patch, part) { known = known };
}
