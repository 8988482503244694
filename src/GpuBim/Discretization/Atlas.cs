using GpuBim.Geometry;

namespace GpuBim.Discretization;

/// <summary>
/// Covers every body with polar charts: one pole at each narrow gap, or else towards the nearest neighbour, and more poles on the
/// far side so that no cell is much larger than a hemisphere.
/// </summary>
internal static class Atlas
{
    /// <summary>A cap may reach this fraction of the way to the edge of its cell.</summary>
    private const double CapShare = 0.7;

    /// <summary>The patches in groups that are refined together: the two sides of a gap, or one patch alone.</summary>
    public static IEnumerable<Patch[]> Of(Scene scene, IReadOnlyList<Contact> contacts, Mirrors mirrors)
    {
        Vector3D? across = mirrors.Normals.Count > 0 ? mirrors.Normals[0] : null;
        ILookup<int, Anchor> atGaps = contacts.SelectMany(c => c.Frames).ToLookup(f => f.Anchor.Body, f => f.Anchor);
        List<Anchor>[] anchors = [.. scene.Bodies.Select((_, body) => Anchors(scene, body, [.. atGaps[body]], mirrors))];
        IEnumerable<Vector3D> OtherPoles(Anchor anchor) =>
            anchors[anchor.Body].Where(other => other != anchor).Select(other => other.Pole);

        var groups = new List<Patch[]>();
        var capped = new HashSet<Anchor>();
        foreach (Contact contact in contacts)
        {
            double reach = contact.Frames.Min(frame => OtherPoles(frame.Anchor).Min(frame.Reach));
            double radius = Math.Min(contact.FreeCapRadius, CapShare * reach);
            if (contact.FitsWithin(radius))
            {
                groups.AddRange(contact.Caps(radius));
                groups.AddRange(contact.Frames.SelectMany(frame => Cell(frame, radius)));
                capped.UnionWith(contact.Frames.Select(frame => frame.Anchor));
            }
        }

        IEnumerable<Anchor> uncapped = anchors.SelectMany(list => list).Where(anchor => !capped.Contains(anchor));
        groups.AddRange(uncapped.SelectMany(anchor => Cell(PolarFrame.Round(anchor, across), 0)));
        return groups.Where(group => mirrors.Keeps(group[0].Surface.Map(group[0].At(0, 0).Offset)));

        IEnumerable<Patch[]> Cell(PolarFrame frame, double capRadius) =>
            new PolarCell(frame, capRadius, OtherPoles(frame.Anchor)).Patches().Select(patch => new[] { patch });
    }

    private static List<Anchor> Anchors(Scene scene, int body, List<Anchor> anchors, Mirrors mirrors)
    {
        PlacedEllipsoid surface = scene.Bodies[body].Surface;
        if (anchors.Count == 0)
        {
            anchors.Add(Anchor.At(body, surface, surface.Transpose(mirrors.Project(TowardsNeighbour(scene, body))).Unit()));
        }

        foreach (Vector3D opposite in anchors.ConvertAll(anchor => -anchor.Pole))
        {
            if (anchors.All(anchor => anchor.Pole.Dot(opposite) < double.CosPi(80 / 180.0)))
            {
                anchors.Add(Anchor.At(body, surface, opposite));
            }
        }

        return anchors;
    }

    private static Vector3D TowardsNeighbour(Scene scene, int body) => scene.Bodies.Count == 1
        ? scene.Bodies[body].Orientation.Z
        : scene.GapBetween(
            body, Enumerable.Range(0, scene.Bodies.Count).Where(j => j != body).MinBy(j => scene.LeastGap(body, j))).Normal;
}
