namespace GpuBim.Benchmarks.Peers;

/// <summary>Runs FastCap2's own executable on a file of panels.</summary>
internal static class FastCap
{
    /// <summary>4πε0 as FastCap2 has it, in farads a metre.</summary>
    private const double Permittivity = 4 * Math.PI * 8.854187818e-12;

    /// <summary>The first row of the capacitance matrix, with 4πε0 = 1, and the CPU time.</summary>
    public static (double[] Row, double Seconds) Solve(
        IEnumerable<(int Body, Vector3D[] Corners)> panels, int bodies, int order, double residual)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(
                file,
                panels.Select(panel => $"{(panel.Corners.Length == 3 ? 'T' : 'Q')} body{panel.Body} {Peer.Line(panel.Corners)}")
                    .Prepend("0 panels"));

            // Its main function returns no value.
            (string output, Timing timing) =
                Child.Run(Peer.FastCap.Program, [$"-o{order}", $"-t{residual:0e0}", file], anyExitCode: true);
            double unit = output.Contains("picofarads", StringComparison.Ordinal) ? 1e-12 : 1e-9;

            // The matrix has the numbers of its columns above it, and that of each row before the row.
            double[] numbers = Peer.NumbersAfter(unit == 1e-12 ? "picofarads" : "nanofarads", output);
            return numbers.Length > 2 * bodies
                ? ([.. numbers.Skip(bodies + 1).Take(bodies).Select(value => value * unit / Permittivity)], timing.Cpu)
                : throw new BenchmarkException($"{Peer.FastCap.Program} printed no capacitance matrix; is it FastCap2?");
        }
        finally
        {
            File.Delete(file);
        }
    }
}
