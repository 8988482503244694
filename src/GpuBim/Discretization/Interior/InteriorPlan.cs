using GpuBim.Devices;
using GpuBim.Geometry.Distances;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// Chooses, body by body, which ellipsoids of a scene take interior charges instead of patches, and lays those charges. They need
/// no quadrature between bodies and far fewer unknowns, but a dense factorisation for each body, and they give the field only at
/// some distance from the surface.
/// </summary>
internal sealed class InteriorPlan
{
    /// <summary>
    /// A smaller scene keeps to patches. They can use its mirror planes, reach every gap and tolerance, and give a finer density
    /// for pictures, in about a second.
    /// </summary>
    private const int MinBodies = 5;

    /// <summary>
    /// Tighter tolerances have not been tested. Bodies other than spheres stop earlier; see <see cref="Resolution"/>.
    /// </summary>
    private const double MinTolerance = 1e-8;

    /// <summary>
    /// The narrowest gap, over the shortest semi-axis of its two bodies. The spacing of the charges in a gap and the
    /// amplification of the residual have been fitted and tested down to this.
    /// </summary>
    private const double MinGap = 1e-4;

    /// <summary>
    /// The same for a gap to a body with patches. Such a gap has neither caps nor a preconditioner, and a narrower one is cheaper
    /// with patches on both sides.
    /// </summary>
    private const double MinGapToPatches = 0.02;

    /// <summary>With more charges, the factorisation of a sphere takes a second, as the patches of its contacts would.</summary>
    private const int MaxInSphere = 2500;

    /// <summary>
    /// The fit of an ellipsoid costs the cube of its charges. With this many for each unit of the density, about 500 at a
    /// tolerance of 1e-5, it takes 0.3 s, which is about what patches cost for a slender body.
    /// </summary>
    private const double MaxInEllipsoidPerDensity = 200;

    /// <summary>
    /// Patches cost more at each narrow gap, and a basis that many bodies share costs less for each. Each of the first few of
    /// either allows this share more charges.
    /// </summary>
    private const double ShareForEach = 0.25, MaxThatCount = 4;

    /// <summary>Sharing counts once for so many congruent bodies, since patches share much of their work too.</summary>
    private const int CongruentForOne = 8;

    /// <summary>
    /// Any other shape must be this many outer radii away. Its edges are then no nearer than the ellipsoid's own singularities.
    /// </summary>
    private const double RoomFromOtherShapes = 1.5;

    /// <summary>
    /// A probe must be this many outer radii from the centre. The error of the charges is the root of the tolerance on the
    /// surface, and has fallen to the tolerance by then.
    /// </summary>
    private const double RoomFromProbes = 2;

    /// <summary>
    /// The depth must exceed this share of the distance from the origin, over the tolerance. That is a thousand times the
    /// rounding of a position, which the condition of the energy matrix magnifies.
    /// </summary>
    private const double RoundingOfPositions = 1e-13;

    /// <summary>
    /// A body that has moved keeps its charges while the depth at each gap is at least the first share of what they were laid
    /// for, which lets its error double. Once a gap has widened so that its old depth is below the second share, it needs fewer.
    /// </summary>
    private const double MinShareOfOldDepth = 0.95, MinShareOfNewDepth = 0.5;

    private readonly Scene scene;
    private readonly Scene space;
    private readonly double tolerance;
    private readonly Dictionary<object, int> congruent;
    private readonly Choice?[] choices;

    /// <summary>Makes the choice for a scene.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="tolerance">The tolerance.</param>
    /// <param name="probes">The points outside the bodies at which the field is wanted.</param>
    /// <param name="earlier">The basis that each body had in a solve before it moved, if there was one.</param>
    /// <param name="job">Where the work is done.</param>
    public InteriorPlan(Scene scene, double tolerance, Vector3D[] probes, Func<int, InteriorBasis?> earlier, Job job)
    {
        this.scene = scene;
        this.tolerance = tolerance;
        space = scene.InFreeSpace;
        congruent = scene.Bodies.CountBy(body => body.Shape.Congruence).ToDictionary();
        BoundsTree? probeTree = probes.Length == 0 ? null : BoundsTree.Over(Array.ConvertAll(probes, Bounds.Of));
        bool IsProbed(Conductor body) => probeTree?.Within(body.Center, RoomFromProbes * body.Shape.OuterRadius).Count > 0;
        bool Suits(int body) =>
            MayServe(scene, scene.Bodies[body].Shape, tolerance) && !IsProbed(scene.Bodies[body]) && HasRoom(body);
        choices = job.Device.Workers.Map(
            scene.Bodies.Count, body => Suits(body) ? Choose(body, earlier(body)) : null, job.Cancellation);
        if (Count > 0)
        {
            SpreadPatchesAcrossNarrowGaps();
        }
    }

    /// <summary>About the number of all the charges.</summary>
    public double Count => choices.Sum(choice => (double)(choice?.Count ?? 0));

