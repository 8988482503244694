using GpuBim.Devices;
using GpuBim.Discretization.Faces;
using GpuBim.Discretization.Polar;
using GpuBim.Geometry;

namespace GpuBim.Discretization.Surfaces;

/// <summary>
/// Lays the first mesh of patches on a scene. Each flat gap gets its facing patches and each contact its caps, each body is
/// covered around those, and the patches are then cut and given orders as the <see cref="DensityModel"/> predicts. Congruent
/// bodies without either share their patches.
/// </summary>
internal sealed class SurfaceMesher(Scene scene, Mirrors mirrors, double tolerance, Vector3D[] probes, Job job)
{
    /// <summary>
    /// The most elements of a body that one round cuts for its neighbours. An edge that runs askew along a gap would ask for ever
    /// more, most of which a tolerance does not need; the adaptive loop finds those that it does. Beyond this, only the narrowest
    /// point of each gap is followed further, since each decade of size there adds as much to the force as the one before.
    /// </summary>
    private const int MaxCutsPerRound = 150;

    /// <summary>
    /// Cuts for a smooth model end by themselves. This bound, far above what any scene has needed, only ensures it.
    /// </summary>
    private const int MaxOpenElements = 100_000;

    private readonly Dictionary<object, FaceRule> rules = [];
    private readonly Dictionary<object, Patch[]> sharedCovers = [];

    private FlatGaps FlatGaps { get; } = new(scene, tolerance);

    private DensityModel Model => field ??= new(scene, FlatGaps.All, probes);

    /// <summary>Whether a body is to get no patches. Its neighbours then get no caps towards it.</summary>
    public Func<int, bool> IsLeftOut { get; init; } = _ => false;

    /// <summary>The fewest unknowns that a shape can have at a tolerance. A sphere is covered by eight patches.</summary>
    public static double MinUnknowns(Shape shape, double tolerance) => shape.Filled is Ellipsoid
        ? 8 * Math.Pow(PolarOrders.MinOrder(tolerance), 2)
        : shape.Faces.Count * Math.Pow(new FaceRule(shape, tolerance).Order, 2);

    /// <summary>The mesh.</summary>
    /// <param name="balancesFlux">
    /// Whether a body's rows are those of Robin's equation, which needs higher orders in a gap.
    /// </param>
    public SurfaceMesh Build(Func<int, bool> balancesFlux)
    {
        Contact[] contacts = new ContactFinder(scene, mirrors, FlatGaps.Replaced).Find(IsLeftOut);
        ILookup<int, (ContactSide Side, double Radius)> caps = contacts
            .SelectMany(contact => contact.Sides, (contact, side) => (Side: side, Radius: contact.CapRadius))
            .ToLookup(cap => cap.Side.Anchor.Body);
        IEnumerable<int> bodies = Enumerable.Range(0, scene.Bodies.Count).Where(body => !IsLeftOut(body));
        SurfaceElement[][][] families =
        [
            .. bodies.Select(body => Cover(body, [.. caps[body]]).Select(element => new[] { element }).ToArray()),
            .. contacts.Select(contact => contact.Caps(balancesFlux(contact.Sides[0].Anchor.Body)).ToArray()),
            .. FlatGaps.All.Select(gap => Cover(gap).ToArray()),
        ];
        List<Element[]>[] fitted =
            job.Device.Workers.Map(families.Length, k => Fit(families[k], balancesFlux), job.Cancellation);
        Anchor origin = contacts.MinBy(contact => contact.Gap)?.Sides[0].Anchor ?? Anchor.On(scene, 0, default);
        return new(scene, mirrors, [.. fitted.SelectMany(groups => groups)], origin);
    }

    /// <summary>The pairs of elements in a flat gap. Both sides follow the rule of the thinner body.</summary>
    private IEnumerable<SurfaceElement[]> Cover(FlatGap gap)
    {
        int[] bodies = [gap.First, gap.Second];
        SurfaceElement On(Patch patch, int side) => new(Anchor.On(scene, bodies[side], patch.Anchor), patch.Grid(default));
        FaceRule rule = RuleFor(bodies.Select(body => scene.Bodies[body].Shape).MinBy(shape => shape.InnerRadius)!);
        return ShapeCover.OfFlatGap(gap, rule).Select(pair => pair.Select(On).ToArray());
    }

    private FaceRule RuleFor(Shape shape) =>
        rules.GetValueOrDefault(shape.Congruence) ?? (rules[shape.Congruence] = new(shape, tolerance));

    /// <summary>The elements of a body outside its caps. Those about a contact's pole are measured from its anchor.</summary>
    private IEnumerable<SurfaceElement> Cover(int body, (ContactSide Side, double Radius)[] caps)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        object congruence = scene.Bodies[body].Shape.Congruence;
        bool isShared = caps.Length == 0 && mirrors.Images == 1 && !FlatGaps.Replaced(body).Any();
        if (!isShared || !sharedCovers.TryGetValue(congruence, out Patch[]? patches))
        {
            patches = [.. Patches(body, [.. caps.SelectMany(cap => cap.Side.Frames, (cap, frame) => (frame, cap.Radius))])];
        }

