namespace GpuBim.Benchmarks.Sections;

/// <summary>The capacitance of the unit cube, beside FastCap2 on panels graded toward the edges.</summary>
internal static class Cube
{
    /// <summary>From Helsing and Perfekt.</summary>
    private const double Capacitance = 0.66067815409957;

    /// <summary>The error to reach, and what that once cost FastCap2 in baseline pairs.</summary>
    private const double Goal = 2e-5, StatedPairs = 1.5e10;

    public static Scene Scene => new(new Conductor(new Box(1, 1, 1), charge: 1));

    public static void Run(Bench bench)
    {
        Header("The cube", "FastCap2", "Its error", "`tol`", "Our error", "Warm", "Ratio", "Ratio at `tol` 2e-5");
        Trial[] ours = bench.Trials(Scene, [1e-2, 1e-3, 1e-4, Goal, 1e-6], found => Error(found.CapacitanceMatrix[0, 0]));
        Trial[] theirs = Peer.FastCap.IsPresent
            ? [Graded(16, 3), Graded(32, 4), Graded(48, 4), Graded(64, 4)]
            : [new(Goal, Goal, StatedPairs / bench.BaselineRate)];
        Trial peer = Trial.Meeting(theirs, Math.Max(Goal, theirs[^1].Error));
        Trial equal = Trial.Meeting(ours, Math.Min(Goal, peer.Error));
        Row(
            Time(peer.Seconds) + Peer.FastCap.Mark, $"{peer.Error:0e0}", $"{equal.Tolerance:0e0}", $"{equal.Error:0e0}",
            Time(equal.Seconds), Round(peer.Seconds / equal.Seconds),
            Round(peer.Seconds / ours.Single(trial => trial.Tolerance == Goal).Seconds));
        bench.Figures.AddErrors("Unit cube", Figures.Ours, ours);
        bench.Figures.AddErrors("Unit cube", Peer.FastCap.Name, theirs);
    }

    private static double Error(double found) => Math.Abs(found / Capacitance - 1);

    /// <summary>So many panels along an edge, which narrow toward it as in Chebyshev's points.</summary>
    private static Trial Graded(int side, int order)
    {
        double At(int k) => -double.CosPi((double)k / side);
        IEnumerable<(int, Vector3D[])> panels =
            from face in CubedSphere.Faces
            from i in Enumerable.Range(0, side)
            from j in Enumerable.Range(0, side)
            select (0, new[] { (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1) }
                .Select(corner => 0.5 * (face.Center + At(corner.Item1) * face.U + At(corner.Item2) * face.V))
                .ToArray());
        (double[] row, double seconds) = FastCap.Solve(panels, bodies: 1, order, residual: 1e-5);
        return new(1e-5, Error(row[0]), seconds);
    }
}
