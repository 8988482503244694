using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Discretization.Rings;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Geometry.Trimming;
using GpuBim.Operators;
using GpuBim.Operators.Interior;
using GpuBim.Operators.Rings;
using GpuBim.Operators.Surfaces;
using GpuBim.Solvers.Equations;
using static System.FormattableString;

namespace GpuBim.Solvers;

/// <summary>
/// A way to turn a scene into unknowns: its limits, its first mesh, and the quadrature for meshes of that kind. The equations,
/// the adaptive loop and the error estimate are the same for all.
/// </summary>
internal abstract class Discretizer
{
    /// <summary>Patches on the surfaces, or interior charges on those bodies that they suit, for any scene.</summary>
    public static Discretizer Surfaces { get; } = new SurfaceDiscretizer();

    /// <summary>Rings, for bodies of revolution on one axis.</summary>
    public static Discretizer Rings { get; } = new RingDiscretizer();

    public abstract Method Method { get; }

    /// <summary>Null if it applies to a scene, and otherwise a clause that says why it does not.</summary>
    public abstract string? WhyNot(Scene scene, SolverOptions options);

    /// <summary>The fewest unknowns that a problem can have. It takes no time.</summary>
    public abstract double MinUnknowns(Problem problem, double tolerance);

    /// <summary>The usual equation for each body of a problem, given the points outside the bodies that are probed.</summary>
    public virtual Formulation Formulate(Problem problem, SolverOptions options, Vector3D[] probes, Job job) =>
        new(problem, alwaysFlux: false);

    public abstract Mesh FirstMesh(Problem problem, Formulation formulation, double tolerance, Vector3D[] probes, Job job);

    /// <summary>
    /// The quadrature, which tells <paramref name="reserve"/> of a mesh and its weights before it allocates them.
    /// </summary>
    public abstract LayerPotentials Potentials(Mesh first, Job job, Action<Mesh, double> reserve);
}

/// <inheritdoc cref="Discretizer.Surfaces"/>
internal sealed class SurfaceDiscretizer : Discretizer
{
    /// <summary>More would take over 80 GB.</summary>
    private const double MaxUnknowns = 1e7;

    /// <summary>
    /// Two mirror planes leave patches a quarter of the unknowns. A short row of bodies is then cheaper on patches than with
    /// interior charges.
    /// </summary>
    private const int MaxBodiesByMirrors = 16, MaxMirrorImages = 4;

    private static readonly Limits Limits = new(new(MinGap: 1e-10, MaxAspect: 100), new(MinGap: 1e-7, MaxAspect: 1e4));

    public override Method Method => Method.Bim;

    /// <summary>The unknowns are counted first, since the gaps of many bodies take time to measure.</summary>
    public override string? WhyNot(Scene scene, SolverOptions options)
    {
        var problem = new Problem([scene], options.Matrices);
        bool needsFluxRows = options.CrossCheck || options.LinearSolver == LinearSolver.Picard;
        if (needsFluxRows && problem.HoldsAny && !problem.HasMatrices)
        {
            return "Picard's iteration and the cross-check need the matrices for this scene";
        }

        if (needsFluxRows && scene.Bodies.Any(body => body.Shape is { IsThin: true } or { MayEnclose: true } or GroundedShape))
        {
            return "Picard's iteration and the cross-check take no sheets, hollow bodies or unions";
        }

        if (scene.BodyOnGround is int grounded && (problem.HasMatrices || scene.AsksForPolarizability))
        {
            return $"{scene.Describe(grounded)} meets the ground plane, so that it cannot float as the matrices and the "
                + "polarisability need";
        }

        double unknowns = MinUnknowns(scene, options.Tolerance);
        return unknowns > MaxUnknowns
            ? Invariant($"at this tolerance the scene needs over {unknowns:0.#e0} unknowns, and its limit is {MaxUnknowns:0e0}")
            : Limits.PassedBy(scene.InFreeSpace);
    }

    public override double MinUnknowns(Problem problem, double tolerance) =>
        MinUnknowns(problem.Scene, tolerance) / problem.FindMirrors().Images;