        if (isShared)
        {
            sharedCovers[congruence] = patches;
        }

        Anchor AnchorOf(Patch patch) =>
            Array.Find(caps, cap => cap.Side.Poles.Contains((patch as PolarPatch)?.Pole)).Side?.Anchor
            ?? Anchor.On(scene, body, patch.Anchor);
        return patches.Select(patch => new SurfaceElement(AnchorOf(patch), patch.Grid(default)));
    }

    private IEnumerable<Patch> Patches(int body, (PolarFrame Frame, double Radius)[] caps)
    {
        Conductor conductor = scene.Bodies[body];
        if (conductor.Shape.Filled is not Ellipsoid ellipsoid)
        {
            return ShapeCover.OfFaces(FlatGaps.Outside(body), caps, RuleFor(conductor.Shape));
        }

        Vector3D? across = mirrors.Images > 1 ? conductor.Orientation.Undo(mirrors.Normals[0]) : null;
        if (caps.Length == 0)
        {
            var pole = new EllipsoidPole(ellipsoid.SemiAxes, across is null ? Vector3D.UnitZ : TowardsNeighbour(body));
            caps = [(ShapeCover.RoundFrame(pole, across), 0)];
        }

        return ShapeCover.OfEllipsoid(caps, across);
    }

    /// <summary>
    /// The preimage of the point of an ellipsoid that is closest to its nearest neighbour. It lies on the mirror planes.
    /// </summary>
    private Vector3D TowardsNeighbour(int body)
    {
        Scene space = scene.InFreeSpace;
        int nearest = Enumerable.Range(0, space.Bodies.Count).Where(j => j != body).MinBy(j => space.LeastGap(body, j));
        return scene.Bodies[body].Surface.Transpose(mirrors.Project(space.GapBetween(body, nearest).Normal)).Unit();
    }

    /// <summary>Cuts the groups of one body or one contact round by round, and gives them their orders.</summary>
    private List<Element[]> Fit(SurfaceElement[][] family, Func<int, bool> balancesFlux)
    {
        var fitted = new List<Element[]>();
        SurfaceElement[][] open = [.. family.Where(IsOnKeptSide)];
        bool followsNeighbours = true;
        bool followsNarrowest = true;
        while (open.Length > 0)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Prediction[] predictions = Array.ConvertAll(open, group => IsFollowed(group) ? ForNeighbours(group) : default);
            if (predictions.Count(IsCutWithoutModel) > MaxCutsPerRound || open.Length > MaxOpenElements)
            {
                followsNarrowest = followsNeighbours;
                followsNeighbours = false;
            }

            var next = new List<SurfaceElement[]>();
            foreach ((SurfaceElement[] group, Prediction predicted) in open.Zip(predictions))
            {
                Prediction prediction =
                    group.Select(Model.ForProbes).Aggregate(IsFollowed(group) ? predicted : default, (a, b) => a.And(b));
                if (prediction.CutU || prediction.CutV)
                {
                    next.AddRange(Cut(Cut([group], Parameter.U, prediction.CutU), Parameter.V, prediction.CutV));
                }
                else
                {
                    Orders orders = FirstOrders(group[0], predicted, balancesFlux(group[0].Body));
                    fitted.Add([.. group.Select(element => element.With(orders))]);
                }
            }

            open = [.. next];
        }

        return fitted;

        bool IsFollowed(SurfaceElement[] group) => followsNeighbours || (followsNarrowest && Model.IsAtNarrowestPoint(group[0]));
    }

    private Prediction ForNeighbours(SurfaceElement[] group) =>
        group.Select(element => Model.ForNeighbours(element, isFacing: group.Length == 2)).Aggregate((a, b) => a.And(b));

    private static bool IsCutWithoutModel(Prediction prediction) =>
        (prediction.CutU || prediction.CutV) && Math.Max(prediction.TailU, prediction.TailV) <= DensityModel.MaxTail;

    private static IEnumerable<SurfaceElement[]> Cut(IEnumerable<SurfaceElement[]> groups, Parameter parameter, bool cuts) =>
        cuts
            ? groups.SelectMany(
                group => Enumerable.Range(0, 2).Select(k => Array.ConvertAll(group, side => side.Split(parameter)[k])))
            : groups;

    private bool IsOnKeptSide(SurfaceElement[] group) =>
        mirrors.Keeps(group[0].Anchor.Axes.Apply(group[0].Patch.At(0, 0).Offset));

    private Orders FirstOrders(SurfaceElement element, Prediction prediction, bool balancesFlux) =>
        element.Patch is FacePatch { Part: var part }
            ? new(part.Rule.OrderOf(part, Parameter.U), part.Rule.OrderOf(part, Parameter.V))
            : PolarOrders.For(prediction, tolerance, balancesFlux ? element.WidthOverGap : 0);
}
