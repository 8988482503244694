using GpuBim.Discretization.Surfaces;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>Describes one side of a contact.</summary>
/// <param name="Anchor">Where its pole lies in the scene.</param>
/// <param name="Frames">The polar coordinates on the body: one frame, or at a seam one for the surface on either side.</param>
internal sealed record ContactSide(Anchor Anchor, params PolarFrame[] Frames)
{
    public IEnumerable<Pole> Poles => Frames.Select(frame => frame.Pole);
}

/// <summary>
/// A contact is the narrowest point of a gap, about which the charge peaks over a width w. Each smooth side of it gets a cap of
/// polar patches, in rings of t, where R = w sinh t.
/// <para>
/// Between two smooth surfaces the frames are such that the gap is ℓ + R²/2. Points of equal (R, φ) then face each other, and
/// the charge goes like 1/(w² + R²) with w = √(2ℓ). A contact with the ground plane has one side, which faces its own image. A
/// smooth surface beside an edge or a corner is a contact of one side too, but nothing faces its nodes.
/// </para>
/// </summary>
/// <param name="Gap">The width ℓ of the gap.</param>
/// <param name="PeakWidth">The width w of the peak of the charge.</param>
/// <param name="Sides">The sides that get caps.</param>
/// <param name="IsSmooth">Whether both surfaces are smooth.</param>
internal sealed record Contact(double Gap, double PeakWidth, ContactSide[] Sides, bool IsSmooth)
{
    /// <summary>A cap is worth its patches if it is this many peak widths wide, for two smooth sides and for one.</summary>
    private const double MinSmoothCap = 1.5, MinOneSidedCap = 20;

    /// <summary>
    /// A gap is narrow if its cap is this many peak widths wide. Nodes are then further apart than the two sides.
    /// </summary>
    private const double NarrowCap = 20;

    /// <summary>
    /// In a narrow gap the charge has singularities π/2 off the real axis of t at both ends of the cap. So the rings start at
    /// these lengths in t, from the pole and from the rim, and grow by these shares of their distance, up to the longest.
    /// </summary>
    private const double FirstRing = 0.6, LastRing = 0.7, GrowthFromPole = 0.4, GrowthFromRim = 0.25, LongestRing = 1.8;

    /// <summary>
    /// Those lengths are for Robin's equation. The single layer takes rings this many times as long. From 1.4 to 1.8, the
    /// estimates stayed the same on chains of spheres and on drops at a capsule, a column and the plane, for a fifth fewer
    /// unknowns.
    /// </summary>
    private const double SingleLayerStretch = 1.6;

    /// <summary>Gets the R at which the caps end.</summary>
    public double CapRadius { get; init; }

    /// <summary>Tells whether the caps are wide enough to hold the peak of the charge.</summary>
    public bool HasRoom => CapRadius > (IsSmooth ? MinSmoothCap : MinOneSidedCap) * PeakWidth && double.IsFinite(CapRadius);

    /// <summary>Returns the elements of the caps, in groups that face each other. Their orders are still to be chosen.</summary>
    /// <param name="balancesFlux">Whether the bodies take Robin's equation rather than the single layer.</param>
    public IEnumerable<SurfaceElement[]> Caps(bool balancesFlux) =>
        from ring in Rings(Math.Asinh(CapRadius / PeakWidth), balancesFlux ? 1 : SingleLayerStretch)
        from quadrant in Enumerable.Range(0, PolarFrame.Quadrants)
        select Array.ConvertAll(Sides, side => Element(side, ring, quadrant));

    /// <summary>
    /// Returns a quintic for sinh t on a ring. Near the pole the closest fit keeps 1 + sinh² t a square; further out the
    /// exponential's own quintic does better.
    /// </summary>
    private static double Sinh(Interval ring, double u)
    {
        double Exp(double sign) => Math.Exp(sign * ring.Middle) * Quintic.Exp(sign * ring.Width / 2, u).Real;
        return ring.Start < 1 ? Math.Sinh(ring.At(u)) : (Exp(1) - Exp(-1)) / 2;
    }

    private SurfaceElement Element(ContactSide side, Interval ring, int quadrant)
    {
        PolarFrame frame = side.Frames.Single(own => own.Covered.Contains(quadrant));
        var delta = new Quintic((u, v) => PeakWidth * Sinh(ring, u) * frame.Direction(quadrant, v));
        var patch = new PolarPatch(frame.Pole, delta, hasApex: ring.Start == 0);
        double radius = PeakWidth * Math.Sinh(ring.Middle);
        double width = 2 * frame.Offset(radius * frame.Direction(quadrant, 0)).Length;
        return new(side.Anchor, patch.Grid(default), IsSmooth ? width / (Gap + radius * radius / 2) : 0);
    }

    /// <summary>Returns the rings in t that cover a cap of some length. Those in a narrow gap are stretched.</summary>
    private IEnumerable<Interval> Rings(double length, double stretch)
    {
        bool isNarrow = IsSmooth && CapRadius > NarrowCap * PeakWidth;
        List<double> ends = [0];
        while (ends[^1] < length)
        {
            double fromPole = FirstRing + GrowthFromPole * ends[^1];
            double fromRim = LastRing + GrowthFromRim * (length - ends[^1]);
            double inNarrowGap = stretch * Math.Min(Math.Min(fromPole, fromRim), LongestRing);
            ends.Add(ends[^1] + (isNarrow ? inNarrowGap : PolarCell.RingLength));
        }

        return ends.Zip(ends.Skip(1), (start, end) => new Interval(start / ends[^1] * length, end / ends[^1] * length));
    }
}
