using GpuBim.Geometry;

namespace GpuBim.Discretization.Rings;

/// <summary>
/// Lays the panels of spheroids, on arcs from a pole (s = 0) to the equator (s = 1), with s = tan(θ/2). Across a narrow gap they
/// end at the same radii, so that their nodes face each other.
/// </summary>
internal sealed class SpheroidPanels(Meridians meridians)
{
    /// <summary>
    /// The first facing panel ends at this share of the width of the peak of charge, and each next one twice as far out.
    /// </summary>
    private const double FirstRadius = 0.7;

    /// <summary>
    /// The facing panels end within this share of the narrower body's radius, where the two sides are still nearly level.
    /// </summary>
    private const double LastRadius = 0.6;

    /// <summary>Returns the panels, alone or in facing pairs.</summary>
    public IEnumerable<Panel[]> Groups()
    {
        var groups = new List<Panel[]>();
        foreach (Meridian pole in meridians.Real)
        {
            Panel[] own = FirstPanels(pole);
            groups.Add([own[^1]]);
            if (meridians.Facing(pole) is not Meridian other || other.Body >= meridians.Scene.Bodies.Count)
            {
                groups.AddRange(own[..^1].Select(panel => new[] { panel }));
            }
            else if (pole.Body < other.Body)
            {
                groups.AddRange(own[..^1].Zip(FirstPanels(other), (first, second) => new[] { first, second }));
            }
        }

        return groups.SelectMany(Refine);
    }

    /// <summary>Returns the semi-axis along the axis, and the equatorial radius.</summary>
    private static (double A, double B) SemiAxes(Meridian pole) => (Math.Abs(pole.Arc.Start.Z), pole.Arc.A.X / 2);

    /// <summary>Returns the panels that face those of another pole, and then one for the rest of the arc.</summary>
    private Panel[] FirstPanels(Meridian pole)
    {
        List<double> ends = [0];
        if (meridians.Facing(pole) is Meridian other)
        {
            (double a, double b) = SemiAxes(pole);
            (double otherA, double otherB) = SemiAxes(other);
            double curvature = a / (b * b) + otherA / (otherB * otherB);
            double peakWidth = Math.Sqrt(2 * meridians.Between(pole, other).Length / curvature);
            for (double r = FirstRadius * peakWidth; r < LastRadius * Math.Min(b, otherB); r *= 2)
            {
                ends.Add(r / (b + Math.Sqrt((b - r) * (b + r))));
            }
        }

        return [.. ends.Zip(ends.Skip(1).Append(1), (start, end) => new Panel(pole, new(start, end)))];
    }

    private IEnumerable<Panel[]> Refine(Panel[] group) =>
        group.Any(panel => panel.HasTip() || Models(panel.Meridian).Any(panel.IsRough))
            ? Enumerable.Range(0, 2).SelectMany(half => Refine(Array.ConvertAll(group, panel => panel.CutAt(0)[half])))
            : [group];

    /// <summary>
    /// Returns two models of the charge for each other body, measured from its nearer pole: the reciprocal of the gap, and that
    /// body's own field.
    /// </summary>
    private IEnumerable<Func<double, double>> Models(Meridian pole)
    {
        bool Faces(Meridian other) => other.Body != pole.Body && meridians.Between(other, pole).Z * other.Arc.Start.Z > 0;
        foreach (Meridian other in meridians.All.Where(Faces))
        {
            (double a, double b) = SemiAxes(other);
            Vector3D apart = meridians.Between(other, pole);
            PlacedEllipsoid surface = meridians.Space.Bodies[other.Body].Surface;
            yield return s =>
            {
                // In units of the other's semi-axes, r² + (1 + height)² − 1 is about twice the distance to it.
                Vector3D fromOtherPole = apart + pole.Arc.Offset(s);
                Vector3D scaled = fromOtherPole.Over(new(b, 1, a));
                double r = scaled.X;
                double height = Math.Abs(scaled.Z);
                return 1 / (r * r + height * (height + 2));
            };
            yield return s => surface.ExteriorField(meridians.Axis.ToScene(other.Arc.Start + apart + pole.Arc.Offset(s))).Length;
        }
    }
}