    /// <summary>Picard's iteration and the cross-check need Robin's equation, and so patches on every body.</summary>
    public override Formulation Formulate(Problem problem, SolverOptions options, Vector3D[] probes, Job job)
    {
        if (options.LinearSolver == LinearSolver.Picard || options.CrossCheck)
        {
            return new(problem, alwaysFlux: options.LinearSolver == LinearSolver.Picard || problem.Scene.HasOnlyEllipsoids);
        }

        if (problem.Bodies <= MaxBodiesByMirrors && problem.FindMirrors().Images == MaxMirrorImages)
        {
            return new(problem, alwaysFlux: false);
        }

        var earlier = WarmStart.For(problem, options);
        var interior = new InteriorPlan(problem.Scene, options.Tolerance, probes, body => earlier?.BasisOf(body), job);
        return new(problem, alwaysFlux: false, interior);
    }

    public override Mesh FirstMesh(Problem problem, Formulation formulation, double tolerance, Vector3D[] probes, Job job)
    {
        Mirrors mirrors = formulation.Interior is null ? problem.FindMirrors() : Mirrors.None;
        var mesher = new SurfaceMesher(problem.Scene, mirrors, tolerance, probes, job) { IsLeftOut = formulation.IsInterior };
        SurfaceMesh patches = mesher.Build(formulation.BalancesFlux);
        return formulation.Interior is InteriorPlan interior ? MixedMesh.Of(patches, interior.Elements(job)) : patches;
    }

    public override LayerPotentials Potentials(Mesh first, Job job, Action<Mesh, double> reserve)
    {
        var ofPatches = new SurfacePotentials(job, reserve);
        return first is MixedMesh ? new MixedPotentials(ofPatches, job, reserve) : ofPatches;
    }

    private static double MinUnknowns(Scene scene, double tolerance)
    {
        double Of(Shape shape) => InteriorPlan.MayServe(scene, shape, tolerance)
            ? InteriorPlan.MinCount(scene, tolerance)
            : SurfaceMesher.MinUnknowns(shape, tolerance);
        return scene.Bodies.GroupBy(body => body.Shape.Congruence).Sum(same => same.Count() * Of(same.First().Shape));
    }
}

/// <inheritdoc cref="Discretizer.Rings"/>
internal sealed class RingDiscretizer : Discretizer
{
    /// <summary>The matrices are dense, so their cost grows with the square of the number of bodies.</summary>
    private const int MaxBodies = 16;

    private static readonly Limits Limits = new(new(MinGap: 1e-12, MaxAspect: 1000), new(MinGap: 1e-9, MaxAspect: 1000));

    public override Method Method => Method.Axial;

    /// <summary>Whether a scene is of the kind that rings can solve, whatever its gaps and proportions.</summary>
    public static bool Suits(Scene scene) => Unsuited(scene) is null;

    public override string? WhyNot(Scene scene, SolverOptions options) => Unsuited(scene) ?? Limits.PassedBy(scene.InFreeSpace);

    public override double MinUnknowns(Problem problem, double tolerance) => problem.Bodies;

    public override Mesh FirstMesh(Problem problem, Formulation formulation, double tolerance, Vector3D[] probes, Job job) =>
        RingMesh.Of(problem.Scene, AxisOf(problem.Scene)!, tolerance);

    public override LayerPotentials Potentials(Mesh first, Job job, Action<Mesh, double> reserve) =>
        new RingPotentials(job, reserve);

    private static string? Unsuited(Scene scene)
    {
        if (scene.InFreeSpace.Bodies.Count > MaxBodies || AxisOf(scene) is null)
        {
            bool hasSources = scene.Field != default || scene.GroundPlane is not null;
            return $"it needs up to {MaxBodies} bodies of revolution with one common axis"
                + (hasSources ? ", along the field and upright on the ground plane" : "");
        }

        return scene.Probes.Count > 0 || scene.AsksForPolarizability ? "it gives neither probes nor the polarisability" : null;
    }

    private static Axis? AxisOf(Scene scene) => Axis.Of([.. scene.InFreeSpace.Bodies.Select(body => body.Placed)], scene.Field);
}
