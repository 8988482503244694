using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Geometry.Trimming;

namespace GpuBim.Discretization.Faces;

/// <summary>A flat gap is where two flat sides lie close and about parallel, and one covers the other.</summary>
/// <param name="First">The first body.</param>
/// <param name="Second">The second body.</param>
/// <param name="Width">The least distance across it.</param>
/// <param name="Faces">Pairs of faces on the two bodies, whose points of equal parameters face each other.</param>
internal sealed record FlatGap(int First, int Second, double Width, (Face OnFirst, Face OnSecond)[] Faces);

/// <summary>
/// Finds the flat gaps of a scene. Across one the density is nearly constant, and it jumps where the edge of the other side
/// passes over. So each side is cut along the outline of the other, and patches are graded across those lines only. Where the two
/// overlap they get the same faces, whose nodes face each other as those of two caps do.
/// </summary>
internal sealed class FlatGaps
{
    /// <summary>
    /// A gap is flat if it is nowhere wider than this share of the smaller side. Two cubes cost the same either way at twice
    /// that.
    /// </summary>
    private const double MaxWidth = 0.02;

    /// <summary>The width and the area of a gap may be changed by this share of the tolerance.</summary>
    private const double ShareOfTolerance = 0.05;

    /// <summary>
    /// Cuts are never made finer than this share of a side, which is a thousand times the rounding of its points.
    /// </summary>
    private const double FinestCut = 1e-12;

    private readonly Scene scene;
    private readonly double tolerance;
    private readonly Dictionary<int, PlaneSide[]> sides = [];
    private readonly List<FlatGap> gaps = [];

    public FlatGaps(Scene scene, double tolerance)
    {
        this.scene = scene;
        this.tolerance = tolerance;

        // The narrowest gap of a body comes first, and so decides which of its faces count as one plane.
        IEnumerable<(int First, int Second)> pairs = scene.ClosePairs()
            .Where(pair => scene.Bodies[pair.First].Shape.HasEdges && scene.Bodies[pair.Second].Shape.HasEdges)
            .Where(pair => scene.RelativeGap(pair.First, pair.Second) < 2 * MaxWidth)
            .OrderBy(pair => scene.GapBetween(pair.First, pair.Second).Width);
        foreach ((int i, int j) in pairs)
        {
            PlaneSide[] others = SidesNear(j, i);
            gaps.AddRange(SidesNear(i, j).SelectMany(_ => others, Between).OfType<FlatGap>());
        }
    }

    public IReadOnlyList<FlatGap> All => gaps;

    /// <summary>Returns the faces of a body's shape that flat gaps have cut.</summary>
    public IEnumerable<Face> Replaced(int body) => CutSides(body).SelectMany(side => side.Faces);

    /// <summary>Returns the faces that cover a body outside its flat gaps.</summary>
    public IEnumerable<Face> Outside(int body) =>
        scene.Bodies[body].Shape.Faces.Except(Replaced(body)).Concat(CutSides(body).SelectMany(side => side.Free));

    /// <summary>Tells whether a side looks towards a point. A sheet looks both ways.</summary>
    private static bool LooksAt(PlaneSide side, Vector3D point) =>
        side.Placed.Shape.IsThinAt(side.Faces[0].Part) || side.Height(point) > 0;

    private IEnumerable<PlaneSide> CutSides(int body) => sides.GetValueOrDefault(body, []).Where(side => side.Taken.Count > 0);

    private PlaneSide[] SidesNear(int body, int other)
    {
        double width = scene.GapBetween(body, other).Width;
        if (!sides.TryGetValue(body, out PlaneSide[]? all))
        {
            all = sides[body] = PlaneSide.Of(body, scene.Bodies[body].Placed, ShareOfTolerance * tolerance * width);
        }

        PlacedShape placed = scene.Bodies[other].Placed;
        return [.. all.Where(side => width < MaxWidth * side.Diameter && placed.Distance(side.Center) < side.Diameter)];
    }

    /// <summary>Returns the flat gap between two sides, and takes it from both; or null if they have none.</summary>
    private FlatGap? Between(PlaneSide first, PlaneSide second)
    {
        double size = Math.Min(first.Diameter, second.Diameter);
        (PlaneSide smaller, PlaneSide larger) = first.Diameter == size ? (first, second) : (second, first);
        bool mayFace = first.NormalInScene.Cross(second.NormalInScene).Length < MaxWidth
            && (first.Center - second.Center).Length < (first.Diameter + second.Diameter) / 2
            && Math.Abs(larger.Height(smaller.Center)) < 2 * MaxWidth * size;
        if (!mayFace || !first.Footprint.HasWalls || !second.Footprint.HasWalls)
        {
            return null;
        }

        Vector3D across = second.NormalInScene;
        double cutSize = size * Math.Clamp(ShareOfTolerance * tolerance, FinestCut, Trimmer.Touching) / Trimmer.Touching;
        Face[] Trim(PlaneSide side, IEnumerable<Face> faces, PlaneSide other, bool keepsCovered)
        {
            Obstacle obstacle = other.Footprint.AsObstacle(
                point => other.Project(side, point, across), point => side.Project(other, point, across), cutSize, keepsCovered);
            obstacle = obstacle with { TurnAtSeam = keepsCovered ? Math.Max(other.Footprint.Turn, Turns.Seam) : Turns.Seam };
            return [.. new Trimmer(new(side.Placed.Shape, default, Rotation.Identity), [obstacle]).Exposed(faces).Faces];
        }

        // A sheet may be in a gap on each of its sides, but its nodes can face only one.
        bool IsTaken(PlaneSide side, PlaneSide other) => Trim(side, side.Taken, other, keepsCovered: true).Length > 0;
        if (IsTaken(first, second) || IsTaken(second, first))
        {
            return null;
        }

        Face Opposite(Face face) => face with
        {
            At = (u, v) => second.Project(first, face.At(u, v), across),
            Part = second.Faces[0].Part,
            IsReversed = first.NormalInScene.Dot(across) < 0,
        };
        (Face OnFirst, Face OnSecond)[] pairs =
            [.. Trim(first, first.Free, second, keepsCovered: true).Select(face => (face, Opposite(face)))];
        (Vector3D Here, Vector3D There)[] corners =
        [
            .. from pair in pairs
               from ends in pair.OnFirst.Corners.Zip(pair.OnSecond.Corners)
               select (first.Placed.ToScene(ends.First), second.Placed.ToScene(ends.Second)),
        ];
        bool IsAcrossGap((Vector3D Here, Vector3D There) ends) =>
            (ends.There - ends.Here).Length < MaxWidth * size && LooksAt(first, ends.There) && LooksAt(second, ends.Here);
        if (pairs.Length == 0 || !corners.All(IsAcrossGap))
        {
            return null;
        }

        first.Free = Trim(first, first.Free, second, keepsCovered: false);
        second.Free = Trim(second, second.Free, first, keepsCovered: false);
        first.Taken.AddRange(pairs.Select(pair => pair.OnFirst));
        second.Taken.AddRange(pairs.Select(pair => pair.OnSecond));
        return new(first.Body, second.Body, corners.Min(ends => (ends.There - ends.Here).Length), pairs);
    }
}
