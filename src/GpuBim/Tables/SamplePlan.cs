namespace GpuBim.Tables;

/// <summary>
/// Where to solve. Places are numbered, and a place never depends on how many are taken, so that no solve is wasted.
/// </summary>
internal sealed class SamplePlan(GapCoordinates coordinates)
{
    /// <summary>
    /// The plastic number, whose inverse powers step through a square as evenly as the golden ratio does through a line.
    /// </summary>
    private const double Plastic = 1.324717957244746;

    /// <summary>The gaps of the interior run from this fraction of λ to this multiple of L.</summary>
    private const double Narrowest = 1e-4, Widest = 30;

    private const int AlongEdge = 12;

    /// <summary>
    /// The edges of the square, where a polynomial fit is at its worst. They are never fitted, and they reach to gaps that are
    /// narrower and wider than any that is.
    /// </summary>
    public IReadOnlyList<(double Gap, double Tilt)> Rim => field ??= [.. Edges().Where(place => HasTilt || place.Tilt == 1)];

    private bool HasTilt => coordinates.Kappa != 1;

    /// <summary>Interior place k. Any first few of them crowd towards the edges as Chebyshev points do.</summary>
    public (double Gap, double Tilt) Interior(int k) =>
        (GapAt((0.5 + k / Plastic) % 1), HasTilt ? Math.Cos(Math.PI * ((0.5 + k / (Plastic * Plastic)) % 1)) : 1);

    private IEnumerable<(double Gap, double Tilt)> Edges()
    {
        double[] outside = [Narrowest * coordinates.Inner / 100, 3 * Widest * coordinates.Outer];
        IEnumerable<double> gaps = Enumerable.Range(1, AlongEdge).Select(i => GapAt(i / (AlongEdge + 1.0))).Concat(outside);
        double[] tilts = [-0.95, -0.5, 0.3, 0.9];
        return
        [
            .. gaps.SelectMany(gap => new[] { (gap, 1.0), (gap, -1.0) }),
            .. tilts.SelectMany(tilt => new[] { (Narrowest * coordinates.Inner / 3, tilt), (Widest * coordinates.Outer, tilt) }),
        ];
    }

    /// <summary>
    /// The gap a fraction of the way from narrowest to widest. Wide gaps get more than their share, as they tell less.
    /// </summary>
    private double GapAt(double fraction)
    {
        double Angle(double gap) => Math.Acos(-coordinates.Remoteness(gap).Value);
        double stretched = fraction + 0.4 * double.SinPi(fraction) / Math.PI;
        double angle = double.Lerp(Angle(Narrowest * coordinates.Inner), Angle(Widest * coordinates.Outer), stretched);
        return coordinates.GapAt(-Math.Cos(angle));
    }
}