    /// <summary>Whether a shape can take interior charges in a scene, if it has room.</summary>
    public static bool MayServe(Scene scene, Shape shape, double tolerance) =>
        scene.Bodies.Count >= MinBodies
        && tolerance >= MinTolerance
        && shape is Ellipsoid ellipsoid
        && Resolution.For(tolerance, scene.Bodies.Count).Suits(ellipsoid);

    /// <summary>The fewest charges that a body of a scene can have, which are those of a lone sphere.</summary>
    public static int MinCount(Scene scene, double tolerance) =>
        Resolution.For(tolerance, scene.Bodies.Count).CountFor(4 * Math.PI);

    public bool Takes(int body) => choices[body] is not null;

    /// <summary>The least relative depth on a body that takes interior charges. It is below 1 only at a gap.</summary>
    public double LeastRelativeDepth(int body) => choices[body]!.Depth.LeastRelative;

    /// <summary>The elements of the bodies that take interior charges.</summary>
    public InteriorElement[] Elements(Job job)
    {
        var bases = new InteriorBases();
        int[] bodies = [.. Enumerable.Range(0, choices.Length).Where(Takes)];
        InteriorElement Lay(int body)
        {
            Choice choice = choices[body]!;
            InteriorBasis basis = choice.Kept ?? bases.Find(choice.Depth, choice.Resolution, job.Cancellation, choice.Cells);
            return new(body, scene.Bodies[body].Orientation, basis, bases);
        }

        return job.Device.Workers.Map(bodies.Length, k => Lay(bodies[k]), job.Cancellation);
    }

    /// <summary>Gives patches to each body that has a very narrow gap to one with patches.</summary>
    private void SpreadPatchesAcrossNarrowGaps()
    {
        var open = new Stack<int>(Enumerable.Range(0, choices.Length).Where(body => !Takes(body)));
        while (open.TryPop(out int body))
        {
            foreach (int other in scene.Neighbours(body).Where(Takes))
            {
                double thinner = Math.Min(scene.Bodies[body].Shape.InnerRadius, scene.Bodies[other].Shape.InnerRadius);
                double least = MinGapToPatches * thinner;
                if (scene.LeastGap(body, other) < least && scene.GapBetween(body, other).Width < least)
                {
                    choices[other] = null;
                    open.Push(other);
                }
            }
        }
    }

    /// <summary>Whether a body is not too near any other body.</summary>
    private bool HasRoom(int body)
    {
        Shape shape = space.Bodies[body].Shape;
        bool IsFarEnough(int other)
        {
            Shape neighbour = space.Bodies[other].Shape;
            double least = neighbour is Ellipsoid
                ? MinGap * Math.Min(shape.InnerRadius, neighbour.InnerRadius)
                : RoomFromOtherShapes * shape.OuterRadius;
            return space.LeastGap(body, other) >= least || space.GapBetween(body, other).Width >= least;
        }

        return space.Neighbours(body).All(IsFarEnough);
    }

    /// <summary>The charges of a body, or null if it would need too many or rounding would blur them.</summary>
    private Choice? Choose(int body, InteriorBasis? earlier)
    {
        var depth = SingularityDepth.Of(space, body);
        if (RoundingOfPositions * (scene.Bodies[body].Center - MixedMesh.OriginOf(scene)).Length > tolerance * depth.Least)
        {
            return null;
        }

        if (earlier is not null
            && depth.LeastShareOf(earlier.Depth) >= MinShareOfOldDepth
            && earlier.Depth.LeastShareOf(depth) >= MinShareOfNewDepth)
        {
            return new(depth, earlier.Resolution, earlier.Points.Length) { Kept = earlier };
        }

        Resolution resolution = earlier?.Resolution ?? Resolution.For(tolerance, scene.Bodies.Count);
        var cells = new GradedCells(depth, maxScaledArea: MaxCount(depth, resolution) / Math.Pow(resolution.Density, 2));
        return cells.AreComplete ? new(depth, resolution, resolution.CountFor(cells.ScaledArea)) { Cells = cells } : null;
    }

    /// <summary>The number of charges beyond which patches are cheaper.</summary>
    private double MaxCount(SingularityDepth depth, Resolution resolution)
    {
        double allowances = depth.IsAlone ? congruent[depth.Shape.Congruence] / CongruentForOne : depth.Gaps;
        return depth.Shape.IsSphere
            ? MaxInSphere
            : MaxInEllipsoidPerDensity * resolution.Density * (1 + ShareForEach * Math.Min(allowances, MaxThatCount));
    }

    /// <summary>The charges of one body: a basis that it keeps, or the cells for a new one.</summary>
    private sealed record Choice(SingularityDepth Depth, Resolution Resolution, int Count)
    {
        public InteriorBasis? Kept { get; init; }

        public GradedCells? Cells { get; init; }
    }
}
