using GpuBim.Geometry;

namespace GpuBim.Discretization;

/// <summary>
/// A narrow gap, with polar frames on its two sides in which the width is Gap + R²/2. Equal (R, φ) face each other, and the charge
/// piles up like 1/(w² + R²), where w = √(2 Gap).
/// </summary>
internal sealed record Contact(double Gap, PolarFrame First, PolarFrame Second)
{
    /// <summary>The facing caps reach this angle, in radians, on the body where it is larger.</summary>
    private const double CapAngle = 0.7;

    public double PileWidth => Math.Sqrt(2 * Gap);

    /// <summary>The R to which the two sides would face each other if no other contact were near.</summary>
    public double FreeCapRadius => CapAngle / Math.Max(First.Stretch, Second.Stretch);

    public PolarFrame[] Frames => [First, Second];

    public static Contact Between(Scene scene, int i, int j, Mirrors mirrors)
    {
        (PlacedEllipsoid first, PlacedEllipsoid second) = (scene.Bodies[i].Surface, scene.Bodies[j].Surface);
        Gap gap = scene.GapBetween(i, j);
        Vector3D normal = mirrors.Project(gap.Normal).Unit();
        GapProfile profile = GapProfile.Of(first, second, normal, mirrors);
        Vector3D point = first.Center + first.Map(first.Transpose(normal).Unit());
        PolarFrame Frame(int body, PlacedEllipsoid surface, Vector3D outward, Vector3D shift) => new(
            new Anchor(body, surface, surface.Transpose(outward).Unit(), point, shift), surface.Unmap(profile.First), surface.Unmap(profile.Second));
        return new(gap.Width, Frame(i, first, normal, default), Frame(j, second, -normal, gap.Width * normal));
    }

    /// <summary>Whether a cap of this radius holds the pile of charge.</summary>
    public bool FitsWithin(double capRadius) => capRadius > 1.5 * PileWidth;

    /// <summary>Facing pairs of patches out to R = <paramref name="radius"/>, in rings of equal length in t, where R = w sinh t.</summary>
    public IEnumerable<Patch[]> Caps(double radius)
    {
        double length = Math.Asinh(radius / PileWidth);
        return from ring in PolarCell.Rings(length)
               from quadrant in Enumerable.Range(0, PolarFrame.Quadrants)
               select Array.ConvertAll(Frames, frame => new Patch(
                   frame.Anchor,
                   new Quintic((u, v) => PileWidth * Math.Sinh(length * ring.At(u)) * frame.Direction(quadrant, v)),
                   hasApex: ring.Start == 0));
    }
}
