using System.Globalization;

namespace GpuBim.Cli.Output;

/// <summary>One solution, for people to read.</summary>
internal static class SolutionTable
{
    public const string Legend =
        "Units: 4πε₀ = 1. V = ΦQ, and C = Φ⁻¹ is Maxwell's matrix. Torques are about each body's centre.";

    public static string Render(TimedSolution result)
    {
        Solution solution = result.Solution;
        var rounded = new RoundedSolution(solution);
        string[] bodies = Labels(solution.Scene);
        string[] numbers = [.. bodies.Select((_, i) => $"{i + 1}")];

        IEnumerable<string[]> Block(string title, string[] headings, Func<int, IEnumerable<string>> cells) =>
            [[title, .. headings], .. bodies.Select(string[] (label, i) => [label, .. cells(i)]), []];
        IEnumerable<string[]> Matrix(string title, Func<int, int, string> entry) =>
            Block(title, numbers, i => bodies.Select((_, j) => entry(i, j)));

        string table = TextTable.Render(
            textColumns: 1,
            [
                .. Matrix("Potential matrix Φ", rounded.Phi),
                .. Matrix("Capacitance matrix C", rounded.Capacitance),
                .. Block("Body", ["charge Q", "potential V"], i => [Charge(solution.Charges[i]), rounded.Potential(i)]),
                .. Block("Force", ["x", "y", "z"], rounded.Force),
                .. Block("Torque", ["x", "y", "z"], rounded.Torque),
                ["Energy", rounded.Energy],
            ]);
        return string.Join(Environment.NewLine, Summary(result), Accuracy(solution), "", table, Legend, "");
    }

    /// <summary>Each body's number, as messages count them, and its name.</summary>
    public static string[] Labels(Scene scene) => [.. scene.Bodies.Select((body, i) => $"{i + 1} {body.Name}".TrimEnd())];

    public static string Seconds(TimedSolution result) => result.Seconds.ToString("0.00", CultureInfo.InvariantCulture);

    private static string Charge(double charge) => charge.ToString("g", CultureInfo.InvariantCulture);

    private static string Summary(TimedSolution result)
    {
        Solution solution = result.Solution;
        string unknowns = solution.Unknowns > 0 ? $"{solution.Unknowns} unknowns, " : "";
        string iterations = solution.Iterations > 0 ? $"{solution.Iterations} iterations, " : "";
        return $"Method {Names.Of(solution.Method)} on {solution.Device}: {unknowns}{iterations}{Seconds(result)} s";
    }

    private static string Accuracy(Solution solution) =>
        (solution.ErrorEstimate is ErrorEstimate error
            ? $"Estimated relative error: {Digits.Rough(error.PotentialMatrix)} in Φ, {Digits.Rough(error.Forces)} in forces"
            : "No error estimate")
        + (solution.Converged ? "" : " (TOLERANCE NOT MET)");
}
