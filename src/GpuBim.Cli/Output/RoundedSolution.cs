namespace GpuBim.Cli.Output;

/// <summary>The numbers of a solution as text, each with the digits that the error estimate supports.</summary>
internal sealed class RoundedSolution
{
    /// <summary>Six digits for a method that states no error.</summary>
    private static readonly ErrorEstimate Unstated = new(1e-6, 1e-6);

    private readonly Solution solution;
    private readonly Digits phi, capacitance, potential, energy, force, torque;

    public RoundedSolution(Solution solution)
    {
        this.solution = solution;
        ErrorEstimate error = solution.ErrorEstimate ?? Unstated;
        double largestPhi = Rows(solution.PotentialMatrix).Max(row => row.Max());
        double charge = solution.Charges.Sum(Math.Abs);
        phi = new(largestPhi, error.PotentialMatrix);
        potential = new(largestPhi * charge, error.PotentialMatrix);
        energy = new(largestPhi * charge * charge / 2, error.PotentialMatrix);

        // δC = −C δΦ C, so C loses digits where Φ is nearly singular. Errors of either sign add in squares.
        double largestC = Rows(solution.CapacitanceMatrix).Max(row => row.Max());
        double gain = Rows(solution.CapacitanceMatrix).Max(row => row.Sum(entry => entry * entry));
        capacitance = new(largestC, error.PotentialMatrix * largestPhi * gain / largestC);

        force = new(solution.ForceScale, error.Forces);
        torque = new(solution.ForceScale * solution.Scene.Bodies.Max(body => body.Shape.OuterRadius), error.Forces);
    }

    public string Energy => energy.Format(solution.Energy);

    public string Phi(int i, int j) => phi.Format(solution.PotentialMatrix[i, j]);

    public string Capacitance(int i, int j) => capacitance.Format(solution.CapacitanceMatrix[i, j]);

    public string Potential(int body) => potential.Format(solution.Potentials[body]);

    public string[] Force(int body) => Components(solution.Forces[body], force);

    public string[] Torque(int body) => Components(solution.Torques[body], torque);

    private static string[] Components(Vector3D vector, Digits digits) =>
        [digits.Format(vector.X), digits.Format(vector.Y), digits.Format(vector.Z)];

    private static IEnumerable<IEnumerable<double>> Rows(SymmetricMatrix matrix) =>
        Enumerable.Range(0, matrix.Size).Select(i => Enumerable.Range(0, matrix.Size).Select(j => Math.Abs(matrix[i, j])));
}
