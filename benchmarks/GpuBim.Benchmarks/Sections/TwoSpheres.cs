using GpuBim.Numerics;

namespace GpuBim.Benchmarks.Sections;

/// <summary>The capacitances of two unit spheres, beside fmm3dbie on a mesh refined toward the gap.</summary>
internal static class TwoSpheres
{
    private const double Goal = 5e-8;

    /// <summary>Each gap, with fmm3dbie's error and its cost in baseline pairs as they were once measured.</summary>
    private static readonly (double Gap, double Error, double Pairs)[] Cases =
        [(1, 5e-8, 3.4e10), (0.01, 6e-8, 6.2e10), (0.001, 6e-8, 1.3e11)];

    private static readonly double[] Tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, Goal, 1e-9];

    public static void Run(Bench bench)
    {
        Header(
            "Two spheres",
            "Gap", "fmm3dbie", "Its error", "`tol`", "Our error", "Warm", "Ratio", "Whole process", "Ratio",
            "Ratio at `tol` 5e-8");
        foreach ((double gap, double statedError, double statedPairs) in Cases)
        {
            Scene scene = new SpheroidSpherePair(1, 1).At(gap);
            SymmetricMatrix exact = Electrostatics.Solve(scene, Method.Exact).CapacitanceMatrix;
            double Error(double c11, double c12) =>
                Math.Max(Math.Abs(c11 - exact[0, 0]), Math.Abs(c12 - exact[0, 1])) / exact[0, 0];
            Trial[] ours =
                bench.Trials(scene, Tolerances, found => Error(found.CapacitanceMatrix[0, 0], found.CapacitanceMatrix[0, 1]));
            Trial[] theirs = Peer.Fmm3dbie.IsPresent
                ? [Fmm3dbie(gap, 4, 5e-4, Error), Fmm3dbie(gap, 7, 5e-7, Error)]
                : [new(5e-7, statedError, statedPairs / bench.BaselineRate)];
            (Trial peer, string panel) = (theirs[^1], $"Two spheres, gap {gap}");
            Trial equal = Trial.Meeting(ours, Math.Min(Goal, peer.Error));
            double whole = bench.Cost(Timing.Best(() => Command(gap, equal.Tolerance, bench.Device)));
            Row(
                $"{gap}", Time(peer.Seconds) + Peer.Fmm3dbie.Mark, $"{peer.Error:0e0}", $"{equal.Tolerance:0e0}",
                $"{equal.Error:0e0}", Time(equal.Seconds), Round(peer.Seconds / equal.Seconds), Time(whole),
                Round(peer.Seconds / whole), Round(peer.Seconds / ours.Single(trial => trial.Tolerance == Goal).Seconds));
            bench.Figures.AddErrors(panel, Figures.Ours, ours);
            bench.Figures.AddErrors(panel, Peer.Fmm3dbie.Name, theirs);
            if (Peer.FastCap.IsPresent)
            {
                bench.Figures.AddErrors(panel, Peer.FastCap.Name, [Triangles(gap, 3, Error), Triangles(gap, 8, Error)]);
            }
        }
    }

    private static Timing Command(double gap, double tolerance, Device device) => Child.RunAssembly(
        "gpubim.dll",
        $"pair --kappa 1 --gamma 1 --separation {gap} --method bim --tol {tolerance} --device {device.Info.Name} --threads 1"
            .Split(' ')).Timing;

    /// <summary>One column, on patches of so many nodes a side.</summary>
    private static Trial Fmm3dbie(double gap, int side, double accuracy, Func<double, double, double> error)
    {
        (int Body, Vector3D Center, Tile Tile)[] patches = [.. CubedSphere.Pair(gap, isGraded: true)];
        IEnumerable<string> nodes =
            from patch in patches
            let tile = patch.Tile
            from v in GaussRule.Of(side).Nodes
            from u in GaussRule.Of(side).Nodes
            let line = Peer.Line(patch.Center + tile.At(u, v), tile.Tangent(u, v, tile.U), tile.Tangent(u, v, tile.V))
            select $"{line} {1 - patch.Body}";
        double[] result = Peer.Fmm3dbie.Ask(nodes.Prepend($"{patches.Length} {side} {accuracy}"), 3);
        return new(accuracy, error(result[1], result[2]), result[0]);
    }

    /// <summary>FastCap2 on 192 × parts² flat triangles a sphere. They are uniform, since it stalls on the graded mesh.</summary>
    private static Trial Triangles(double gap, int parts, Func<double, double, double> error)
    {
        IEnumerable<(int, Vector3D[])> panels =
            from patch in CubedSphere.Pair(gap, isGraded: false)
            from tile in patch.Tile.Cut(parts)
            from side in new[] { 1, -1 }
            select (patch.Body, new[] { tile.At(-side, -side), tile.At(side, -side), tile.At(side, side) }
                .Select(corner => patch.Center + corner)
                .ToArray());
        (double[] row, double seconds) = FastCap.Solve(panels, bodies: 2, order: 2, residual: 1e-3);
        return new(1e-3, error(row[0], row[1]), seconds);
    }
}
