using System.Collections.Concurrent;
using GpuBim.Discretization.Faces;
using GpuBim.Discretization.Polar;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>
/// What the first mesh should do with an element: cut it across u or v, or else give it orders for two rates of decay.
/// </summary>
/// <param name="CutU">Whether it is too long along u.</param>
/// <param name="CutV">Whether it is too long along v.</param>
/// <param name="TailU">The <see cref="TailGrid"/>'s tail of the models of its charge along u; 0 if it has no model.</param>
/// <param name="TailV">The same along v.</param>
internal readonly record struct Prediction(bool CutU, bool CutV, double TailU = 0, double TailV = 0)
{
    /// <summary>What meets both this and another.</summary>
    public Prediction And(Prediction other) =>
        new(CutU || other.CutU, CutV || other.CutV, Math.Max(TailU, other.TailU), Math.Max(TailV, other.TailV));
}

/// <summary>
/// Predicts from the geometry alone how rough the charge on an element will be. The adaptive loop corrects what this misjudges,
/// but it can only refine what the nodes see, so every neighbour must be roughly resolved from the start.
/// </summary>
internal sealed class DensityModel(Scene scene, IReadOnlyList<FlatGap> flatGaps, Vector3D[] probes)
{
    /// <summary>
    /// The tail at which a polar patch gains a digit for each node along a side: the Bernstein ellipse ρ = √10.
    /// </summary>
    public const double MaxTail = 2e-5;

    /// <summary>
    /// Below this gap, relative to the smaller body, the charge between two ellipsoids goes like the inverse of the gap.
    /// </summary>
    private const double CloseGap = 0.3;

    /// <summary>
    /// The distance to a neighbour may vary by this factor along a patch. If it varies linearly, its zero then lies on about that
    /// same ellipse.
    /// </summary>
    private const double MaxVariation = 3.5;

    /// <summary>A neighbour further than this many diagonals from the middle of a patch does not shape its charge.</summary>
    private const double NeighbourReach = 1.5;

    private static readonly double[] Samples = [-1, -0.5, 0, 0.5, 1];

    private readonly Scene space = scene.InFreeSpace;
    private readonly ProbedSides probedSides = new(probes);
    private readonly Lazy<int[]>[] neighbours =
        [.. scene.Bodies.Select((_, body) => new Lazy<int[]>(() => [.. scene.InFreeSpace.Neighbours(body)]))];

    /// <summary>The widths of the flat gaps, for each body and the one across from it.</summary>
    private readonly ILookup<(int, int), double> flatWidths = flatGaps
        .SelectMany(gap => new[] { (Bodies: (gap.First, gap.Second), gap.Width), (Bodies: (gap.Second, gap.First), gap.Width) })
        .ToLookup(gap => gap.Bodies, gap => gap.Width);

    /// <summary>For each body, the narrowest point of each of its close gaps.</summary>
    private readonly ConcurrentDictionary<int, Vector3D[]> narrowestPoints = new();

    /// <summary>Tells whether the narrowest point of a close gap is within a diagonal of the middle of an element.</summary>
    public bool IsAtNarrowestPoint(SurfaceElement element)
    {
        Vector3D middle = element.At(0, 0);
        double diagonal = Diagonal(element);
        return narrowestPoints.GetOrAdd(element.Body, FindNarrowestPoints).Any(point => (point - middle).Length < diagonal);
    }

    /// <summary>What the element's own shape and the bodies near it ask for.</summary>
    /// <param name="element">The element.</param>
    /// <param name="isFacing">Whether another element faces it across a gap.</param>
    public Prediction ForNeighbours(SurfaceElement element, bool isFacing)
    {
        Prediction prediction = element.Patch is PolarPatch own ? FromModel(own, _ => 1) : default;
        Vector3D middle = element.At(0, 0);
        double reach = NeighbourReach * Diagonal(element);
        foreach (int body in neighbours[element.Body].Value)
        {
            Conductor other = space.Bodies[body];
            if ((middle - other.Center).Length - other.Shape.OuterRadius < reach && other.Placed.Distance(middle) < reach)
            {
                prediction = prediction.And(element.Patch is PolarPatch polar && other.Shape is Ellipsoid
                    ? NearEllipsoid(element, polar, other.Surface, space.RelativeGap(element.Body, body) < CloseGap)
                    : NearAnyShape(element, other.Placed, isFacing ? [] : flatWidths[(element.Body, body)]));
            }
        }

        // The models are measured again on the halves, so one cut at a time is enough.
        bool isRough = Math.Max(prediction.TailU, prediction.TailV) > MaxTail;
        bool alongU = prediction.TailU > prediction.TailV;
        return prediction.And(new(isRough && alongU, isRough && !alongU));
    }

