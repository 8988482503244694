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
/// Describes a triangle for Duffy's transformation. Its apex is the foot of a target, and its base is part of a side of a piece.
/// The Jacobian s of the transformation cancels the kernel's 1/r. What remains is singular only near s = 0, if the target is off
/// the piece, and near t = 0, where the side comes closest.
/// </summary>
internal readonly record struct DuffyTriangle(Parameter Outer, Trapezoid Shape, Singularities Radial, Singularities Angular)
{
    /// <summary>
    /// A target on the piece lies on a side if its parameter is within this of the side's. That side gets no triangle.
    /// </summary>
    private const double OnSide = 1e-13;

    /// <summary>A part of a side is a sliver if it is shorter than this share of its distance from the foot.</summary>
    private const double SliverShare = 0.1;

    /// <summary>Adds the triangles that cover a rectangle, at most two for each side.</summary>
    public static void Fan(Rectangle part, Foot foot, bool onSameBody, List<DuffyTriangle> triangles)
    {
        ToSide(Parameter.U, part.U.Start, part.V, foot, onSameBody, triangles);
        ToSide(Parameter.U, part.U.End, part.V, foot, onSameBody, triangles);
        Foot swapped = new(foot.V, foot.U, foot.AlongV, foot.AlongU, foot.ToTarget);
        ToSide(Parameter.V, part.V.Start, part.U, swapped, onSameBody, triangles);
        ToSide(Parameter.V, part.V.End, part.U, swapped, onSameBody, triangles);
    }

    /// <summary>
    /// Adds the triangles between the foot and the side on which the outer parameter, here called U, equals
    /// <paramref name="level"/>.
    /// </summary>
    private static void ToSide(
        Parameter outer, double level, Interval side, Foot foot, bool onSameBody, List<DuffyTriangle> triangles)
    {
        double rise = level - foot.U;
        double speed = foot.AlongV.Length;
        double height = foot.ToTarget.Length;
        if (Math.Abs(rise) <= (height == 0 ? OnSide : 0))
        {
            return;
        }

        // The side is cut where it is closest, unless that would only shave off a sliver.
        double cut = side.Clamp(foot.V - rise * foot.AlongU.Dot(foot.AlongV) / (speed * speed));
        double sliver = SliverShare * foot.Step(level, cut).Length / speed;
        if (cut - side.Start < sliver)
        {
            cut = side.Start;
        }
        else if (side.End - cut < sliver)
        {
            cut = side.End;
        }

        double shortest = foot.Step(level, cut).Length;
        foreach (double end in (ReadOnlySpan<double>)[side.Start, side.End])
        {
            if (end != cut)
            {
                double longest = Math.Max(shortest, foot.Step(level, end).Length);

                // Across a gap the weights add up to 1, of which only the part height/size drives the solution.
                bool isAcrossGap = height != 0 && (!onSameBody || foot.IsUnderTarget);
                double extra = isAcrossGap ? Math.Max(0, Math.Log(longest / height)) : 0;
                double angular = double.Hypot(shortest, height) / (speed * Math.Abs(end - cut));
                Singularities radial = height == 0 ? Singularities.None : new(height / longest, height / shortest, extra);
                var shape = new Trapezoid(A0: foot.U, A1: rise, B0: foot.V, B1: cut - foot.V, W0: 0, W1: end - cut);
                triangles.Add(new(outer, shape, radial, new(angular, angular, extra)));
            }
        }
    }
}
