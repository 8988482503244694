using System.Collections.Concurrent;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>
/// Conductors, none touching another, with what acts on them and what is asked about them. Units are such that 4πε₀ = 1, unless
/// there is a <see cref="LengthUnit"/>.
/// </summary>
public sealed class Scene
{
    private const int MostProbes = 1_000_000;

    private readonly ConcurrentDictionary<(int First, int Second), Gap> gaps = new(concurrencyLevel: 1, capacity: 1);
    private readonly Gap? knownGap;
    private readonly double? groundPlane;
    private readonly Scene? imaged;

    /// <summary>Creates a scene of one or more bodies.</summary>
    /// <exception cref="InvalidInputException">There is no body, or two of them touch or overlap.</exception>
    public Scene(params IEnumerable<Conductor> bodies)
    {
        Bodies = [.. bodies];
        if (Bodies.Count == 0)
        {
            throw new InvalidInputException("the scene has no bodies; give at least one.");
        }

        Placement.RequireApart(this);
    }

    /// <summary>Two bodies whose gap is known to more digits than their centres can hold.</summary>
    internal Scene(Conductor first, Conductor second, Gap gap) => (Bodies, knownGap) = ([first, second], gap);

    /// <summary>A copy of a scene whose bodies differ only in their charges and potentials.</summary>
    internal Scene(Scene original, IEnumerable<Conductor> bodies)
    {
        (Bodies, knownGap, groundPlane) = ([.. bodies], original.knownGap, original.groundPlane);
        (Field, Probes, LengthUnit) = (original.Field, original.Probes, original.LengthUnit);
        (AsksForPolarizability, gaps) = (original.AsksForPolarizability, original.gaps);
    }

    /// <summary>The bodies of a scene and their images in its ground plane, in free space.</summary>
    private Scene(Scene original, double groundPlane)
    {
        Conductor Image(Conductor body) =>
            new(body.Shape, body.Center with { Z = 2 * groundPlane - body.Center.Z }, body.Orientation.Flipped());
        (Bodies, imaged) = ([.. original.Bodies, .. original.Bodies.Select(Image)], original);
    }

    /// <summary>The conductors, in the order in which results list them.</summary>
    public IReadOnlyList<Conductor> Bodies { get; }

    /// <summary>A uniform applied field. Its potential is zero at the origin, or on the ground plane if there is one.</summary>
    /// <exception cref="InvalidInputException">It is not finite, or not at right angles to the ground plane.</exception>
    public Vector3D Field
    {
        get;
        init => field = RequireUpright(Require.Finite(value, "a component of the field"), groundPlane);
    }

    /// <summary>The z of an infinite conducting plane at potential zero, below the bodies; null for free space.</summary>
    /// <exception cref="InvalidInputException">A body reaches the plane, or the field is not at right angles to it.</exception>
    public double? GroundPlane
    {
        get => groundPlane;
        init
        {
            if ((groundPlane = value) is double z)
            {
                Placement.RequireAbove(this, Require.Finite(z, "the z of the ground plane"));
                RequireUpright(Field, z);
            }
        }
    }

    /// <summary>The points at which <see cref="Solution.Probes"/> gives the potential and the field.</summary>
    /// <exception cref="InvalidInputException">A coordinate is not finite, or there are over a million.</exception>
    public IReadOnlyList<Vector3D> Probes
    {
        get;
        init => field = value.Count <= MostProbes
            ? [.. value.Select(point => Require.Finite(point, "a coordinate of a probe"))]
            : throw InvalidInputException.Because($"there are {value.Count} probes; give at most {MostProbes}.");
    } = [];

    /// <summary>Whether a solve also finds <see cref="Solution.Polarizability"/>.</summary>
    public bool AsksForPolarizability { get; init; }

    /// <summary>The unit of all lengths and positions. With one, every other quantity, given or found, is in SI units.</summary>
    public LengthUnit? LengthUnit { get; init; }

    internal double[] Charges => [.. Bodies.Select(body => body.Charge)];

    internal bool HasOnlyEllipsoids => Bodies.All(body => body.Shape is Ellipsoid);

