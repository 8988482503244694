using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Discretization.Polar;

/// <summary>Finds the gaps of a scene that get polar caps, and how large each cap can be.</summary>
/// <param name="scene">The scene.</param>
/// <param name="mirrors">Its planes of symmetry.</param>
/// <param name="inFlatGaps">The faces of each body that flat gaps have cut, and that can therefore hold no pole.</param>
internal sealed class ContactFinder(Scene scene, Mirrors mirrors, Func<int, IEnumerable<Face>> inFlatGaps)
{
    /// <summary>
    /// Only gaps below this share of the thinner body are looked at on shapes with faces. Wider ones are cheaper with the patches
    /// that the faces have anyway.
    /// </summary>
    private const double MaxGapOnFaces = 0.03;

    /// <summary>
    /// A gap has one narrowest point if it is this many times wider on all sides, at this share of the cap. Otherwise it runs
    /// along a line or a face, and rings do not suit it.
    /// </summary>
    private const double PointlikeGrowth = 4, PointlikeShare = 0.3;

    /// <summary>
    /// A contact within this share of a capsule's radius from its seam is centred on the seam. Further off, the gap at the seam
    /// is wide enough that GMRES converges without facing nodes there.
    /// </summary>
    private const double SeamReach = 0.04;

    /// <summary>
    /// The first ray of a one-sided cap follows an edge only if the edge's tangent is longer than this once it is projected on
    /// the surface. Otherwise the ray has an arbitrary direction.
    /// </summary>
    private const double MinProjectedTangent = 1e-3;

    private readonly Scene space = scene.InFreeSpace;
    private readonly List<Pole>[] poles = [.. scene.Bodies.Select(_ => new List<Pole>())];

    /// <summary>
    /// Finds the contacts. The narrowest gap gets its caps first, and then each gap whose caps have room beside those. A gap with
    /// a third body in it, such as that of two drops around a grain, has none.
    /// </summary>
    public Contact[] Find(Func<int, bool> isLeftOut)
    {
        int bodies = scene.Bodies.Count;
        var contacts = new List<Contact>();
        IEnumerable<(int First, int Second)> pairs = space.ClosePairs()
            .Where(pair => pair.Second < bodies || pair.Second == pair.First + bodies)
            .Where(pair => !isLeftOut(pair.First) && !isLeftOut(pair.Second % bodies))
            .Where(pair => MayGetCaps(pair.First, pair.Second))
            .OrderBy(pair => space.GapBetween(pair.First, pair.Second).Width);
        foreach ((int first, int second) in pairs)
        {
            foreach (Contact contact in Between(first, second))
            {
                contacts.Add(contact);
                Array.ForEach(contact.Sides, side => poles[side.Anchor.Body].AddRange(side.Poles));
            }
        }

        // A later pole may have taken the room of an earlier one, which then gives up its place, the widest gap first.
        while (contacts.FindLast(contact => !Sized(contact).HasRoom) is Contact crowded)
        {
            contacts.Remove(crowded);
            Array.ForEach(crowded.Sides, side => poles[side.Anchor.Body].RemoveAll(side.Poles.Contains));
        }

        return [.. contacts.Select(Sized)];
    }

    private bool AreEllipsoids(int i, int j) => space.Bodies[i].Shape is Ellipsoid && space.Bodies[j].Shape is Ellipsoid;

    private bool MayGetCaps(int i, int j)
    {
        double widest = MaxGapOnFaces * Math.Min(space.Bodies[i].Shape.InnerRadius, space.Bodies[j].Shape.InnerRadius);
        return AreEllipsoids(i, j)
            || (!Proximity.FindsSlab(space.Bodies[i].Placed, space.Bodies[j].Placed, widest)
                && space.GapBetween(i, j).Width < widest);
    }

    /// <summary>Returns the contact with the largest caps that the poles so far leave room for.</summary>
    private Contact Sized(Contact contact)
    {
        IEnumerable<double> rooms = contact.Sides.SelectMany(
            side => side.Frames, (side, frame) => frame.CapRadius([.. poles[side.Anchor.Body].Union(side.Poles)]));
        return contact with { CapRadius = rooms.Aggregate(Math.Min) };
    }

