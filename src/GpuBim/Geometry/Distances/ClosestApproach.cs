namespace GpuBim.Geometry.Distances;

/// <summary>
/// The closest approach of two bodies. Branch and bound finds the pairs of flats that may hold it. Two that have no sag are
/// measured exactly; otherwise each cell is searched for its least signed distance from the other body. The work is done in the
/// coordinates of the first body.
/// </summary>
internal sealed class ClosestApproach
{
    /// <summary>The relative accuracy of a width that only shapes a mesh, or shows that bodies are apart.</summary>
    private const double UsualAccuracy = 1e-5;

    private readonly PlacedShape frame, first, second, firstFromSecond;
    private readonly HashSet<(FaceCell, bool)> searched = [];
    private readonly double accuracy, rounding;
    private double width;
    private Vector3D point, normal = Vector3D.UnitZ;

    private ClosestApproach(PlacedShape a, PlacedShape b, double within, double accuracy)
    {
        this.accuracy = accuracy;
        frame = a;
        first = new(a.Shape, default, Rotation.Identity);
        second = Seen(b, a);
        firstFromSecond = Seen(a, b);
        width = within;
        rounding = 1e-16 * (second.Center.Length + a.Shape.OuterRadius + b.Shape.OuterRadius);
    }

    /// <summary>Where the bodies overlap, the width is only that at <see cref="Point"/>.</summary>
    public Gap Gap => new(width, frame.Orientation.Apply(normal));

    /// <summary>A point of one surface at the gap.</summary>
    public Vector3D Point => frame.ToScene(point);

    /// <summary>A gap that is wider than <paramref name="within"/> is reported as that wide, which is quicker.</summary>
    public static ClosestApproach Of(PlacedShape a, PlacedShape b, double within) => Find(a, b, within, UsualAccuracy);

    /// <summary>The width is found to the rounding of the coordinates, which takes longer.</summary>
    public static ClosestApproach Exactly(PlacedShape a, PlacedShape b) => Find(a, b, double.PositiveInfinity, accuracy: 0);

    private static ClosestApproach Find(PlacedShape a, PlacedShape b, double within, double accuracy)
    {
        var approach = new ClosestApproach(a, b, within, accuracy);
        approach.TrySeeds(ofFirst: true);
        approach.TrySeeds(ofFirst: false);
        approach.Visit(a.Shape.Triangulation.Tree, b.Shape.Triangulation.Tree, 0);
        return approach;
    }

    private static PlacedShape Seen(PlacedShape body, PlacedShape from) =>
        new(body.Shape, from.ToOwn(body.Center), body.Orientation.Then(from.Orientation.Inverse));

    /// <summary>These give a first bound, and show a body that lies wholly inside the other.</summary>
    private void TrySeeds(bool ofFirst)
    {
        PlacedShape own = ofFirst ? first : second;
        foreach (Vector3D seed in own.Shape.Seeds)
        {
            Try(own.ToScene(seed), ofFirst);
        }
    }

    private (double Distance, Vector3D Gradient) Try(Vector3D at, bool onFirst)
    {
        NearestPoint nearest = (onFirst ? second : first).Nearest(at);
        Vector3D gradient = nearest.Gradient(at, 40 * rounding);
        Offer(nearest.Distance, at, onFirst ? -gradient : gradient);
        return (nearest.Distance, gradient);
    }

    private void Offer(double distance, Vector3D at, Vector3D direction)
    {
        if (distance < width)
        {
            width = distance;
            point = at;
            normal = direction;
        }
    }

    private bool MayImprove(double bound) => width > 0 && bound < (1 - accuracy) * width;

    private double Bound(BoundsTree a, BoundsTree b) =>
        Math.Max(a.Bounds.Distance(b.Bounds.Placed(second)), b.Bounds.Distance(a.Bounds.Placed(firstFromSecond)));

    private void Visit(BoundsTree a, BoundsTree b, double bound)
    {
        if (!MayImprove(bound))
        {
            return;
        }

        if (a.IsLeaf && b.IsLeaf)
        {
            Measure(first.Shape.Triangulation.Flats[a.Item], second.Shape.Triangulation.Flats[b.Item]);
            return;
        }

        bool opensA = a.OpensBefore(b);
        BoundsTree a1 = opensA ? a.Left! : a;
        BoundsTree a2 = opensA ? a.Right! : a;
        BoundsTree b1 = opensA ? b : b.Left!;
        BoundsTree b2 = opensA ? b : b.Right!;
        double bound1 = Bound(a1, b1);
        double bound2 = Bound(a2, b2);
        if (bound2 < bound1)
        {
            (a1, a2) = (a2, a1);
            (b1, b2) = (b2, b1);
            (bound1, bound2) = (bound2, bound1);
        }

        Visit(a1, b1, bound1);
        Visit(a2, b2, bound2);
    }

    private void Measure(Flat a, Flat b)
    {
        (Vector3D here, Vector3D there) = a.Triangle.Closest(b.Triangle.Placed(second));
        double distance = (there - here).Length;
        if (a.Sag + b.Sag == 0)
        {
            Offer(distance, here, distance > 0 ? (there - here) / distance : a.Triangle.Normal);
        }
        else if (MayImprove(distance - a.Sag - b.Sag))
        {
            Search(a.Cell, onFirst: true);
            Search(b.Cell, onFirst: false);
        }
    }

    private void Search(FaceCell cell, bool onFirst)
    {
        PlacedShape own = onFirst ? first : second;
        (double, Vector3D) Distance(Vector3D at)
        {
            (double distance, Vector3D gradient) = Try(own.ToScene(at), onFirst);
            return (distance, own.Orientation.Undo(gradient));
        }

        if (width > 0 && searched.Add((cell, onFirst)))
        {
            Descent.Over(cell, Distance, accuracy, rounding);
        }
    }
}
