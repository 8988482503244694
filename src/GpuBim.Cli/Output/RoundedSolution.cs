using System.Globalization;
using GpuBim.Files;

namespace GpuBim.Cli.Output;

/// <summary>The numbers of a solution as text, each with the digits that the error estimate supports.</summary>
internal sealed class RoundedSolution
{
    /// <summary>Six digits for a method that states no error.</summary>
    private static readonly ErrorEstimate Unstated = new(1e-6, 1e-6) { Polarizability = 1e-6, Probes = 1e-6 };

    private readonly Solution solution;
    private readonly ErrorEstimate error;
    private readonly double roughest, largestPhi, largestC, rowOfC, radius, potentialScale, largestCharge;

    /// <param name="solution">The solution.</param>
    /// <param name="roughest">An error above this is taken as this.</param>
    public RoundedSolution(Solution solution, double roughest)
    {
        this.solution = solution;
        this.roughest = roughest;
        error = solution.ErrorEstimate ?? Unstated;
        radius = new UnitNames(solution.Scene.LengthUnit).Meters * solution.Scene.Bodies.Max(body => body.Shape.OuterRadius);
        if (solution.HasMatrices)
        {
            largestPhi = solution.PotentialMatrix.Largest;
            largestC = solution.CapacitanceMatrix.Largest;
            rowOfC = Math.Sqrt(Rows(solution.CapacitanceMatrix).Max(row => row.Sum(entry => entry * entry)));
        }

        largestCharge = solution.Charges.Max(Math.Abs);
        potentialScale = Math.Max(solution.PotentialScale, solution.Scene.Field.Length * radius);
    }

    public string Energy => Round(
        solution.Energy,
        Math.Max(Math.Abs(solution.Energy), potentialScale * solution.Charges.Sum(Math.Abs) / 2),
        error.PotentialMatrix);

    public string Phi(int i, int j) => Round(solution.PotentialMatrix[i, j], largestPhi, error.PotentialMatrix);

    /// <summary>
    /// The estimate covers C itself unless every body is an ellipsoid. There δC = −C δΦ C, so C loses digits where Φ is nearly
    /// singular; errors of either sign add in squares.
    /// </summary>
    public string Capacitance(int i, int j)
    {
        double amplification = solution.Scene.HasOnlyEllipsoids ? largestPhi * rowOfC * rowOfC / largestC : 1;
        return Round(solution.CapacitanceMatrix[i, j], largestC, amplification * error.PotentialMatrix);
    }

    public string Charge(int body) => solution.Scene.Bodies[body].Potential is null
        ? Given(solution.Charges[body])
        : Round(solution.Charges[body], solution.ChargeScale, error.PotentialMatrix);

    public string PartCharge(double charge) => Round(charge, solution.ChargeScale, error.PotentialMatrix);

    public string Potential(int body) => solution.Scene.Bodies[body].Potential is double held
        ? Given(held)
        : Round(solution.Potentials[body], potentialScale, error.PotentialMatrix);

    public string[] Force(int body) => Round(solution.Forces[body], solution.ForceScale, error.Forces);

    public string[] Torque(int body) => Round(solution.Torques[body], solution.TorqueScale, error.Forces);

    /// <summary>Only for a scene with a field, where the estimate covers the dipoles.</summary>
    public string[] Dipole(int body) => Round(
        solution.Dipoles[body],
        Math.Max(solution.DipoleScale, largestCharge * radius),
        error.PotentialMatrix);

    public string Polarizability(int i, int j) =>
        Round(solution.Polarizability![i, j], solution.Polarizability.Largest, error.Polarizability);

    /// <summary>The potential and the field, on the scales of <see cref="ErrorEstimate.Probes"/>.</summary>
    public string[] Probe(int index)
    {
        Probe probe = solution.Probes[index];
        string potential = Round(probe.Potential, Discrepancy.ProbePotentialScale(solution), error.Probes);
        return [potential, .. Round(probe.Field, probe.FieldScale, error.Probes)];
    }

    private static string Given(double value) =>
        (value + 0).ToString("g", CultureInfo.InvariantCulture).Replace("e-0", "e-", StringComparison.Ordinal);

    private static IEnumerable<IEnumerable<double>> Rows(SymmetricMatrix matrix) =>
        Enumerable.Range(0, matrix.Size).Select(i => Enumerable.Range(0, matrix.Size).Select(j => matrix[i, j]));

    private string Round(double value, double scale, double relative) => new Digits(scale, relative, roughest).Format(value);

    private string[] Round(Vector3D vector, double scale, double relative) =>
        [Round(vector.X, scale, relative), Round(vector.Y, scale, relative), Round(vector.Z, scale, relative)];
}
