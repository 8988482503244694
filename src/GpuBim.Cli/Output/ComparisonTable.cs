using GpuBim.Files;

namespace GpuBim.Cli.Output;

/// <summary>Solutions of one scene side by side, with their differences from the first.</summary>
internal static class ComparisonTable
{
    public static string Render(IReadOnlyList<TimedSolution> results)
    {
        string table = TextTable.Render(textColumns: 1, [.. Values(results), [], .. Accuracy(results)]);
        Solution barest = results.Select(result => result.Solution).MinBy(solution => solution.HasMatrices)!;
        return string.Join(Environment.NewLine, [table, .. SolutionTable.Legend(barest), ""]);
    }

    private static List<string[]> Values(IReadOnlyList<TimedSolution> results)
    {
        Solution[] solutions = [.. results.Select(result => result.Solution)];
        RoundedSolution[] columns = [.. solutions.Select(solution => new RoundedSolution(solution, Digits.ThreeDigits))];
        Scene scene = solutions[0].Scene;
        string[] bodies = SolutionTable.Labels(scene);
        var units = new UnitNames(scene.LengthUnit);
        int size = solutions.All(solution => solution.HasMatrices) ? bodies.Length : 0;
        int axes = solutions.All(solution => solution.Polarizability is not null) ? 3 : 0;

        string[] Row(string title, string quantity, Func<RoundedSolution, string> cell) =>
            [units.Title(title, quantity), .. columns.Select(cell)];
        IEnumerable<string[]> Vectors(string title, string quantity, Func<RoundedSolution, int, string[]> components) =>
            from body in Enumerable.Range(0, bodies.Length)
            from axis in Enumerable.Range(0, 3)
            let row = Row($"{title} {"xyz"[axis]} on {bodies[body]}", quantity, column => components(column, body)[axis])
            where row.Skip(1).Any(cell => cell != "0")
            select row;
        IEnumerable<string[]> probes =
            from probe in SolutionTable.ShownProbes(solutions.MinBy(solution => solution.Probes.Count)!)
            from k in Enumerable.Range(0, 4)
            let title = $"{(k == 0 ? "Potential" : $"E{"xyz"[k - 1]}")} at probe {probe + 1}"
            select Row(title, k == 0 ? "potential" : "field", column => column.Probe(probe)[k]);

        return
        [
            ["Method", .. solutions.Select(solution => EnumNames.NameOf(solution.Method))],
            .. Upper(size).Select(at => Row($"Φ {at.I + 1},{at.J + 1}", "potentialMatrix", column => column.Phi(at.I, at.J))),
            .. Upper(size).Select(at => Row($"C {at.I + 1},{at.J + 1}", "capacitance", column => column.Capacitance(at.I, at.J))),
            .. bodies.Select((label, body) => scene.Bodies[body].Potential is null
                ? Row($"Potential of {label}", "potential", column => column.Potential(body))
                : Row($"Charge of {label}", "charge", column => column.Charge(body))),
            Row("Energy", "energy", column => column.Energy),
            .. Vectors("Force", "force", (column, body) => column.Force(body)),
            .. Vectors("Torque", "torque", (column, body) => column.Torque(body)),
            .. Upper(axes).Select(at =>
                Row($"α {"xyz"[at.I]}{"xyz"[at.J]}", "polarizability", column => column.Polarizability(at.I, at.J))),
            .. probes,
        ];
    }

    private static IEnumerable<(int I, int J)> Upper(int size) =>
        from i in Enumerable.Range(0, size) from j in Enumerable.Range(i, size - i) select (i, j);

    private static List<string[]> Accuracy(IReadOnlyList<TimedSolution> results)
    {
        Solution first = results[0].Solution;
        IEnumerable<ErrorEstimate> differences = results.Skip(1).Select(result => first.DifferenceFrom(result.Solution));
        string subject = results.All(result => result.Solution.HasMatrices) ? "Φ" : "Q and V";
        string Cell(ErrorEstimate? error, string absent) => error is { } known ? Digits.Rough(known.PotentialMatrix) : absent;
        IEnumerable<string[]> Errors(string title, string absent, ErrorEstimate?[] errors) =>
        [
            [$"{title} in {subject}", .. errors.Select(error => Cell(error, absent))],
            [$"{title} in forces", .. errors.Select(error => error is { } known ? Digits.Rough(known.Forces) : absent)],
        ];
        static string Tolerance(TimedSolution result) => result.Tolerance is not double tolerance ? "none"
            : SolutionTable.Tolerance(tolerance) + (result.Solution.Converged ? "" : " NOT MET");

        return
        [
            .. Errors($"Difference from {EnumNames.NameOf(first.Method)}", "", [null, .. differences]),
            .. Errors("Estimated error", "none", [.. results.Select(result => result.Solution.ErrorEstimate)]),
            ["Tolerance", .. results.Select(Tolerance)],
            ["Seconds", .. results.Select(SolutionTable.Seconds)],
        ];
    }
}
