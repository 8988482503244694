using System.Text.Json;
using GpuBim.Tests.Files;

namespace GpuBim.Tests.Cli;

/// <summary>Whole commands, from their arguments to their output and exit code.</summary>
public class SolveTests
{
    private const string Quick = "--tol 1e-4 --device cpu";

    /// <summary>The scenes; campaigns and tables have a second extension.</summary>
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(ToolRun.Example(""), "*.json").Select(path => Path.GetFileName(path))
            .Where(name => name.Count('.') == 1)];

    [Fact]
    public void PairMatchesTheReference()
    {
        ToolRun run = ToolRun.Of($"pair --kappa 4 --psi 45 --separation 1 --charges 1,2 --method bim --json {Quick}").Succeeded();
        AssertMatches("kappa 4, gamma 0.449, psi 45, s 1e0", run.Json);
        Assert.Equal(("bim", "cpu"), (run.Json.GetProperty("method").GetString(), run.Json.GetProperty("device").GetString()));
        Assert.InRange(run.Json.GetProperty("seconds").GetDouble(), 1e-4, 600);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void TheExampleOfTwoSpheresMatchesTheReference() => AssertMatches(
        "kappa 1, gamma 1, psi 0, s 1e-2",
        ToolRun.Of($"solve --json {Quick}", ToolRun.Example("two-spheres.json")).Succeeded().Json);

    [Fact]
    public void NegativeValuesParse()
    {
        JsonElement json = ToolRun.Of($"pair --psi -30 --charges -1,2 --separation 98 --json {Quick}").Succeeded().Json;

        // Two unit spheres this far apart attract as points do.
        double[] force = Numbers(json.GetProperty("forces")[0]);
        Assert.Equal([-1, 2], Numbers(json.GetProperty("charges")));
        Assert.Equal(-1e-4, force[0], 1e-7);
        Assert.Equal(Math.Sqrt(3) * 1e-4, force[2], 1e-7);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    [Trait("Category", "Slow")]
    public void EveryExampleSolves(string name) =>
        Assert.Contains("Capacitance", ToolRun.Of("solve --tol 1e-2 --device cpu", ToolRun.Example(name)).Succeeded().Output);

    [Fact]
    public void TheSurfaceChargeOfALoneSphereIsUniform()
    {
        using var file = new ScratchFile(
            """{ "bodies": [{ "shape": "sphere", "radius": 2, "center": [0, 0, 5], "charge": 3 }] }""");
        JsonElement json = ToolRun.Of($"solve --method bim --json --surface-charge {Quick}", file.Path).Succeeded().Json;
        JsonElement[] nodes = [.. json.GetProperty("surfaceCharge").EnumerateArray()];
        Assert.Equal(16 * Math.PI, nodes.Sum(node => node.GetProperty("area").GetDouble()), 0.05);
        Assert.All(nodes, node =>
        {
            Assert.Equal(0, node.GetProperty("body").GetInt32());
            Assert.Equal(3 / (16 * Math.PI), node.GetProperty("density").GetDouble(), 1e-3);
            Assert.Equal(5 + 2 * Numbers(node.GetProperty("normal"))[2], Numbers(node.GetProperty("position"))[2], 1e-12);
        });
    }

    [Fact]
    public void AutoGivesTheSurfaceChargeEvenWhereAClosedFormWouldDo() => Assert.NotEqual(
        0,
        ToolRun.Of($"pair --separation 10 --json --surface-charge {Quick}").Json.GetProperty("surfaceCharge").GetArrayLength());

    [Fact]
    public void AListOfMethodsGivesTheirResultsInItsOrder()
    {
        JsonElement json = ToolRun.Of($"pair --separation 10 --charges 1,2 --method bim,exact --json {Quick}").Succeeded().Json;
        JsonElement[] results = [.. json.GetProperty("results").EnumerateArray()];
        Assert.Equal(["bim", "exact"], results.Select(result => result.GetProperty("method").GetString()));
        Assert.All(results, result => AssertMatches("kappa 1, gamma 1, psi 0, s 1e1", result));
    }

    [Fact]
    public void AMethodThatDoesNotApplyExitsWith2() =>
        ToolRun.Of($"pair --kappa 4 --separation 1 --method bim,exact {Quick}").AssertFailed(2, "reflection2");

    [Fact]
    public void AToleranceThatIsNotMetExitsWith3AndStillPrints()
    {
        ToolRun run = ToolRun.Of($"pair --separation 1e-6 --charges 1,2 --method bim --solver picard --json {Quick}");
        Assert.Equal((3, false), (run.ExitCode, run.Json.GetProperty("converged").GetBoolean()));
        Assert.Contains("gmres", run.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(run.Json.GetProperty("warnings").EnumerateArray().Select(warning => $"warning: {warning}"), run.ErrorLines);
    }

    [Theory]
    [InlineData("--device cuda:99", "cuda")]
    [InlineData("--device opencl:99", "opencl")]
    [InlineData("--device cpu --memory 1KB", "memory")]
    public void WhatIsNotThereExitsWith4(string options, string expected) =>
        ToolRun.Of($"pair --separation 1 --method bim --json {options}").AssertFailed(4, expected);

    [Fact]
    public void AnUnknownDeviceIsBadInput() => ToolRun.Of("pair --separation 1 --device abacus").AssertFailed(2, "abacus");

    [Fact]
    public void AutoSaysWhyIfAndOnlyIfItFallsBack()
    {
        ToolRun run = ToolRun.Of("pair --separation 10 --method bim --tol 1e-3 --json").Succeeded();
        int notes = run.Json.GetProperty("device").GetString() == "cpu" ? 1 : 0;
        Assert.Equal(notes, run.ErrorLines.Length);
        Assert.All(run.ErrorLines, line => Assert.Matches("^note: .*cpu", line));
    }

    [Fact]
    public void CancellationStopsARunningSolveWith130()
    {
        using var interruption = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        ToolRun.Of(ToolRun.Words(ProcessTests.LongSolve), interruption.Token).AssertFailed(130, "interrupted");
    }

    [Fact]
    public void DevicesListsTheProcessor()
    {
        Assert.Matches(@"(?m)^cpu +\S.* GiB +yes\r?$", ToolRun.Of("devices").Succeeded().Output);
        JsonElement cpu = ToolRun.Of("devices --json").Succeeded().Json.GetProperty("devices").EnumerateArray()
            .Single(device => device.GetProperty("name").GetString() == "cpu");
        Assert.Equal(JsonValueKind.Null, cpu.GetProperty("problem").ValueKind);
    }

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private static void AssertMatches(string reference, JsonElement json)
    {
        Solution expected = ReferenceCase.Named(reference).Expected;
        ErrorEstimate error = expected.DifferenceFrom(ReferenceCase.SolutionOf(expected.Scene, json, Method.Bim));
        Assert.InRange(error.PotentialMatrix, 0, 1e-4);
        Assert.InRange(error.Forces, 0, 1e-2);
        Assert.Equal(expected.Energy, json.GetProperty("energy").GetDouble(), 1e-3);
    }
}
