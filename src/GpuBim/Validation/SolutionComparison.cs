namespace GpuBim.Validation;

/// <summary>
/// Measures every quantity that a solution reports against a tighter solution of the same scene, which has no length unit. The
/// promise of docs/accuracy.md is written out here apart from the solver's own comparison, so that a slip in that one shows.
/// </summary>
internal sealed class SolutionComparison
{
    /// <summary>Forces, torques and probes are promised to this multiple of the tolerance, and so are some dipoles.</summary>
    private const double LooseAllowance = 100;

    private readonly Solution solution;
    private readonly Solution reference;
    private readonly double tolerance;
    private readonly ErrorEstimate estimate;
    private readonly List<QuantityError> errors = [];

    private SolutionComparison(Solution solution, Solution reference, double tolerance)
    {
        this.solution = solution;
        this.reference = reference;
        this.tolerance = tolerance;
        estimate = solution.ErrorEstimate ?? throw new InvalidOperationException("The solution has no error estimate.");
    }

    private Scene Scene => reference.Scene;

    /// <summary>With floating bodies, the matrices and no field, the tolerance governs Φ, and the rest follows from it.</summary>
    private bool FollowsFromMatrix =>
        reference.HasMatrices && Scene.Field == default && Scene.Bodies.All(body => body.Potential is null);

    /// <summary>Lists the error of each quantity of a solution that was solved to a tolerance.</summary>
    public static IReadOnlyList<QuantityError> Errors(Solution solution, Solution reference, double tolerance)
    {
        var comparison = new SolutionComparison(solution, reference, tolerance);
        comparison.CompareMatrices();
        comparison.CompareChargesAndPotentials();
        comparison.CompareEnergy();
        comparison.CompareForcesAndTorques();
        comparison.CompareDipoles();
        comparison.ComparePolarizability();
        comparison.CompareProbes();
        return comparison.errors;
    }

    private static IEnumerable<double> Row(SymmetricMatrix matrix, int row) =>
        Enumerable.Range(0, matrix.Size).Select(column => matrix[row, column]);

    private static IEnumerable<double> Entries(SymmetricMatrix matrix) =>
        Enumerable.Range(0, matrix.Size).SelectMany(row => Row(matrix, row));

    private static double LargestEntry(SymmetricMatrix matrix) => Entries(matrix).Max(Math.Abs);

