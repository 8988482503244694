using GpuBim.Geometry;
using GpuBim.Geometry.Meshes;
using GpuBim.Geometry.Trimming;

namespace GpuBim;

/// <summary>
/// Conductors, none touching another, with what acts on them and what is asked about them. Units are such that 4πε₀ = 1, unless
/// there is a <see cref="LengthUnit"/>.
/// </summary>
public sealed class Scene
{
    private const int MaxProbes = 1_000_000;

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

        Gaps = GapIndex.Of(Bodies);
        Placement.RequireApart(this);
    }

    /// <summary>Two bodies whose gap is known to more digits than their centres can hold.</summary>
    internal Scene(Conductor first, Conductor second, Gap gap)
    {
        Bodies = [first, second];
        Gaps = new(Bodies, new() { [(0, 1)] = gap });
    }

    /// <summary>
    /// A copy of a scene whose bodies differ only in their charges and potentials, or in what the ground hides.
    /// </summary>
    internal Scene(Scene original, IEnumerable<Conductor> bodies)
    {
        Bodies = [.. bodies];
        bool hasSameShapes = Bodies.Zip(original.Bodies).All(pair => pair.First.Shape == pair.Second.Shape);
        Gaps = hasSameShapes ? original.Gaps : GapIndex.Of(Bodies);
        groundPlane = original.groundPlane;
        Field = original.Field;
        Probes = original.Probes;
        LengthUnit = original.LengthUnit;
        Source = original.Source;
        AsksForPolarizability = original.AsksForPolarizability;
    }

    /// <summary>The bodies of a scene and their images in its ground plane, in free space.</summary>
    private Scene(Scene original, double groundPlane)
    {
        Conductor Image(Conductor body) =>
            new(body.Shape, body.Center with { Z = 2 * groundPlane - body.Center.Z }, body.Orientation.Flipped());
        Bodies = [.. original.Bodies, .. original.Bodies.Select(Image)];
        imaged = original;
        Gaps = original.Gaps.WithImages(Bodies, groundPlane);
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

    /// <summary>
    /// The z of an infinite conducting plane at potential zero, below the bodies; null for free space. A body that is held at
    /// potential zero may rest on it or stand in it, and its results are then those of the part above.
    /// </summary>
    /// <exception cref="InvalidInputException">Another body reaches the plane, or the field is not normal to it.</exception>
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
        init => field = value.Count <= MaxProbes
            ? [.. value.Select(point => Require.Finite(point, "a coordinate of a probe"))]
            : throw InvalidInputException.Because($"there are {value.Count} probes; give at most {MaxProbes}.");
    } = [];

    /// <summary>Whether a solve also finds <see cref="Solution.Polarizability"/>.</summary>
    public bool AsksForPolarizability { get; init; }

    /// <summary>The unit of all lengths and positions. With one, every other quantity, given or found, is in SI units.</summary>
    public LengthUnit? LengthUnit { get; init; }

    internal GapIndex Gaps { get; }

    /// <summary>The file of rows that bodies were read from, if there is one.</summary>
    internal BodySource? Source { get; init; }

    /// <summary>What the user is told about each file that the bodies or their shapes came from.</summary>
    internal IEnumerable<MeshLog> Logs =>
        MeshShape.LogsOf(Bodies.Select(body => body.Shape)).Concat(Source is null ? [] : [Source.Log]);

    internal double[] Charges => [.. Bodies.Select(body => body.Charge)];

    internal bool HasOnlyEllipsoids => Bodies.All(body => body.Shape is Ellipsoid);

    /// <summary>The first body that rests on the ground plane or stands in it, if there is one.</summary>
    internal int? BodyOnGround => groundPlane is double z
        ? Enumerable.Range(0, Bodies.Count).Where(i => Placement.Reaches(Bodies[i], z)).Cast<int?>().FirstOrDefault()
        : null;

    internal PlacedEllipsoid[] Surfaces => [.. Bodies.Select(body => body.Surface)];

    /// <summary>The bodies that act as this scene does in free space: its own, then their images in any ground plane.</summary>
    internal Scene InFreeSpace => field ??= groundPlane is double z ? new(this, z) : this;

    /// <summary>The same bodies, all floating, with other charges.</summary>
    internal Scene WithCharges(IReadOnlyList<double> charges)
    {
        if (BodyOnGround is int grounded)
        {
            throw new InvalidInputException(
                $"{Describe(grounded)} meets the ground plane, so it cannot keep a charge; raise it.");
        }

        return charges.Count == Bodies.Count
            ? new(this, Bodies.Zip(charges, (body, charge) => body.With(charge)))
            : throw new InvalidInputException($"{charges.Count} charges are given for {Bodies.Count} bodies; give one for each.");
    }

    /// <summary>The same scene, with only what is above the ground plane of each body that meets it.</summary>
    internal Scene AboveGround()
    {
        Conductor Exposed(Conductor body, double z) => !Placement.Reaches(body, z) ? body : new(
            new GroundedShape(body.Shape, body.Orientation.Undo(Vector3D.UnitZ), z - body.Center.Z),
            body.Center,
            body.Orientation,
            name: body.Name,
            potential: 0);
        return BodyOnGround is null ? this : new(this, Bodies.Select(body => Exposed(body, groundPlane!.Value)));
    }

    /// <summary>Body i as messages call it, counting from 1.</summary>
    internal string Describe(int i) =>
        i >= imaged?.Bodies.Count ? $"the image of {Describe(i - imaged!.Bodies.Count)} in the ground plane"
        : Bodies[i].Name is string name ? $"body {i + 1} (\"{name}\")"
        : $"body {i + 1}";

    private static Vector3D RequireUpright(Vector3D field, double? groundPlane) => groundPlane is null || field is { X: 0, Y: 0 }
        ? field
        : throw new InvalidInputException(
            $"the field {field} has a part along the ground plane, which a conductor cannot have; give one along z.");
}