    /// <summary>
    /// Returns the contact between two bodies with facing caps, or failing that, one for each side that is smooth.
    /// </summary>
    private IEnumerable<Contact> Between(int i, int j)
    {
        double gap = space.GapBetween(i, j).Width;
        Site[] sites = AreEllipsoids(i, j) ? OnEllipsoids(i, j) : OnAnyShapes(i, j);
        if (sites.All(site => site.Pole is not null) && AcrossSeam(sites, gap) is { HasRoom: true } acrossSeam)
        {
            return [acrossSeam];
        }

        if (sites.All(site => site.Pole is not null) && Sized(Facing(sites, gap)) is { HasRoom: true } facing)
        {
            return [facing];
        }

        bool mayBeOneSided = !AreEllipsoids(i, j) && j < scene.Bodies.Count;
        return mayBeOneSided ? new[] { OneSided(sites[0], j, gap), OneSided(sites[1], i, gap) }.OfType<Contact>() : [];
    }

    /// <summary>
    /// Returns the closest points of two ellipsoids. Their anchors share a base, so that the gap keeps all its digits.
    /// </summary>
    private Site[] OnEllipsoids(int i, int j)
    {
        Gap gap = space.GapBetween(i, j);
        Vector3D normal = mirrors.Project(gap.Normal).Unit();
        Vector3D point = space.Bodies[i].Center + space.Bodies[i].Surface.Support(normal);
        Site On(int body, Vector3D outward, Vector3D shared, Vector3D shift)
        {
            Conductor conductor = space.Bodies[body];
            Pole pole = Pole.At(conductor.Shape, default, conductor.Orientation.Undo(outward))!;
            return new(new(body, shared, shift, pole.Point, conductor.Orientation), pole);
        }

        if (j < scene.Bodies.Count)
        {
            return [On(i, normal, point, default), On(j, -normal, point, gap.Width * normal)];
        }

        Vector3D onGround = point with { Z = scene.GroundPlane!.Value };
        Vector3D up = gap.Width / 2 * Vector3D.UnitZ;
        return [On(i, -Vector3D.UnitZ, onGround, up), On(j, Vector3D.UnitZ, onGround, -up)];
    }

    private Site[] OnAnyShapes(int i, int j)
    {
        PlacedShape first = space.Bodies[i].Placed;
        Vector3D point = j < scene.Bodies.Count
            ? ClosestApproach.Of(first, space.Bodies[j].Placed, within: double.PositiveInfinity).Point
            : first.Farthest(-Vector3D.UnitZ);
        Site onFirst = Nearest(i, point);
        Site onSecond = Nearest(j, onFirst.Point);

        // Only a point across the gap tells which side of a shell it is on.
        return [onFirst with { IsBehind = first.Shape.IsThin && first.Nearest(onSecond.Point).IsBehind }, onSecond];
    }

    private Site Nearest(int body, Vector3D point)
    {
        PlacedShape placed = space.Bodies[body].Placed;
        NearestPoint nearest = placed.Shape.Locator.Nearest(placed.ToOwn(point));
        Pole? pole = Pole.At(placed.Shape, nearest.Point, nearest.FrontNormal);
        pole = pole is PlanePole plane && inFlatGaps(body).Intersect(plane.Side.Faces).Any() ? null : pole;
        return new(Anchor.On(space, body, pole?.Point ?? nearest.Point), pole) { IsBehind = nearest.IsBehind };
    }

    /// <summary>
    /// Returns the contact of two smooth surfaces near the seam of a capsule, or null if there is no such seam. No patch may
    /// cross a seam, so the poles are moved onto it and its two sides get two quadrants each. The peak then lies a little off the
    /// poles.
    /// </summary>
    private Contact? AcrossSeam(Site[] sites, double gap)
    {
        bool IsNearSeam(Site site) => site.Anchor.Body < scene.Bodies.Count
            && space.Bodies[site.Anchor.Body].Shape.Filled is Capsule shape
            && Math.Abs(Math.Abs(site.Anchor.Own.Z) - shape.Length / 2) < SeamReach * shape.Radius;
        int index = Array.FindIndex(sites, IsNearSeam);
        if (index < 0)
        {
            return null;
        }

        int body = sites[index].Anchor.Body;
        var capsule = (Capsule)space.Bodies[body].Shape.Filled;
        Vector3D outward = (sites[index].Anchor.Own with { Z = 0 }).Unit();
        Vector3D toEnd = Math.Sign(sites[index].Anchor.Own.Z) * Vector3D.UnitZ;
        Vector3D point = capsule.Radius * outward + capsule.Length / 2 * toEnd;
        var onEnd = new Site(Anchor.On(space, body, point), EllipsoidPole.OnEnd(capsule, point, outward))
        {
            IsBehind = sites[index].IsBehind,
        };
        Site onSide = onEnd with { Pole = TubePole.OnCylinder(capsule.Radius, capsule.Length, point) };
        Site other = Nearest(sites[1 - index].Anchor.Body, onEnd.Point);
        if (other.Pole is null || other.Anchor.Body >= scene.Bodies.Count)
        {
            // A capsule whose seam is near the ground plane lies along that, and its image faces it anyway.
            return null;
        }

        // Each direction is scaled by its own curvature, which along the axis is the mean of those of the two sides.
        Vector3D Scaled(Vector3D own)
        {
            Vector3D e = onEnd.Anchor.Axes.Apply(own);
            return e / Math.Sqrt((onEnd.Curvature(e, e) + onSide.Curvature(e, e)) / 2 + other.Curvature(e, e));
        }

        Vector3D first = Scaled(toEnd.Cross(outward));
        Vector3D second = Scaled(toEnd);
        ContactSide[] sides =
        [
            new(
                onEnd.Anchor,
                onEnd.Frame(first, second) with { Covered = [0, 1] },
                onSide.Frame(first, second) with { Covered = [2, 3] }),
            other.Side(first, second),
        ];
        double atPoles = Math.Max(gap, (other.Point - onEnd.Point).Length);
        return Sized(new(gap, Math.Sqrt(2 * atPoles), sides, IsSmooth: true));
    }