    /// <summary>What the probes beside the element's edges ask for.</summary>
    public Prediction ForProbes(SurfaceElement element)
    {
        PlacedShape body = scene.Bodies[element.Body].Placed;
        return element.Patch is FacePatch { Part: var part }
            ? new(probedSides.AskToCut(part, Parameter.U, body), probedSides.AskToCut(part, Parameter.V, body))
            : default;
    }

    private static double Diagonal(SurfaceElement element) =>
        Math.Max((element.At(1, 1) - element.At(-1, -1)).Length, (element.At(1, -1) - element.At(-1, 1)).Length);

    private Vector3D[] FindNarrowestPoints(int body) =>
    [
        .. neighbours[body].Value
            .Where(other => space.LeastGap(body, other) < space.Bodies[body].Shape.OuterRadius)
            .Where(other => space.RelativeGap(body, other) < CloseGap)
            .Select(other => ClosestApproach.Of(space.Bodies[body].Placed, space.Bodies[other].Placed, double.PositiveInfinity))
            .Select(approach => approach.Point),
    ];

    /// <summary>The tails of the charge per unit du dv, if the density is some function times that of the body alone.</summary>
    private static Prediction FromModel(PolarPatch patch, Func<Vector3D, double> factor)
    {
        double[] factors = Array.ConvertAll(patch.TailPoints, point => factor(point.Offset));
        (double u, double v) = TailGrid.Tails(Dense.Times(factors, patch.LoneCharges));
        return new(false, false, u, v);
    }

    /// <summary>
    /// An ellipsoid gives two models: 1/(|A⁻¹(x − c)|² − 1), which peaks like one over the distance, and its field when it is
    /// alone, which peaks at its tips and rims.
    /// </summary>
    private static Prediction NearEllipsoid(SurfaceElement element, PolarPatch patch, PlacedEllipsoid other, bool isClose)
    {
        Rotation axes = element.Anchor.Axes;
        Vector3D toAnchor = element.Anchor.Base - other.Center + element.Anchor.Shift;
        Vector3D anchor = other.Unmap(toAnchor);
        double InverseGap(Vector3D offset)
        {
            Vector3D step = other.Unmap(axes.Apply(offset));
            return 1 / (anchor.LengthSquared - 1 + step.Dot(2 * anchor + step));
        }

        double Field(Vector3D offset) => other.ExteriorField(toAnchor + axes.Apply(offset)).Length;
        return FromModel(patch, Field).And(isClose ? FromModel(patch, InverseGap) : default);
    }

    /// <summary>
    /// The induced charge follows the distance to the neighbour, so that must not vary too much along a line. In the rings about
    /// a contact the area grows as the distance does, and it is enough that their ratio is steady. Beside a flat gap only a
    /// fringe is left, which like that of an edge is followed no further than the tolerance needs.
    /// </summary>
    private Prediction NearAnyShape(SurfaceElement element, PlacedShape other, IEnumerable<double> flatGapWidths)
    {
        int side = Samples.Length;
        FacePart? part = (element.Patch as FacePatch)?.Part;
        PlacedShape body = scene.Bodies[element.Body].Placed;
        var distances = new double[side * side];
        var charges = new double[side * side];
        for (int k = 0; k < distances.Length; k++)
        {
            double u = Samples[k / side];
            double v = Samples[k % side];
            distances[k] = other.Distance(part is null ? element.At(u, v) : body.ToScene(part.At(u, v)));
            charges[k] = (part is null && !element.Patch.HasApex ? element.Patch.At(u, v).Jacobian : 1) / distances[k];
        }

        bool isFringe = part is not null && flatGapWidths.Any(width => width < MaxVariation * distances.Min());
        bool IsNegligible(Parameter parameter) => isFringe && part!.Length(parameter) < part.Rule.NarrowestStrip;
        bool Cuts(Parameter parameter) =>
            (Varies(distances, parameter) && Varies(charges, parameter) && !IsNegligible(parameter))
            || (part is not null && part.Rule.ReachesTooFar(part, parameter, distances.Min()));
        return new(Cuts(Parameter.U), Cuts(Parameter.V));
    }

    private static bool Varies(double[] values, Parameter parameter)
    {
        int side = Samples.Length;
        int along = parameter == Parameter.U ? side : 1;
        int across = side + 1 - along;
        for (int line = 0; line < side; line++)
        {
            double[] onLine = [.. Enumerable.Range(0, side).Select(k => values[line * across + k * along])];
            if (onLine.Max() > MaxVariation * onLine.Min())
            {
                return true;
            }
        }

        return false;
    }
}
