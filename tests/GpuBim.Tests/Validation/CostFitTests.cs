using GpuBim.Cli.Output;
using GpuBim.Validation;

namespace GpuBim.Tests.Validation;

public class CostFitTests
{
    [Fact]
    public void OnlyScenesFarAboveLikeOnesAreFlagged()
    {
        // A tenth of the scenes are slow, which would pull a least-squares fit towards them.
        List<(SceneSize Size, double Seconds)> scenes = MadeUp(count: 100);
        int[] slow = [.. Enumerable.Range(0, 10).Select(k => 10 * k + 3)];
        foreach (int k in slow)
        {
            double factor = k < 50 ? 30 : 3000;
            scenes[k] = (scenes[k].Size, factor * scenes[k].Seconds);
        }

        double[] costs = CostFit.CostsOverFit(scenes)!;
        Assert.Equal(slow, Enumerable.Range(0, costs.Length).Where(k => costs[k] > CostFit.MaxCostOverFit));
        Assert.All(costs.Where((_, k) => !slow.Contains(k)), cost => Assert.InRange(cost, 0.3, 3));
    }

    [Fact]
    public void TooFewScenesAreNotCompared() => Assert.Null(CostFit.CostsOverFit(MadeUp(CostFit.MinScenes - 1)));

    /// <summary>All scenes have one size here, which leaves most terms of the fit undetermined.</summary>
    [Fact]
    public void AFlaggedSceneIsReportedAndStillPasses()
    {
        var scene = new Scene(new Conductor(new Sphere(1), charge: 1));
        var drawn = new RandomScene(scene, Tolerance: 1e-3, Matrices: false, "sphere", Gaps: [1]);
        Solution solution = Solver.Promise.Solve(scene, drawn.Tolerance);
        SceneReport Report(int index) => new(SceneCheck.Run(
            index,
            () => drawn,
            (_, _) => index == 0 ? throw new InvalidInputException("no.") : solution with { Seconds = index == 7 ? 20 : 1 }));

        IReadOnlyList<SceneReport> reports = SceneReport.WithCosts([.. Enumerable.Range(0, 31).Select(Report)]);
        SceneReport flagged = Assert.Single(reports, report => report.IsFlagged);
        Assert.Equal(7, flagged.Check.Index);
        Assert.True(flagged.Check.Passed);
        Assert.True(flagged.NeedsALook);

        using var output = new StringWriter();
        SceneReportTable.Write(reports, seed: 1, output);
        Assert.Contains("ok, costly", output.ToString());
        Assert.Contains("Scene 7 took 20 times as long as like scenes.", output.ToString());
        Assert.Contains("--method bim --tol 1.0e-3 --no-matrix", output.ToString());
    }

    /// <summary>Makes up scenes whose times follow a power law over several decades, to within a factor of 1.5.</summary>
    private static List<(SceneSize Size, double Seconds)> MadeUp(int count)
    {
        var random = new SplitMix(seed: 1, index: 0);
        List<(SceneSize, double)> scenes = [];
        while (scenes.Count < count)
        {
            int bodies = (int)random.LogUniform(2, 40);
            int withEdges = random.Integer(0, bodies);
            var size = new SceneSize(bodies, withEdges, random.Uniform(0, 20), random.Uniform(2, 7), random.Integer(1, 16));
            double seconds = 1e-3 * bodies * (1 + withEdges) * (1 + size.GapDecades) * Math.Pow(size.Digits, 3);
            scenes.Add((size, seconds * random.LogUniform(1 / 1.5, 1.5)));
        }

        return scenes;
    }
}
