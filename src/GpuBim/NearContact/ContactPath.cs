using GpuBim.Geometry;

namespace GpuBim.NearContact;

/// <summary>A path along which two bodies come into contact.</summary>
/// <param name="At">The scene at about a given gap.</param>
/// <param name="Normal">The normal at contact, from the first body to the second.</param>
/// <param name="First">The first body, wherever it is.</param>
/// <param name="Second">The second.</param>
internal sealed record ContactPath(Func<double, Scene> At, Vector3D Normal, PlacedEllipsoid First, PlacedEllipsoid Second)
{
    public GapProfile Profile => GapProfile.Of(First, Second, Normal);

    /// <summary>
    /// The length that a gap must be small against: the least radius of the summed curvature, or the shortest semi-axis.
    /// </summary>
    public double ShortestLength => Math.Min(
        Math.Min(Profile.First.LengthSquared, Profile.Second.LengthSquared),
        Math.Min(First.Shape.InnerRadius, Second.Shape.InnerRadius));

    /// <summary>The second body of a scene moves along the normal of the gap, so that the same two points stay closest.</summary>
    public static ContactPath AlongNormal(Scene scene)
    {
        Conductor first = scene.Bodies[0];
        Conductor second = scene.Bodies[1];
        Gap gap = scene.GapBetween(0, 1);
        Vector3D touching = first.Surface.Support(gap.Normal) + second.Surface.Support(gap.Normal);
        Scene At(double width) => new(
            new Conductor(first.Shape, default, first.Orientation),
            new Conductor(second.Shape, touching + width * gap.Normal, second.Orientation),
            gap with { Width = width });
        return new(At, gap.Normal, first.Surface, second.Surface);
    }

    /// <summary>The sphere of a pair moves along the line of centres.</summary>
    public static ContactPath AlongCentres(SpheroidSpherePair pair)
    {
        Vector3D normal = pair.Contact.Normal;
        Scene apart = pair.At(pair.Gamma);
        return new(gap => pair.At(Separation(pair, gap)), normal, apart.Bodies[0].Surface, apart.Bodies[1].Surface);
    }

    /// <summary>The separation at which a pair's gap has a width, to first order.</summary>
    public static double Separation(SpheroidSpherePair pair, double gap) => gap / pair.Contact.Normal.Dot(pair.Direction);
}