    /// <summary>Unlike Enumerable.Max, Math.Max passes on an entry that is not a number.</summary>
    private static double LargestDifference(SymmetricMatrix first, SymmetricMatrix second) =>
        Entries(first).Zip(Entries(second), (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);

    private void CompareMatrices()
    {
        if (!reference.HasMatrices)
        {
            return;
        }

        SymmetricMatrix phi = reference.PotentialMatrix;
        double phiDifference = LargestDifference(solution.PotentialMatrix, phi);
        Add("Φ", phiDifference, LargestEntry(phi), tolerance, estimate.PotentialMatrix);

        SymmetricMatrix capacitance = reference.CapacitanceMatrix;
        double scale = LargestEntry(capacitance);
        if (Scene.Bodies.All(body => body.Shape is Ellipsoid))
        {
            // Here C has no promise of its own, but that of Φ bounds it, since δC = −C δΦ C.
            double rowSum = Enumerable.Range(0, capacitance.Size).Max(row => Row(capacitance, row).Sum(Math.Abs));
            scale = rowSum * LargestEntry(phi) * rowSum;
        }

        Add("C", LargestDifference(solution.CapacitanceMatrix, capacitance), scale, tolerance, estimate.PotentialMatrix);
    }

    private void CompareChargesAndPotentials()
    {
        double chargeScale = reference.ChargeScale;
        double potentialScale = reference.PotentialScale;
        if (FollowsFromMatrix)
        {
            // Here the potentials have no promise of their own, but that of Φ bounds them, since δV = δΦ Q.
            potentialScale = LargestEntry(reference.PotentialMatrix) * reference.Charges.Sum(Math.Abs);
        }

        for (int i = 0; i < Scene.Bodies.Count; i++)
        {
            double charge = Math.Abs(solution.Charges[i] - reference.Charges[i]);
            double potential = Math.Abs(solution.Potentials[i] - reference.Potentials[i]);
            Add($"charge of body {i + 1}", charge, chargeScale, tolerance, estimate.PotentialMatrix);
            Add($"potential of body {i + 1}", potential, potentialScale, tolerance, estimate.PotentialMatrix);
        }
    }

    /// <summary>
    /// The energy is ½ Σ (QV + Qφ − p·E), where φ is the applied potential at a body's centre. It has no estimate of its own, so
    /// it is held to the smallest tolerance that the estimate meets.
    /// </summary>
    private void CompareEnergy()
    {
        var zeroOfPotential = new Vector3D(0, 0, Scene.GroundPlane ?? 0);
        double sumOfMagnitudes = 0;
        for (int i = 0; i < Scene.Bodies.Count; i++)
        {
            double appliedPotential = -Scene.Field.Dot(Scene.Bodies[i].Center - zeroOfPotential);
            sumOfMagnitudes += Math.Abs(reference.Charges[i] * reference.Potentials[i]) / 2;
            sumOfMagnitudes += Math.Abs(reference.Charges[i] * appliedPotential) / 2;
            sumOfMagnitudes += Math.Abs(reference.Dipoles[i].Dot(Scene.Field)) / 2;
        }

        Add("energy", Math.Abs(solution.Energy - reference.Energy), sumOfMagnitudes, tolerance, estimate.Tolerance);
    }

    private void CompareForcesAndTorques()
    {
        double allowed = LooseAllowance * tolerance;
        for (int i = 0; i < Scene.Bodies.Count; i++)
        {
            double force = (solution.Forces[i] - reference.Forces[i]).Length;
            double torque = (solution.Torques[i] - reference.Torques[i]).Length;
            Add($"force on body {i + 1}", force, reference.ForceScale, allowed, estimate.Forces);
            Add($"torque on body {i + 1}", torque, reference.TorqueScale, allowed, estimate.Forces);
        }
    }

    /// <summary>Dipoles that the estimate does not cover are held to the smallest tolerance that it meets.</summary>
    private void CompareDipoles()
    {
        double scale = reference.DipoleScale;
        double allowed = FollowsFromMatrix ? LooseAllowance * tolerance : tolerance;
        double estimated = FollowsFromMatrix ? LooseAllowance * estimate.Tolerance : estimate.PotentialMatrix;
        for (int i = 0; i < Scene.Bodies.Count; i++)
        {
            Add($"dipole of body {i + 1}", (solution.Dipoles[i] - reference.Dipoles[i]).Length, scale, allowed, estimated);
        }
    }

    private void ComparePolarizability()
    {
        if (!Scene.AsksForPolarizability)
        {
            return;
        }

        SymmetricMatrix expected = reference.Polarizability!;
        double difference = LargestDifference(solution.Polarizability!, expected);
        Add("polarisability", difference, LargestEntry(expected), tolerance, estimate.Polarizability);
    }

    /// <summary>No drawn probe lies on an edge, so a field that is not a number is an error like any other.</summary>
    private void CompareProbes()
    {
        double potentialScale = reference.PotentialScale;
        double allowed = LooseAllowance * tolerance;
        for (int k = 0; k < Scene.Probes.Count; k++)
        {
            Probe found = solution.Probes[k];
            Probe expected = reference.Probes[k];
            double potential = Math.Abs(found.Potential - expected.Potential);
            double field = (found.Field - expected.Field).Length;
            Add($"potential at probe {k + 1}", potential, potentialScale, allowed, estimate.Probes);
            Add($"field at probe {k + 1}", field, expected.FieldScale, allowed, estimate.Probes);
        }
    }

    /// <summary>Records an error. No difference is no error on any scale, and one that is not a number is infinite.</summary>
    private void Add(string name, double difference, double scale, double allowed, double estimated)
    {
        double error = difference == 0 ? 0 : difference / scale;
        errors.Add(new(name, double.IsNaN(error) ? double.PositiveInfinity : error, allowed, estimated));
    }
}
