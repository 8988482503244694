namespace GpuBim;

/// <summary>The electrostatics of a scene, in the units of that scene. Lists follow the order of the scene's bodies.</summary>
public sealed record Solution
{
    /// <summary>Completes a solution from Φ; give C too where it is known to more digits than the inverse of Φ has.</summary>
    internal Solution(
        Scene scene,
        Method method,
        SymmetricMatrix potentialMatrix,
        IReadOnlyList<Vector3D> forces,
        IReadOnlyList<Vector3D> torques,
        SymmetricMatrix? capacitanceMatrix = null)
    {
        (Scene, Method, PotentialMatrix, Forces, Torques) = (scene, method, potentialMatrix, forces, torques);
        CapacitanceMatrix = capacitanceMatrix ?? potentialMatrix.Inverse();
        Charges = [.. scene.Bodies.Select(body => body.Charge)];
        Potentials = potentialMatrix.Times(Charges);
        Energy = Charges.Zip(Potentials, (q, v) => q * v).Sum() / 2;
        IEnumerable<double> coulomb =
            from j in Enumerable.Range(0, Charges.Count)
            from i in Enumerable.Range(0, j)
            select Math.Abs(Charges[i] * Charges[j]) / (scene.Bodies[i].Center - scene.Bodies[j].Center).LengthSquared;
        ForceScale = forces.Select(force => force.Length).Concat(coulomb).Max();
    }

    /// <summary>The scene that was solved.</summary>
    public Scene Scene { get; }

    /// <summary>The method that ran; never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    /// <summary>The name of the device that it ran on.</summary>
    public string Device { get; internal init; } = "cpu";

    /// <summary>
    /// False if the tolerance was not met; <see cref="Warnings"/> then says why and what to try. The approximate methods
    /// (reflections, lubrication) take no tolerance, and state their error in <see cref="ErrorEstimate"/> instead.
    /// </summary>
    public bool Converged { get; internal init; } = true;

    /// <summary>Whether the two matrices were computed; see <see cref="SolverOptions.Matrices"/>.</summary>
    public bool HasMatrices { get; internal init; } = true;

    /// <summary>Φ, with V = Φ Q.</summary>
    public SymmetricMatrix PotentialMatrix { get; }

    /// <summary>Maxwell's capacitance matrix C = Φ⁻¹, with Q = C V.</summary>
    public SymmetricMatrix CapacitanceMatrix { get; }

    /// <summary>The charge Q of each body.</summary>
    public IReadOnlyList<double> Charges { get; }

    /// <summary>The potential V of each body.</summary>
    public IReadOnlyList<double> Potentials { get; }

    /// <summary>The energy ½ Q·Φ·Q.</summary>
    public double Energy { get; }

    /// <summary>The force on each body.</summary>
    public IReadOnlyList<Vector3D> Forces { get; }

    /// <summary>The torque on each body, about its own centre.</summary>
    public IReadOnlyList<Vector3D> Torques { get; }

    /// <summary>The dipole moment of each body, about its own centre; empty for the methods that have no nodes.</summary>
    public IReadOnlyList<Vector3D> Dipoles { get; internal init; } = [];

    /// <summary>The potential and the field at each of the scene's probes.</summary>
    public IReadOnlyList<Probe> Probes { get; internal init; } = [];

    /// <summary>
    /// The 3 × 3 tensor α for which the bodies, all uncharged, have the dipole α E in a field E; null unless the scene asks.
    /// </summary>
    public SymmetricMatrix? Polarizability { get; internal init; }

    /// <summary>The surface charge at the quadrature nodes; empty for the methods that have no nodes.</summary>
    public IReadOnlyList<SurfacePoint> SurfaceCharge { get; internal init; } = [];

    /// <summary>The error, estimated from this run; for an approximate method, its leading neglected term, or null.</summary>
    public ErrorEstimate? ErrorEstimate { get; internal init; }

    /// <summary>The size of the last linear system.</summary>
    public int Unknowns { get; internal init; }

    /// <summary>The iterations of the linear solver, summed over all resolutions.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The wall time of the solve, error estimate included.</summary>
    public double Seconds { get; internal init; }

    /// <summary>What the user should know about this result, one line each.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The scale of the forces' errors: the largest force, or the largest |Qi Qj|/Rij² if that is greater.</summary>
    public double ForceScale { get; }

    internal Func<IReadOnlyList<SurfaceTile>> Tiler { get; init; } = () => [];

    /// <summary>The surfaces in small tiles with their charge, for drawing; empty for the methods that have no nodes.</summary>
    public IReadOnlyList<SurfaceTile> Tiles() => Tiler();

    /// <summary>How far another solution of the same scene is from this one, on this one's scales.</summary>
    public ErrorEstimate DifferenceFrom(Solution other)
    {
        ArgumentNullException.ThrowIfNull(other);
        var change = new SymmetricMatrix(Charges.Count, (i, j) => PotentialMatrix[i, j] - other.PotentialMatrix[i, j]);
        double forces = Enumerable.Range(0, Charges.Count)
            .Max(i => OnForceScale(Forces[i] - other.Forces[i], Torques[i] - other.Torques[i]));
        return new(change.Largest / PotentialMatrix.Largest, forces);
    }

    /// <summary>
    /// This solution with its estimate and, if that misses the tolerance, a warning that names the obstacle and the cure.
    /// </summary>
    internal Solution Judged(ErrorEstimate estimate, double tolerance, string obstacle)
    {
        Solution judged = this with { ErrorEstimate = estimate, Converged = estimate.Tolerance <= tolerance };
        double within = Math.Pow(10, Math.Ceiling(Math.Log10(estimate.Tolerance)));
        string cure = within <= 0.1
            ? FormattableString.Invariant($"; try a tolerance of {within:0e0}")
            : "; trust no digit of this result";
        string warning = FormattableString.Invariant($"the tolerance {tolerance:0.##e0} was not met: {obstacle}{cure}.");
        return judged.Converged ? judged : judged with { Warnings = [.. Warnings, warning] };
    }

    /// <summary>The size of a force and a torque on the scale of the tolerance; zero where no force acts.</summary>
    internal double OnForceScale(Vector3D force, Vector3D torque)
    {
        double size = Math.Max(force.Length, torque.Length / Scene.Bodies.Max(body => body.Shape.OuterRadius));
        return size == 0 ? 0 : size / Math.Max(ForceScale, size);
    }
}