    internal PlacedEllipsoid[] Surfaces => [.. Bodies.Select(body => body.Surface)];

    /// <summary>The bodies that act as this scene does in free space: its own, then their images in any ground plane.</summary>
    internal Scene InFreeSpace => field ??= groundPlane is double z ? new(this, z) : this;

    /// <summary>The boxes around the bodies' bounding balls.</summary>
    private BoundsTree Tree =>
        field ??= BoundsTree.Over([.. Bodies.Select(body => Bounds.Of(body.Center).Widened(body.Shape.OuterRadius))]);

    /// <summary>The same bodies, all floating, with other charges.</summary>
    internal Scene WithCharges(IReadOnlyList<double> charges) => charges.Count == Bodies.Count
        ? new(this, Bodies.Zip(charges, (body, charge) => body.With(charge)))
        : throw new InvalidInputException($"{charges.Count} charges are given for {Bodies.Count} bodies; give one for each.");

    /// <summary>The closest approach of bodies i and j, with the normal pointing from i to j.</summary>
    internal Gap GapBetween(int i, int j)
    {
        if (knownGap is null && Bodies[i].Shape is Ellipsoid && Bodies[j].Shape is Ellipsoid)
        {
            return Gap.Between(Bodies[i].Surface, Bodies[j].Surface);
        }

        Gap gap = knownGap ?? gaps.GetOrAdd(
            (Math.Min(i, j), Math.Max(i, j)), pair => Proximity.Between(Bodies[pair.First].Placed, Bodies[pair.Second].Placed));
        return gap with { Normal = Math.Sign(j - i) * gap.Normal };
    }

    /// <summary>How far rounding may have moved the width of that gap.</summary>
    internal double GapRounding(int i, int j) =>
        knownGap is Gap gap ? 4e-16 * gap.Width : 2e-16 * Extent(i, j);

    /// <summary>A lower bound on the gap between bodies i and j that costs next to nothing.</summary>
    internal double LeastGap(int i, int j) =>
        (Bodies[i].Center - Bodies[j].Center).Length - Bodies[i].Shape.OuterRadius - Bodies[j].Shape.OuterRadius;

    /// <summary>The bodies that may come near enough to body i to shape its charge on less than its own scale.</summary>
    internal IEnumerable<int> Neighbours(int i) => Tree.Within(Bodies[i].Center, 5 * Bodies[i].Shape.OuterRadius)
        .Where(j => j != i && LeastGap(i, j) < 4 * Bodies[i].Shape.OuterRadius)
        .Order();

    /// <summary>The pairs whose gap may be less than the size of either body.</summary>
    internal IEnumerable<(int First, int Second)> ClosePairs() => Enumerable.Range(0, Bodies.Count)
        .SelectMany(i => Neighbours(i)
            .Where(j => LeastGap(i, j) < Bodies[i].Shape.OuterRadius)
            .Select(j => (First: Math.Min(i, j), Second: Math.Max(i, j))))
        .Distinct()
        .OrderBy(pair => (pair.Second, pair.First));

    internal string DescribeGap(int i, int j) =>
        FormattableString.Invariant($"the gap of {GapBetween(i, j).Width:0.#e0} between {Describe(i)} and {Describe(j)}");

    /// <summary>Body i as messages call it, counting from 1.</summary>
    internal string Describe(int i) =>
        i >= imaged?.Bodies.Count ? $"the image of {Describe(i - imaged!.Bodies.Count)} in the ground plane"
        : Bodies[i].Name is string name ? $"body {i + 1} (\"{name}\")"
        : $"body {i + 1}";

    internal double Extent(int i, int j) =>
        Bodies[i].Center.Length + Bodies[j].Center.Length + Bodies[i].Shape.OuterRadius + Bodies[j].Shape.OuterRadius;

    private static Vector3D RequireUpright(Vector3D field, double? groundPlane) => groundPlane is null || field is { X: 0, Y: 0 }
        ? field
        : throw new InvalidInputException(
            $"the field {field} has a part along the ground plane, which a conductor cannot have; give one along z.");
}
