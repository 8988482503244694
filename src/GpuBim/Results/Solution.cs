namespace GpuBim;

/// <summary>
/// Holds the electrostatics of a scene, in the units of that scene. Lists follow the order of the scene's bodies.
/// </summary>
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
        : this(scene, method, scene.Charges, potentialMatrix.Times(scene.Charges), forces, torques)
    {
        Matrices = (potentialMatrix, capacitanceMatrix ?? potentialMatrix.Inverse());
        PotentialScale = potentialMatrix.Largest * Charges.Sum(Math.Abs);
    }

    /// <summary>Creates a solution without the matrices.</summary>
    internal Solution(
        Scene scene,
        Method method,
        IReadOnlyList<double> charges,
        IReadOnlyList<double> potentials,
        IReadOnlyList<Vector3D> forces,
        IReadOnlyList<Vector3D> torques)
    {
        Scene = scene;
        Method = method;
        Charges = charges;
        PartCharges = new IReadOnlyList<double>?[charges.Count];
        Potentials = potentials;
        Forces = forces;
        Torques = torques;
        PotentialScale = potentials.Max(Math.Abs);
        ChargeScale = charges.Max(Math.Abs);
        Energy = Charges.Zip(Potentials, (q, v) => q * v).Sum() / 2;
        LargestRadius = scene.Bodies.Max(body => body.Shape.OuterRadius);
        ForceScale = Math.Max(forces.Max(force => force.Length), Verdict.LargestCoulombForce(scene, [.. charges]));
        TorqueScale = ForceScale * LargestRadius;
    }

    /// <summary>Gets the scene that was solved.</summary>
    public Scene Scene { get; internal init; }

    /// <summary>Gets the method that ran; never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    /// <summary>Gets the name of the device that it ran on.</summary>
    public string Device { get; internal init; } = "cpu";

    /// <summary>
    /// Tells whether the tolerance was met. If it was not, <see cref="Warnings"/> says why and what to try. The approximate
    /// methods (reflections, lubrication) take no tolerance, and state their error in <see cref="ErrorEstimate"/> instead.
    /// </summary>
    public bool Converged { get; internal init; } = true;

    /// <summary>Tells whether the two matrices were computed; see <see cref="SolverOptions.Matrices"/>.</summary>
    public bool HasMatrices => Matrices is not null;

    /// <summary>Gets the potential matrix Φ, with V = Φ Q where no field is applied.</summary>
    /// <exception cref="InvalidOperationException">The matrices were not computed.</exception>
    public SymmetricMatrix PotentialMatrix => RequireMatrices().Potential;

    /// <summary>Gets Maxwell's capacitance matrix C = Φ⁻¹, with Q = C V.</summary>
    /// <exception cref="InvalidOperationException">The matrices were not computed.</exception>
    public SymmetricMatrix CapacitanceMatrix => RequireMatrices().Capacitance;

    /// <summary>Gets the charge Q of each body.</summary>
    public IReadOnlyList<double> Charges { get; internal init; }

    /// <summary>Gets for each body the charges of its parts if it is a <see cref="UnionShape"/>, and otherwise null.</summary>
    public IReadOnlyList<IReadOnlyList<double>?> PartCharges { get; internal init; }

    /// <summary>Gets the potential V of each body.</summary>
    public IReadOnlyList<double> Potentials { get; internal init; }

    /// <summary>
    /// Gets the energy ½ Σ QV, and in an applied field half the energy of the charges in that field besides. At fixed charges a
    /// force is minus its derivative.
    /// </summary>
    public double Energy { get; internal init; }

    /// <summary>Gets the force on each body.</summary>
    public IReadOnlyList<Vector3D> Forces { get; internal init; }

    /// <summary>Gets the torque on each body, about its own centre.</summary>
    public IReadOnlyList<Vector3D> Torques { get; internal init; }

    /// <summary>Gets the dipole moment of each body, about its own centre; empty for the methods that have no nodes.</summary>
    public IReadOnlyList<Vector3D> Dipoles { get; internal init; } = [];

    /// <summary>Gets the potential and the field at each of the scene's probes.</summary>
    public IReadOnlyList<Probe> Probes { get; internal init; } = [];

    /// <summary>
    /// Gets the 3 × 3 tensor α for which the bodies, all uncharged, have the dipole α E in a field E; null unless the scene asks.
    /// </summary>
    public SymmetricMatrix? Polarizability { get; internal init; }

    /// <summary>Gets the surface charge at the quadrature nodes; empty for the methods that have no nodes.</summary>
    public IReadOnlyList<SurfacePoint> SurfaceCharge { get; internal init; } = [];

    /// <summary>
    /// Gets the error, estimated from this run; for an approximate method, its leading neglected term, or null.
    /// </summary>
    public ErrorEstimate? ErrorEstimate { get; internal init; }

    /// <summary>Gets the size of the last linear system.</summary>
    public int Unknowns { get; internal init; }

    /// <summary>Gets the iterations of the linear solver, summed over all its solves.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Gets the wall time of the solve, error estimate included.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Gets the warnings about this result, one line each.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Gets the scale of the forces' errors: the largest force, or the largest |Qi Qj|/Rij² if that is greater. Where the forces
    /// cancel to nothing, it is a hundredth of their parts.
    /// </summary>
    public double ForceScale { get; internal init; }

    /// <summary>Gets the scale of the torques' errors: the force scale times the largest radius, or |p| |E| in a field.</summary>
    public double TorqueScale { get; internal init; }

    /// <summary>
    /// Gets the scale of the potentials' errors: the largest potential, or a hundredth of its parts where those cancel. Where the
    /// potentials are just Φ Q, it is the largest entry of Φ times Σ |Q|.
    /// </summary>
    public double PotentialScale { get; internal init; }

    /// <summary>
    /// Gets the scale of the errors of the charges of held bodies and of parts: the largest charge, or a hundredth of its terms
    /// where those cancel. It is at least the charge that is induced on either end of a union.
    /// </summary>
    public double ChargeScale { get; internal init; }

    /// <summary>
    /// Gets the scale of the dipoles' errors: the largest dipole, or a hundredth of its parts where those cancel. For a charged
    /// mesh it is at least the charge times the outer radius, since no symmetry is known to centre that charge.
    /// </summary>
    public double DipoleScale { get; internal init; }

    /// <summary>Tells whether the potentials are Φ Q for given charges, so that the promise for Φ covers them.</summary>
    internal bool FollowsFromMatrix => HasMatrices && Scene.Field == default && Scene.Bodies.All(body => body.Potential is null);

    internal double LargestRadius { get; }

    internal (SymmetricMatrix Potential, SymmetricMatrix Capacitance)? Matrices { get; init; }

    /// <summary>What a later solve can start from, if anything. Its type belongs to a higher layer.</summary>
    internal object? WarmStart { get; init; }

    internal Func<IReadOnlyList<SurfaceTile>> Tiler { get; init; } = () => [];

    /// <summary>
    /// Returns the surfaces in small tiles with their charge, for drawing; empty for the methods that have no nodes.
    /// </summary>
    public IReadOnlyList<SurfaceTile> GetSurfaceTiles() => Tiler();

    /// <summary>Measures how far another solution of the same scene is from this one, on this one's scales.</summary>
    public ErrorEstimate DifferenceFrom(Solution other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Discrepancy.Between(this, other);
    }

    /// <summary>Returns the method, and whether it met the tolerance.</summary>
    public override string ToString() => $"{EnumNames.NameOf(Method)} solution, {(Converged ? "" : "not ")}converged";

    private (SymmetricMatrix Potential, SymmetricMatrix Capacitance) RequireMatrices() => Matrices
        ?? throw new InvalidOperationException("The matrices were not computed; set SolverOptions.Matrices to true.");
}
