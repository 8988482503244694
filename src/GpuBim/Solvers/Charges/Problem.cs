using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Charges;

/// <summary>One right-hand side, on the bodies of <see cref="Problem.Space"/>.</summary>
/// <param name="Values">The charge of each body, or its potential if it is held.</param>
/// <param name="HoldsBodies">Whether the bodies that the scene holds at a potential are held here too.</param>
/// <param name="Field">The applied field.</param>
internal sealed record Excitation(double[] Values, bool HoldsBodies = false, Vector3D Field = default);

/// <summary>
/// What one solve must find, for scenes that differ only in their charges, as excitations of bodies in free space. With the
/// matrices, they are a unit charge on each body in turn and then the field, and each scene is a sum of those; without, they are
/// the scenes themselves. Three unit fields follow for the polarisability. An image in the ground plane has the opposite of all.
/// </summary>
internal sealed class Problem
{
    /// <summary>The matrices cost one right-hand side for each body.</summary>
    private const int MostBodiesWithMatrices = 16;

    public Problem(IReadOnlyList<Scene> scenes, bool? matrices)
    {
        (Scenes, HasMatrices) = (scenes, WantsMatrices(scenes[0], matrices));
        Excitation InField(Vector3D field) => new(new double[Space.Bodies.Count], Field: field);
        IEnumerable<Excitation> own = HasMatrices
            ? Enumerable.Range(0, Bodies).Select(j => new Excitation(AndImages(i => i == j ? 1 : 0)))
            : scenes.Select(scene => new Excitation(
                AndImages(i => scene.Bodies[i].Potential ?? scene.Bodies[i].Charge), HoldsAny, scene.Field));
        IEnumerable<Vector3D> fields =
        [
            .. HasMatrices && Scene.Field != default ? [Scene.Field] : Array.Empty<Vector3D>(),
            .. Scene.AsksForPolarizability ? Rotation.Identity.Axes : [],
        ];
        Excitations = [.. own, .. fields.Select(InField)];
    }

    public IReadOnlyList<Scene> Scenes { get; }

    /// <summary>The first scene, for all that they share.</summary>
    public Scene Scene => Scenes[0];

    /// <summary>The real bodies, then their images.</summary>
    public Scene Space => Scene.InFreeSpace;

    /// <summary>The number of real bodies.</summary>
    public int Bodies => Scene.Bodies.Count;

    public bool HasMatrices { get; }

    public bool HoldsAny => Scene.Bodies.Any(body => body.Potential is not null);

    public Excitation[] Excitations { get; }

    public ProbeSites Probes => field ??= new(Scene);

    public static bool WantsMatrices(Scene scene, bool? asked) => asked ?? scene.Bodies.Count <= MostBodiesWithMatrices;

    /// <summary>The charge of each body, given Φ and the potentials that the bodies have when uncharged.</summary>
    public static double[] ChargesOf(Scene scene, SymmetricMatrix phi, IReadOnlyList<double> uncharged)
    {
        double[] charges = scene.Charges, potentials = phi.Times(charges);
        int[] held = [.. Enumerable.Range(0, charges.Length).Where(i => scene.Bodies[i].Potential is not null)];
        double[] found = new LuFactors(Array.ConvertAll(held, i => Array.ConvertAll(held, j => phi[i, j])))
            .Solve(Array.ConvertAll(held, i => scene.Bodies[i].Potential!.Value - potentials[i] - uncharged[i]));
        foreach ((int i, double charge) in held.Zip(found))
        {
            charges[i] = charge;
        }

        return charges;
    }

    /// <summary>The mirror planes of the ellipsoids that every excitation shares.</summary>
    public Mirrors FindMirrors() =>
        Excitations.Aggregate(Mirrors.Of(Space.Surfaces), (mirrors, excitation) => mirrors.Containing(excitation.Field));

    public bool IsHeld(int body) => Scene.Bodies[body % Bodies].Potential is not null;

    /// <summary>An applied field as a body feels it: an image feels the opposite of its reflection.</summary>
    public Vector3D FieldOn(int body, Vector3D field) => body < Bodies ? field : new(-field.X, -field.Y, field.Z);

    /// <summary>The potential of an applied field, at a vector from the centre of a body.</summary>
    public double AppliedPotential(int body, Vector3D field, Vector3D arm = default) =>
        -FieldOn(body, field).Dot(Space.Bodies[body].Center - (Scene.GroundPlane ?? 0) * Vector3D.UnitZ + arm);

    /// <summary>The same at every node.</summary>
    public double[] AppliedPotentials(NodeSet nodes, Vector3D field) =>
        field == default ? new double[nodes.Count] : nodes.Select((body, k) => AppliedPotential(body, field, nodes[k].Arm));

    /// <summary>A value for each real body, and its opposite for each image.</summary>
    public double[] AndImages(Func<int, double> value) =>
        [.. Enumerable.Range(0, Space.Bodies.Count).Select(body => body < Bodies ? value(body) : -value(body - Bodies))];
}
