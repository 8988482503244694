using GpuBim.Numerics;

namespace GpuBim.Geometry.Trimming;

/// <summary>
/// Cuts regions along the line on which a signed distance vanishes. A region that this line crosses once, in an arc that bends
/// little, is cut along that arc. Any other that it enters is halved first.
/// </summary>
/// <param name="level">The signed distance at a point of the chart.</param>
/// <param name="size">The size of the smaller of the two surfaces that meet, which sets the tolerances.</param>
/// <param name="maxMiss">See <see cref="Wall.MaxMiss"/>.</param>
internal sealed class LevelCut(Func<Vector3D, double> level, double size, double maxMiss)
{
    /// <summary>
    /// A distance below this share of the size counts as zero. What is then left uncut is either buried, and takes no charge, or
    /// leaves a slit, which changes a capacitance by the square of this.
    /// </summary>
    public const double Negligible = 1e-6;

    /// <summary>
    /// Halving ends at this share of the size. It goes so far only about a point at which the two surfaces are tangent, or at
    /// which the line has a corner.
    /// </summary>
    private const double Smallest = 2e-3;

    /// <summary>
    /// The samples of an arc stray from it by under this share of the region, so beside one only greater distances have a sign.
    /// </summary>
    private const double BesideArc = 0.01;

    /// <summary>The search for an island quarters a triangle at most this many times.</summary>
    private const int MaxSearchDepth = 20;

    /// <summary>Returns parts of a region, on each of which the distance has one sign.</summary>
    public IEnumerable<Region> Parts(Region region)
    {
        int SignAt(Vector3D point, int k) => region.Sides[k / Region.SamplesPerSide].Cut == this
            || (k % Region.SamplesPerSide == 0 && region.SideBefore(k / Region.SamplesPerSide).Cut == this)
            ? 0
            : Sign(level(point), Negligible * size);
        int[] signs = [.. region.Samples.Select(SignAt)];
        double[] crossings = [.. Crossings(region, signs).Order()];
        if (crossings.Length == 0 && !HasIsland(region, signs))
        {
            return [region];
        }

        // The line may have further branches in either part, as that of a torus does.
        IEnumerable<Region[]?> cuts = crossings.Zip(crossings.Skip(1), (from, to) => AlongArc(region, from, to));
        if (!Grazes(region, signs) && cuts.FirstOrDefault(cut => cut is not null) is Region[] parts)
        {
            return parts.SelectMany(Parts);
        }

        if (region.Diameter < Smallest * size)
        {
            return (crossings is [double from, double to] ? region.CutAlongChord(from, to) : null) ?? [region];
        }

        return region.Halves()?.SelectMany(Parts) ?? [region];
    }

    private static int Sign(double distance, double zero) => Math.Abs(distance) <= zero ? 0 : Math.Sign(distance);

    /// <summary>Tells whether the line crosses the boundary twice between two samples, which then do not show it.</summary>
    private bool Grazes(Region region, int[] signs)
    {
        const int PerSide = Region.SamplesPerSide;
        bool CrossesAfter(int k)
        {
            Vector3D here = region.Samples[k];
            double step = (region.Samples[(k + 1) % signs.Length] - here).Length;
            return signs[k] != 0
                && signs[k] == signs[(k + 1) % signs.Length]
                && Math.Abs(level(here)) < step / 4
                && Enumerable.Range(1, PerSide - 1)
                    .Any(j => signs[k] * level(region.At((k + (double)j / PerSide) / PerSide)) < -Negligible * size);
        }

        return Enumerable.Range(0, signs.Length).Any(CrossesAfter);
    }

    /// <summary>Tells whether an arc stays in a region, to within the distance of the samples from its sides.</summary>
    private static bool RunsInside(Curve arc, Region region)
    {
        double slack = BesideArc * region.Diameter;
        IEnumerable<Vector3D> points = Enumerable.Range(1, 3).Select(k => arc.At(k / 4.0));
        return points.All(point => region.Contains(point) || region.DistanceToBoundary(point) < slack);
    }

    /// <summary>Returns the two parts that the line leaves between two places, or null if it does not simply join them.</summary>
    private Region[]? AlongArc(Region region, double from, double to)
    {
        if (Curve.Along(level, region.At(from), region.At(to), maxMiss) is not Curve arc || !RunsInside(arc, region))
        {
            return null;
        }

        Region[] parts = region.CutAlong(arc with { Cut = this }, from, to);
        return parts.All(part => part.Area > 0) ? parts : null;
    }

    /// <summary>
    /// Returns the places at which the sign changes along the boundary. A corner that has no sign is such a place.
    /// </summary>
    private IEnumerable<double> Crossings(Region region, int[] signs)
    {
        const int PerSide = Region.SamplesPerSide;
        int[] signed = [.. Enumerable.Range(0, signs.Length).Where(k => signs[k] != 0)];
        foreach ((int index, int before) in signed.Index())
        {
            int after = index + 1 < signed.Length ? signed[index + 1] : signed[0] + signs.Length;
            if (signs[before] == signs[after % signs.Length])
            {
                continue;
            }

            int nextCorner = before / PerSide + 1;
            bool KeepsSign(double place) => signs[before] * level(region.At(place)) > 0;
            var bracket = new Interval((double)before / PerSide, (double)after / PerSide);
            double crossing = nextCorner * PerSide < after ? nextCorner : bracket.Bisect(KeepsSign).Start;
            yield return crossing % region.Sides.Length;
        }
    }

    /// <summary>Tells whether the distance has a sign inside a region that it does not have on the boundary.</summary>
    private bool HasIsland(Region region, int[] signs)
    {
        bool hasArc = region.Sides.Any(side => side.Cut == this);
        double zero = Negligible * size + (hasArc ? BesideArc * region.Diameter : 0);
        const int Stride = Region.SamplesPerSide / 2;
        Vector3D[] samples = region.Samples;
        int sign = signs.FirstOrDefault(other => other != 0, Sign(level(region.Middle), zero));
        Sample At(Vector3D point) => new(point, sign * level(point));
        Sample middle = At(region.Middle);

        // The second differences on a triangle bound how far the function can dip between its six samples.
        bool Dips(Sample a, Sample b, Sample c, int depth)
        {
            Sample ab = At((a.Point + b.Point) / 2);
            Sample bc = At((b.Point + c.Point) / 2);
            Sample ca = At((c.Point + a.Point) / 2);
            Sample[] all = [a, b, c, ab, bc, ca];
            if (all.Any(sample => sample.Value < -zero))
            {
                return all.Any(sample => sample.Value < -zero && region.Contains(sample.Point));
            }

            double bend = Math.Max(Math.Max(Bend(a, ab, b), Bend(b, bc, c)), Bend(c, ca, a));
            return depth < MaxSearchDepth
                && all.Min(sample => sample.Value) - bend < -zero
                && (Dips(a, ab, ca, depth + 1) || Dips(ab, b, bc, depth + 1)
                    || Dips(ca, bc, c, depth + 1) || Dips(ab, bc, ca, depth + 1));
        }

        return sign != 0 && Enumerable.Range(0, samples.Length / Stride)
            .Any(k => Dips(middle, At(samples[k * Stride]), At(samples[(k + 1) * Stride % samples.Length]), 0));
    }

    private static double Bend(Sample start, Sample middle, Sample end) => Math.Abs(start.Value - 2 * middle.Value + end.Value);

    private readonly record struct Sample(Vector3D Point, double Value);
}
