using GpuBim.Geometry;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Covers every body with polar charts: one pole at each narrow gap, or else towards the nearest neighbour, and more poles on the
/// far side so that no cell is much larger than a hemisphere.
/// </summary>
internal static class Atlas
{
    /// <summary>A cap may reach this fraction of the way to the edge of its cell.</summary>
    private const double CapShare = 0.7;

    /// <summary>
    /// The gaps that get poles: the narrowest first, then each whose cap has room beside those. A gap with a third body in it,
    /// such as that of two drops around a grain, has none.
    /// </summary>
    public static Contact[] Contacts(Scene scene, Mirrors mirrors)
    {
        var chosen = new List<Contact>();
        List<Vector3D>[] poles = [.. scene.Bodies.Select(_ => new List<Vector3D>())];
        IEnumerable<Contact> all = scene.ClosePairs().Select(pair => Contact.Between(scene, pair.First, pair.Second, mirrors));
        foreach (Contact contact in all.OrderBy(contact => contact.Gap))
        {
            if (contact.FitsWithin(CapRadius(contact, anchor => poles[anchor.Body])))
            {
                chosen.Add(contact);
                Array.ForEach(contact.Frames, frame => poles[frame.Anchor.Body].Add(frame.Pole));
            }
        }

        return [.. chosen];
    }

    /// <summary>The patches in groups that are refined together: the two sides of a gap, or one patch alone.</summary>
    public static IEnumerable<PolarPatch[]> Of(Scene scene, IReadOnlyList<Contact> contacts, Mirrors mirrors)
    {
        Vector3D? across = mirrors.Normals.Count > 0 ? mirrors.Normals[0] : null;
        ILookup<int, PoleAnchor> atGaps = contacts.SelectMany(c => c.Frames).ToLookup(f => f.Anchor.Body, f => f.Anchor);
        List<PoleAnchor>[] anchors = [.. scene.Bodies.Select((_, body) => Anchors(scene, body, [.. atGaps[body]], mirrors))];
        IEnumerable<Vector3D> OtherPoles(PoleAnchor anchor) =>
            anchors[anchor.Body].Where(other => other != anchor).Select(other => other.Pole);

        var groups = new List<PolarPatch[]>();
        var capped = new HashSet<PoleAnchor>();
        foreach (Contact contact in contacts)
        {
            double radius = CapRadius(contact, OtherPoles);
            if (contact.FitsWithin(radius))
            {
                groups.AddRange(contact.Caps(radius));
                groups.AddRange(contact.Frames.SelectMany(frame => Cell(frame, radius)));
                capped.UnionWith(contact.Frames.Select(frame => frame.Anchor));
            }
        }

        IEnumerable<PoleAnchor> uncapped = anchors.SelectMany(list => list).Where(anchor => !capped.Contains(anchor));
        groups.AddRange(uncapped.SelectMany(anchor => Cell(PolarFrame.Round(anchor, across), 0)));
        return groups.Where(group => mirrors.Keeps(group[0].Surface.Map(group[0].OnSphere(0, 0).Offset)));

        IEnumerable<PolarPatch[]> Cell(PolarFrame frame, double capRadius) =>
            new PolarCell(frame, capRadius, OtherPoles(frame.Anchor)).Patches().Select(patch => new[] { patch });
    }

    /// <summary>A pole that coincides with another has a reach that is not a number, and then no cap fits.</summary>
    private static double CapRadius(Contact contact, Func<PoleAnchor, IEnumerable<Vector3D>> otherPoles) => contact.Frames
        .SelectMany(frame => otherPoles(frame.Anchor).Select(pole => CapShare * frame.Reach(pole)))
        .Aggregate(contact.FreeCapRadius, Math.Min);

    private static List<PoleAnchor> Anchors(Scene scene, int body, List<PoleAnchor> anchors, Mirrors mirrors)
    {
        PlacedEllipsoid surface = scene.Bodies[body].Surface;
        if (anchors.Count == 0)
        {
            anchors.Add(PoleAnchor.At(body, surface, surface.Transpose(mirrors.Project(TowardsNeighbour(scene, body))).Unit()));
        }

        foreach (Vector3D opposite in anchors.ConvertAll(anchor => -anchor.Pole))
        {
            if (anchors.All(anchor => anchor.Pole.Dot(opposite) < double.CosPi(80 / 180.0)))
            {
                anchors.Add(PoleAnchor.At(body, surface, opposite));
            }
        }

        return anchors;
    }

    private static Vector3D TowardsNeighbour(Scene scene, int body) => scene.Bodies.Count == 1
        ? scene.Bodies[body].Orientation.Z
        : scene.GapBetween(
            body, Enumerable.Range(0, scene.Bodies.Count).Where(j => j != body).MinBy(j => scene.LeastGap(body, j))).Normal;
}
