namespace GpuBim.Cli.Output;

/// <summary>Solutions of one scene side by side, with their differences from the first.</summary>
internal static class ComparisonTable
{
    public static string Render(IReadOnlyList<TimedSolution> results)
    {
        string table = TextTable.Render(textColumns: 1, [.. Values(results), [], .. Accuracy(results)]);
        return string.Join(Environment.NewLine, table, SolutionTable.Legend, "");
    }

    private static List<string[]> Values(IReadOnlyList<TimedSolution> results)
    {
        RoundedSolution[] columns = [.. results.Select(result => new RoundedSolution(result.Solution))];
        string[] bodies = SolutionTable.Labels(results[0].Solution.Scene);
        IEnumerable<(int I, int J)> entries =
            from i in Enumerable.Range(0, bodies.Length)
            from j in Enumerable.Range(i, bodies.Length - i)
            select (i, j);

        string[] Row(string title, Func<RoundedSolution, string> cell) => [title, .. columns.Select(cell)];
        IEnumerable<string[]> Vectors(string title, Func<RoundedSolution, int, string[]> components) =>
            from body in Enumerable.Range(0, bodies.Length)
            from axis in Enumerable.Range(0, 3)
            let row = Row($"{title} {"xyz"[axis]} on {bodies[body]}", column => components(column, body)[axis])
            where row.Skip(1).Any(cell => cell != "0")
            select row;

        return
        [
            ["Method", .. results.Select(result => Names.Of(result.Solution.Method))],
            .. entries.Select(at => Row($"Φ {at.I + 1},{at.J + 1}", column => column.Phi(at.I, at.J))),
            .. entries.Select(at => Row($"C {at.I + 1},{at.J + 1}", column => column.Capacitance(at.I, at.J))),
            .. bodies.Select((label, body) => Row($"Potential of {label}", column => column.Potential(body))),
            Row("Energy", column => column.Energy),
            .. Vectors("Force", (column, body) => column.Force(body)),
            .. Vectors("Torque", (column, body) => column.Torque(body)),
        ];
    }

    private static List<string[]> Accuracy(IReadOnlyList<TimedSolution> results)
    {
        Solution first = results[0].Solution;
        IEnumerable<ErrorEstimate> differences = results.Skip(1).Select(result => first.DifferenceFrom(result.Solution));
        IEnumerable<string[]> Errors(string title, string absent, ErrorEstimate?[] errors) =>
        [
            [$"{title} in Φ", .. errors.Select(error => error is { } known ? Digits.Rough(known.PotentialMatrix) : absent)],
            [$"{title} in forces", .. errors.Select(error => error is { } known ? Digits.Rough(known.Forces) : absent)],
        ];

        return
        [
            .. Errors($"Difference from {Names.Of(first.Method)}", "", [null, .. differences]),
            .. Errors("Estimated error", "none", [.. results.Select(result => result.Solution.ErrorEstimate)]),
            .. results.All(result => result.Solution.Converged)
                ? Array.Empty<string[]>()
                : [["Tolerance", .. results.Select(result => result.Solution.Converged ? "" : "NOT MET")]],
            ["Seconds", .. results.Select(SolutionTable.Seconds)],
        ];
    }
}
