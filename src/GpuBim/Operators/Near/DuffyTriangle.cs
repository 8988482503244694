using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// Describes a trapezoid in the parameters of a patch. For s and t in [0, 1], the outer parameter is A0 + A1 s and the inner one
/// is B0 + B1 s + (W0 + W1 s) t.
/// </summary>
internal readonly record struct Trapezoid(double A0, double A1, double B0, double B1, double W0, double W1)
{
    /// <summary>Gets a trapezoid of zero area. It lies at a corner of the patch, where no target can be.</summary>
    public static Trapezoid Empty => new(-1, 0, -1, 0, 0, 0);

    /// <summary>Returns a rectangle as a trapezoid, with u as the outer parameter.</summary>
    public static Trapezoid Of(Rectangle part) => new(part.U.Start, part.U.Width, part.V.Start, 0, part.V.Width, 0);
}

/// <summary>
/// Says where the singularities lie that the rules of some triangles must cope with, in the triangles' s and t.
/// </summary>
/// <param name="NearestRadial">The least distance from s = 0.</param>
/// <param name="FarthestRadial">The greatest distance from it.</param>
/// <param name="Angular">The least distance from t = 0.</param>
/// <param name="FarthestAngular">The greatest distance from it.</param>
/// <param name="Cancellation">The factor by which cancellation across a gap magnifies their errors.</param>
internal readonly record struct FanDifficulty(
    double NearestRadial, double FarthestRadial, double Angular, double FarthestAngular, double Cancellation)
{
    public static FanDifficulty None => new(double.PositiveInfinity, 0, double.PositiveInfinity, 0, 1);

    /// <summary>Returns what rules must cope with to serve both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FanDifficulty And(in FanDifficulty other) =>
        new(
            double.MinNative(NearestRadial, other.NearestRadial),
            double.MaxNative(FarthestRadial, other.FarthestRadial),
            double.MinNative(Angular, other.Angular),
            double.MaxNative(FarthestAngular, other.FarthestAngular),
            double.MaxNative(Cancellation, other.Cancellation));
}

/// <summary>
/// Describes a triangle for Duffy's transformation. Its apex is the foot of a target, and its base is part of a side of a piece.
/// The Jacobian s of the transformation cancels the kernel's 1/r. What remains is singular only near s = 0, if the target is off
/// the piece, and near t = 0, where the side comes closest.
/// </summary>
internal readonly record struct DuffyTriangle(Parameter Outer, Trapezoid Shape, FanDifficulty Difficulty)
{
    /// <summary>
    /// A target on the piece lies on a side if its parameter is within this of the side's. That side gets no triangle.
    /// </summary>
    private const double OnSide = 1e-13;

    /// <summary>A part of a side is a sliver if it is shorter than this share of its distance from the foot.</summary>
    private const double SliverShare = 0.1;

    /// <summary>Adds the triangles that cover a rectangle, at most two for each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fan(Rectangle part, in Foot foot, bool onSameBody, ScratchList<DuffyTriangle> triangles)
    {
        // Across a gap the weights add up to 1, of which only the part height/size drives the solution.
        bool isAcrossGap = !foot.IsTarget && (!onSameBody || foot.IsUnderTarget);
        var metric = Metric.Of(foot.AlongU, foot.AlongV);
        var apex = new Apex(Parameter.U, foot.U, foot.V, metric, foot.ToTarget.Length, isAcrossGap);
        ToSide(apex, part.U.Start, part.V, triangles);
        ToSide(apex, part.U.End, part.V, triangles);
        var swapped = new Apex(Parameter.V, foot.V, foot.U, metric.Swapped, apex.Height, isAcrossGap);
        ToSide(swapped, part.V.Start, part.U, triangles);
        ToSide(swapped, part.V.End, part.U, triangles);
    }

    /// <summary>Adds the triangles between the apex and the side on which the outer parameter has a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToSide(in Apex apex, double level, Interval side, ScratchList<DuffyTriangle> triangles)
    {
        double rise = level - apex.AtOuter;
        double height = apex.Height;
        if (Math.Abs(rise) <= (height == 0 ? OnSide : 0))
        {
            return;
        }

        // The side is cut where it is closest, unless that would only shave off a sliver.
        Metric metric = apex.Metric;
        double cut = side.Clamp(apex.AtInner - rise * metric.F / metric.G);
        double sliver = SliverShare * Math.Sqrt(metric.Squared(rise, cut - apex.AtInner) / metric.G);
        if (cut - side.Start < sliver)
        {
            cut = side.Start;
        }
        else if (side.End - cut < sliver)
        {
            cut = side.End;
        }

        double squared = metric.Squared(rise, cut - apex.AtInner);
        double shortest = Math.Sqrt(squared);
        double toSingularity = Math.Sqrt((squared + height * height) / metric.G);
        foreach (double end in (ReadOnlySpan<double>)[side.Start, side.End])
        {
            if (end != cut)
            {
                double longest = Math.Sqrt(double.MaxNative(squared, metric.Squared(rise, end - apex.AtInner)));
                double angular = toSingularity / Math.Abs(end - cut);
                double cancellation = apex.IsAcrossGap ? longest / height : 1;
                var difficulty = new FanDifficulty(height / longest, height / shortest, angular, angular, cancellation);
                var shape = new Trapezoid(apex.AtOuter, rise, apex.AtInner, B1: cut - apex.AtInner, W0: 0, W1: end - cut);
                triangles.Add(new DuffyTriangle(apex.Outer, shape, difficulty));
            }
        }
    }

    /// <summary>
    /// Describes a foot with one of the parameters first, as the outer one. The target is at a height above it.
    /// </summary>
    private readonly record struct Apex(
        Parameter Outer, double AtOuter, double AtInner, Metric Metric, double Height, bool IsAcrossGap);
}
