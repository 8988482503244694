using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Equations;

/// <summary>One right-hand side: what is put on the bodies, and the field that they are in.</summary>
/// <param name="Values">The charge of each body, or its potential if it is held.</param>
/// <param name="HoldsBodies">Whether the bodies that the scene holds at a potential are held here too.</param>
/// <param name="Field">The applied field.</param>
internal sealed record Excitation(double[] Values, bool HoldsBodies = false, Vector3D Field = default);

/// <summary>
/// What one solve must find, for scenes that differ only in their charges. With the matrices, the right-hand sides are a unit
/// charge on each body in turn and then the applied field, and each scene is a sum of those. Without, they are the scenes
/// themselves. Three unit fields follow if the polarisability is wanted.
/// </summary>
internal sealed class Problem
{
    /// <summary>The matrices cost one right-hand side for each body, so beyond this many they must be asked for.</summary>
    private const int MaxBodiesWithMatrices = 16;

    public Problem(IReadOnlyList<Scene> scenes, bool? matrices)
    {
        Scenes = scenes;
        HasMatrices = matrices ?? (Bodies <= MaxBodiesWithMatrices && Scene.BodyOnGround is null);
        PromisesCapacitance = HasMatrices && !Scene.HasOnlyEllipsoids;
        var excitations = new List<Excitation>();
        if (HasMatrices)
        {
            excitations.AddRange(Enumerable.Range(0, Bodies).Select(UnitCharge));
            excitations.AddRange(Scene.Field == default ? [] : [UnchargedIn(Scene.Field)]);
        }
        else
        {
            excitations.AddRange(scenes.Select(
                scene => new Excitation([.. scene.Bodies.Select(body => body.Potential ?? body.Charge)], HoldsAny, scene.Field)));
        }

        excitations.AddRange(Scene.AsksForPolarizability ? Rotation.Identity.Axes.Select(UnchargedIn) : []);
        Excitations = [.. excitations];
    }

    public IReadOnlyList<Scene> Scenes { get; }

    /// <summary>The first scene, for all that they share.</summary>
    public Scene Scene => Scenes[0];

    public int Bodies => Scene.Bodies.Count;

    public bool HasMatrices { get; }

    /// <summary>Whether the scene holds any body at a potential.</summary>
    public bool HoldsAny => Scene.Bodies.Any(body => body.Potential is not null);

    /// <summary>Whether C is promised to the tolerance, as Φ is. By default it is not if all bodies are ellipsoids.</summary>
    public bool PromisesCapacitance { get; init; }

    /// <summary>
    /// Whether induced dipoles are promised to the tolerance, as they are unless the results follow from Φ alone.
    /// </summary>
    public bool PromisesDipoles => !HasMatrices || Scene.Field != default || Scene.AsksForPolarizability || HoldsAny;

    public Excitation[] Excitations { get; }

    /// <summary>The charge of each body, given Φ and the potentials that the bodies have when uncharged.</summary>
    public static double[] ChargesOf(Scene scene, SymmetricMatrix phi, IReadOnlyList<double> uncharged)
    {
        double[] charges = scene.Charges;
        double[] potentials = phi.Times(charges);
        int[] held = [.. Enumerable.Range(0, charges.Length).Where(i => scene.Bodies[i].Potential is not null)];
        double[] missing = Array.ConvertAll(held, i => scene.Bodies[i].Potential!.Value - potentials[i] - uncharged[i]);
        double[] found = new LuFactors(Array.ConvertAll(held, i => Array.ConvertAll(held, j => phi[i, j]))).Solve(missing);
        foreach ((int i, double charge) in held.Zip(found))
        {
            charges[i] = charge;
        }

        return charges;
    }

    /// <summary>The mirror planes that the bodies and all the applied fields have in common. Only ellipsoids are tried.</summary>
    public Mirrors FindMirrors() => Scene.HasOnlyEllipsoids
        ? Mirrors.Of(Scene.InFreeSpace.Surfaces, [.. Excitations.Select(excitation => excitation.Field).Distinct()])
        : Mirrors.None;

    /// <summary>Whether some right-hand sides give a body's potential rather than its charge.</summary>
    public bool GivesPotential(int body) => !HasMatrices && Scene.Bodies[body].Potential is not null;

    /// <summary>The potential of an applied field at a point. It is zero at the origin, or on the ground plane.</summary>
    public double AppliedPotential(Vector3D field, Vector3D point) =>
        -field.Dot(point - (Scene.GroundPlane ?? 0) * Vector3D.UnitZ);

    private Excitation UnitCharge(int body) => new([.. Enumerable.Range(0, Bodies).Select(i => i == body ? 1.0 : 0)]);

    private Excitation UnchargedIn(Vector3D field) => new(new double[Bodies], Field: field);
}
