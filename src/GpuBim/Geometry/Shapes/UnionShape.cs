using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Geometry.Trimming;
using GpuBim.Numerics;

namespace GpuBim;

/// <summary>
/// One conductor that is made of several parts, which may touch, overlap or be apart. <see cref="Solution.PartCharges"/> gives
/// the charge on each.
/// </summary>
/// <example>
/// <code>
/// var dimer = new UnionShape(new UnionPart(new Sphere(1)), new UnionPart(new Sphere(0.5), center: new(0, 0, 1.5)));
/// var grain = new Conductor(dimer, dimer.Centroid, charge: 1);
/// </code>
/// </example>
public sealed class UnionShape : Shape
{
    /// <summary>
    /// Each part takes some tens of unknowns at the least, and cutting them apart takes some minutes for this many.
    /// </summary>
    internal const int MaxParts = 20_000;

    /// <summary>Gauss's rule of this order gives the volume of a face's cone to about ten digits.</summary>
    private const int VolumeOrder = 10;

    /// <summary>The parts about the centroid.</summary>
    private readonly PlacedShape[] placed;

    /// <summary>Joins some parts.</summary>
    /// <exception cref="InvalidInputException">There is no part, or there are more than 20,000.</exception>
    public UnionShape(params IEnumerable<UnionPart> parts)
    {
        Parts = [.. parts];
        if (Parts.Count is 0 or > MaxParts)
        {
            throw InvalidInputException.Because($"the union has {Parts.Count} parts; give from 1 to {MaxParts}.");
        }

        Centroid = MeanCenter(Parts);
        placed = [.. Parts.Select(part => new PlacedShape(part.Shape, part.Center - Centroid, part.Orientation))];
        OuterRadius = placed.Max(part => part.Center.Length + part.Shape.OuterRadius);
        InnerRadius = placed.Min(part => part.Shape.InnerRadius);
        Blur = placed.Max(part => part.Shape.Blur);
        IsThin = Parts.All(part => part.Shape.IsThin);
    }

    /// <summary>The parts, as they were given.</summary>
    public IReadOnlyList<UnionPart> Parts { get; }

    /// <summary>
    /// The mean of the centres of the parts, weighted by their whole volumes, or by their areas if none has a volume. It is the
    /// centre of the shape, so a conductor with this centre lies as the parts were given.
    /// </summary>
    public Vector3D Centroid { get; }

    /// <inheritdoc/>
    public override double OuterRadius { get; }

    internal override double InnerRadius { get; }

    internal override bool IsThin { get; }

    internal override double Blur { get; }

    internal override double WidestSlit => Trimmed.WidestSlit;

    /// <summary>Parts may close around a space, as the walls of a can do.</summary>
    internal override bool MayEnclose => true;

    /// <summary>The seams between parts cost digits as edges do.</summary>
    internal override bool HasEdges => true;

    internal override bool HasCentredCharge => false;

    internal override int PartCount => Parts.Count;

    /// <summary>A mesh may have several surfaces, so the seeds of each part count too, unless they are buried.</summary>
    internal override IReadOnlyList<Vector3D> Seeds => field ??=
    [
        .. Faces.DistinctBy(face => face.Part).Select(face => face.At(0, 0)),
        .. placed.Where(part => part.Shape.Seeds.Count > 1)
            .SelectMany(part => part.Shape.Seeds.Select(part.ToScene))
            .Where(seed => Locator.Nearest(seed).Distance > -Trimmer.Touching * InnerRadius),
    ];

    private TrimmedFaces Trimmed => field ??= Trim();

    internal override bool IsThinAt(int part) => Parts[part].Shape.IsThin;

    private protected override Locator OneSidedLocator() => new UnionLocator(placed);

    private protected override IEnumerable<Face> Cover() => Trimmed.Faces;

    /// <summary>Returns the faces of each part, less what the others bury.</summary>
    private TrimmedFaces Trim()
    {
        var tree = BoundsTree.Over(Array.ConvertAll(placed, part => Bounds.Of(part.Center).Widened(part.Shape.OuterRadius)));
        Obstacle[] obstacles = Array.ConvertAll(placed, Obstacle.Of);
        TrimmedFaces Exposed(PlacedShape part, int index)
        {
            // The parts that bury most come first, so that little is cut only to be dropped.
            IEnumerable<Obstacle> others = tree.Within(part.Center, (1 + Trimmer.Touching) * part.Shape.OuterRadius)
                .Where(other => other != index)
                .OrderBy(other => placed[other].Nearest(part.Center).Distance)
                .Select(other => obstacles[other] with { OwnsSharedSurface = other < index });
            TrimmedFaces exposed = new Trimmer(part, [.. others]).Exposed(part.Shape.Faces);
            return exposed with { Faces = [.. exposed.Faces.Select(face => face with { Part = index })] };
        }

        return TrimmedFaces.Join([.. placed.Select(Exposed)]);
    }

    private static Vector3D MeanCenter(IReadOnlyList<UnionPart> parts)
    {
        bool byArea = parts.All(part => part.Shape.IsThin);
        Dictionary<object, double> measures = parts.DistinctBy(part => part.Shape.Congruence)
            .ToDictionary(part => part.Shape.Congruence, part => Measure(part.Shape, byArea));
        double total = parts.Sum(part => measures[part.Shape.Congruence]);
        return parts.Aggregate(default(Vector3D), (sum, part) => sum + measures[part.Shape.Congruence] / total * part.Center);
    }

    /// <summary>Returns the area of a shape, or its volume ∮ x·n dS/3.</summary>
    private static double Measure(Shape shape, bool isArea)
    {
        GaussRule rule = GaussRule.Of(VolumeOrder);
        double sum = 0;
        foreach (Face face in isArea || !shape.IsThin ? shape.Faces : [])
        {
            var map = new FaceMap(face);
            for (int k = 0; k < VolumeOrder * VolumeOrder; k++)
            {
                (int i, int j) = Math.DivRem(k, VolumeOrder);
                (Vector3D alongU, Vector3D alongV) = map.Tangents(rule.Nodes[i], rule.Nodes[j]);
                Vector3D area = rule.Weights[i] * rule.Weights[j] * alongU.Cross(alongV);
                sum += isArea ? area.Length : area.Dot(face.At(rule.Nodes[i], rule.Nodes[j])) / 3;
            }
        }

        return sum;
    }
}
