using System.Diagnostics.CodeAnalysis;

namespace GpuBim;

/// <summary>The iteration that solves the boundary integral equation.</summary>
public enum LinearSolver
{
    /// <summary>GMRES with a preconditioner.</summary>
    Gmres,

    /// <summary>The fixed-point iteration of Joshi and Roy, which is slow near contact and for slender bodies.</summary>
    Picard,
}

/// <summary>The arithmetic of the three-dimensional solve. The result meets the tolerance with each.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "Double precision is what it is called.")]
public enum Precision
{
    /// <summary>Floats for the far pairs of most iterations, unless a GPU sums less than four times as fast in them.</summary>
    Auto,

    /// <summary>Doubles throughout.</summary>
    Double,

    /// <summary>
    /// Floats for the far pairs of most iterations, inside an accurate refinement. On a CUDA card with slow doubles, pairs of
    /// floats also do most of the remaining work; their kernels are slow to compile.
    /// </summary>
    Mixed,
}

/// <summary>What a solve should achieve, and where it runs.</summary>
public sealed record SolverOptions
{
    /// <summary>The default for a body that meets the ground plane, along a groove where digits cost more.</summary>
    private const double GrooveTolerance = 1e-6;

    private readonly double? tolerance;

    /// <summary>
    /// Every entry of Φ is within this fraction of the largest entry, and every force and torque within 100 times this
    /// fraction of the scale that <see cref="ErrorEstimate"/> describes. From 1e-14 to 0.1. Unless it is set, it reads
    /// 1e-8, and a scene with edges is solved to 1e-3; for other defaults see <see cref="ToleranceFor"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The value is outside that range.</exception>
    public double Tolerance
    {
        get => tolerance ?? Shape.SmoothTolerance;
        init => tolerance = value is >= 1e-14 and <= 0.1
            ? value
            : throw InvalidInputException.Because($"the tolerance is {value}; give one from 1e-14 to 0.1.");
    }

    /// <summary>Where the kernels run. By default each solve opens the device <c>auto</c> for itself.</summary>
    public Device? Device { get; init; }

    /// <summary>The iteration for the three-dimensional solve.</summary>
    public LinearSolver LinearSolver { get; init; }

    /// <summary>The arithmetic of that iteration.</summary>
    public Precision Precision { get; init; }

    /// <summary>The most bytes that a solve may hold; by default, what the device has.</summary>
    /// <exception cref="InvalidInputException">The value is not positive.</exception>
    public long? MemoryLimit
    {
        get;
        init => field = value is not <= 0
            ? value
            : throw InvalidInputException.Because($"the memory limit is {value}; give a positive one.");
    }

    /// <summary>
    /// Whether the three-dimensional solve also solves a second equation, and counts the difference in Φ towards the error
    /// estimate: the double layer beside its adjoint, or that adjoint beside the single layer. This doubles the cost.
    /// </summary>
    public bool CrossCheck { get; init; }

    /// <summary>Whether to compute Φ and C, which take one solve for each body; by default, for up to 16 bodies.</summary>
    public bool? Matrices { get; init; }

    /// <summary>Whether <see cref="Method.Auto"/> must choose a method that finds the surface charge.</summary>
    public bool NeedsSurfaceCharge { get; init; }

    /// <summary>
    /// A solution of the same shapes in the same order and at the same tolerance, before they moved or their charges changed. In
    /// a scene of many ellipsoids, the solve then reuses its factorisations and starts from its charges. The result keeps the
    /// same promise however far the bodies have moved, and a solution that does not fit is ignored.
    /// </summary>
    public Solution? StartFrom { get; init; }

    /// <summary>The tolerance that a scene is solved to: the one that was set, or else the default for its shapes.</summary>
    public double ToleranceFor(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        double ofShapes = scene.Bodies.Max(body => body.Shape.DefaultTolerance);
        return tolerance ?? (scene.BodyOnGround is null ? ofShapes : Math.Max(ofShapes, GrooveTolerance));
    }

    /// <summary>These options, with another default for the tolerance.</summary>
    internal SolverOptions WithDefault(double byDefault) => this with { Tolerance = tolerance ?? byDefault };
}