    private Contact Facing(Site[] sites, double gap)
    {
        double Curvature(Vector3D e, Vector3D f) => sites.Sum(site => site.Curvature(e, f));
        GapProfile profile = GapProfile.Of(Curvature, sites[0].Anchor.Axes.Apply(sites[0].Pole!.Normal), mirrors);
        IEnumerable<Site> real = sites.Where(site => site.Anchor.Body < scene.Bodies.Count);
        return new(gap, Math.Sqrt(2 * gap), [.. real.Select(site => site.Side(profile.First, profile.Second))], IsSmooth: true);
    }

    /// <summary>
    /// Returns the contact on a smooth side that faces an edge, a corner or a curved mesh. Its first ray runs along the edge, so
    /// that the narrow line of charge under that can be resolved by long patches.
    /// </summary>
    private Contact? OneSided(Site site, int otherBody, double gap)
    {
        if (site.Pole is null)
        {
            return null;
        }

        PlacedShape other = space.Bodies[otherBody].Placed;
        Vector3D point = site.Point;
        Vector3D normal = site.Anchor.Axes.Apply(site.Pole.Normal);
        Vector3D along = other.Shape.Creases.TangentsNear(other.ToOwn(point), 2 * gap)
            .Select(other.Orientation.Apply)
            .Select(tangent => tangent - tangent.Dot(normal) * normal)
            .Append(MinProjectedTangent * normal.Perpendicular())
            .MaxBy(tangent => tangent.Length)
            .Unit();
        ContactSide side = site.Side(along, normal.Cross(along));
        Contact contact = Sized(new(gap, gap, [side], IsSmooth: false));

        PolarFrame frame = side.Frames[0];
        Vector3D[] rays = [frame.First, -frame.First, frame.Second, -frame.Second];
        IEnumerable<double> GapsAt(double radius) =>
            rays.Select(ray => other.Distance(point + site.Anchor.Axes.Apply(frame.Offset(radius * ray))));
        if (!contact.HasRoom || GapsAt(PointlikeShare * contact.CapRadius).Min() < PointlikeGrowth * gap)
        {
            return null;
        }

        // The peak ends where the gap has doubled.
        double width = contact.CapRadius;
        while (width > gap && GapsAt(width).Max() > 2 * gap)
        {
            width /= 2;
        }

        contact = contact with { PeakWidth = width };
        return contact.HasRoom ? contact : null;
    }

    /// <summary>A site is the point of a body that is closest to another, and the pole there if the surface is smooth.</summary>
    private sealed record Site(Anchor Anchor, Pole? Pole)
    {
        public Vector3D Point => Anchor.Base + Anchor.Shift;

        /// <summary>Gets whether the other body is inside this one's shell, which then curves towards it.</summary>
        public bool IsBehind { get; init; }

        /// <summary>Returns the second fundamental form, for two tangents in the scene.</summary>
        public double Curvature(Vector3D e, Vector3D f) =>
            (IsBehind ? -1 : 1) * Pole!.Curvature(Anchor.Axes.Undo(e), Anchor.Axes.Undo(f));

        /// <summary>Returns the polar coordinates that have two tangents in the scene as their directions.</summary>
        public PolarFrame Frame(Vector3D first, Vector3D second) => PolarFrame.Along(Pole!, Tangent(first), Tangent(second));

        public ContactSide Side(Vector3D first, Vector3D second) => new(Anchor, Frame(first, second));

        private Vector3D Tangent(Vector3D direction)
        {
            Vector3D own = Anchor.Axes.Undo(direction);
            return own - own.Dot(Pole!.Normal) * Pole.Normal;
        }
    }
}
