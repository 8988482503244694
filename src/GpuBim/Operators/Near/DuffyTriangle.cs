using GpuBim.Discretization;

namespace GpuBim.Operators.Near;

/// <summary>The part of a patch on which the outer parameter is A0 + A1 s and the inner one B0 + B1 s + (W0 + W1 s) t.</summary>
internal readonly record struct Trapezoid(double A0, double A1, double B0, double B1, double W0, double W1)
{
    /// <summary>No area, at a corner of the patch, where no target can be.</summary>
    public static Trapezoid Empty => new(-1, 0, -1, 0, 0, 0);

    /// <summary>A rectangle, with u as the outer parameter.</summary>
    public static Trapezoid Of(Rectangle part) => new(part.U.Start, part.U.Width, part.V.Start, 0, part.V.Width, 0);
}

/// <summary>
/// One of Duffy's triangles, from the foot of a target to part of a side of a piece. Its Jacobian s cancels the kernel's 1/r.
/// What remains is singular only near s = 0, if the target is off the piece, and near t = 0, where the side comes closest.
/// </summary>
internal readonly record struct DuffyTriangle(Parameter Outer, Trapezoid Shape, Singularities Radial, Singularities Angular)
{
    /// <summary>Adds the triangles that cover a rectangle, two for each side at most.</summary>
    public static void Fan(Rectangle part, Foot foot, bool onSameBody, List<DuffyTriangle> triangles)
    {
        ToSide(Parameter.U, part.U.Start, part.V, foot, onSameBody, triangles);
        ToSide(Parameter.U, part.U.End, part.V, foot, onSameBody, triangles);
        Foot swapped = new(foot.V, foot.U, foot.AlongV, foot.AlongU, foot.ToTarget);
        ToSide(Parameter.V, part.V.Start, part.U, swapped, onSameBody, triangles);
        ToSide(Parameter.V, part.V.End, part.U, swapped, onSameBody, triangles);
    }

    /// <summary>The side on which the outer parameter, here called U, equals <paramref name="level"/>.</summary>
    private static void ToSide(
        Parameter outer, double level, Interval side, Foot foot, bool onSameBody, List<DuffyTriangle> triangles)
    {
        double rise = level - foot.U, speed = foot.AlongV.Length, height = foot.ToTarget.Length;
        if (Math.Abs(rise) <= (height == 0 ? 1e-13 : 0))
        {
            return;
        }

        // The side is cut where it is closest, unless that would only shave off a sliver.
        double cut = side.Clamp(foot.V - rise * foot.AlongU.Dot(foot.AlongV) / (speed * speed));
        double sliver = 0.1 * foot.Step(level, cut).Length / speed;
        cut = cut - side.Start < sliver ? side.Start : side.End - cut < sliver ? side.End : cut;
        double shortest = foot.Step(level, cut).Length;
        foreach (double end in (ReadOnlySpan<double>)[side.Start, side.End])
        {
            if (end != cut)
            {
                // Across a gap the weights add up to 1, of which only the part height/size drives the solution.
                double longest = Math.Max(shortest, foot.Step(level, end).Length);
                double extra = height == 0 || (onSameBody && !foot.IsUnderTarget) ? 0 : Math.Max(0, Math.Log(longest / height));
                double angular = double.Hypot(shortest, height) / (speed * Math.Abs(end - cut));
                Singularities radial = height == 0 ? Singularities.None : new(height / longest, height / shortest, extra);
                triangles.Add(
                    new(outer, new(foot.U, rise, foot.V, cut - foot.V, 0, end - cut), radial, new(angular, angular, extra)));
            }
        }
    }
}
