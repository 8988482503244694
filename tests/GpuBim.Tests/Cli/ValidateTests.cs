using System.Text.Json;
using GpuBim.Cli;
using GpuBim.Cli.Commands;
using GpuBim.Cli.Options;
using GpuBim.Tests.Devices;
using GpuBim.Tests.Files;
using GpuBim.Validation;

namespace GpuBim.Tests.Cli;

/// <summary>Runs <c>validate</c> on random cases. Scenes 77 and 78 of seed 1 are two cheap pairs of ellipsoids.</summary>
public class ValidateTests
{
    [Theory]
    [InlineData("--random 1", 1, 1, 0)]
    [InlineData("--random 20", 20, 2, 0)]
    [InlineData("--random 21 --first 5", 21, 3, 5)]
    [InlineData("--random 20 --scenes 0", 20, 0, 0)]
    [InlineData("--scenes 7 --first 0", 0, 7, 0)]
    public void TheOptionsSetTheNumbersOfPairsAndScenes(string arguments, int pairs, int scenes, int first)
    {
        var command = new System.CommandLine.Command("any");
        var options = new RandomOptionSet();
        options.AddTo(command);
        Assert.Equal(new RandomCases(Seed: 1, pairs, scenes, first, Folder: null), options.Read(command.Parse(arguments)));
    }

    [Theory]
    [InlineData("--seed 2", "add --random or --scenes")]
    [InlineData("--first 2", "--first applies to random scenes")]
    [InlineData("--random 2 --scenes 0 --save out", "--save applies to random scenes")]
    [InlineData("--scenes 0", "nothing to test")]
    [InlineData("--scenes -1", "from 0 up")]
    [InlineData("--random 0", "from 1 up")]
    [InlineData("--scenes 2 --first 2147483647", "give a smaller number")]
    public void OptionsThatMakeNoSenseAreRefused(string arguments, string message) =>
        ToolRun.Of($"validate {arguments}").AssertFailed(2, message);

    [Fact]
    public void AFileIsRefusedAsTheFolder()
    {
        using var file = new ScratchFile("");
        ToolRun.Of("validate --scenes 1 --save", file.Path).AssertFailed(2, "give a folder");
    }

    /// <summary>The numbers are those that version 0.1.0 drew.</summary>
    [Fact]
    public void ASeedKeepsItsPairsAndGainsScenes()
    {
        JsonElement json = ToolRun.Of("validate --random 1 --first 78 --device cpu --json").Succeeded().Json;
        JsonElement pair = Assert.Single(json.GetProperty("pairs").EnumerateArray());
        Assert.Equal(3.408815647009553, pair.GetProperty("kappa").GetDouble(), 1e-14);
        Assert.Equal(0.0010682322607862007, pair.GetProperty("separation").GetDouble(), 1e-17);
        Assert.Equal(2.0304815569504827e-06, pair.GetProperty("tol").GetDouble(), 1e-19);
        Assert.Equal("[0, 1]", pair.GetProperty("charges").GetRawText());

        JsonElement scene = Assert.Single(json.GetProperty("scenes").EnumerateArray());
        Assert.Equal(78, scene.GetProperty("index").GetInt32());
        Assert.InRange(scene.GetProperty("errorOverTolerance").GetDouble(), 0, 1);
        Assert.True(scene.GetProperty("passed").GetBoolean());
        Assert.True(json.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public void ScenesThatPassGetARowAndAreNotSaved()
    {
        using var scratch = new ScratchFile("");
        string folder = scratch.Beside("saved");
        string output = ToolRun.Of("validate --scenes 2 --first 77 --device cpu --save", folder).Succeeded().Output;
        Assert.Matches(@"(?m)^77 +spheroid \+ sphere, on an axis, field .* ok\r?$", output);
        Assert.Matches(@"(?m)^78 .* ok\r?$", output);
        Assert.Contains("Seed 1: 2 of 2 scenes kept the promise.", output);
        Assert.DoesNotContain("pairs", output);
        Assert.Empty(Directory.GetFiles(folder));
    }

    [Fact]
    public void ARefusedSceneIsSavedAndSolvesAsReported()
    {
        using var scratch = new ScratchFile("");
        using var tooSmall = new WatchedDevice(new("gpu", "made up", memoryBytes: 1));
        using var output = new StringWriter();
        using var error = new StringWriter();
        var cases = new RandomCases(Seed: 1, Pairs: 0, Scenes: 2, FirstScene: 77, scratch.Beside("saved"));
        Assert.Equal(ExitCode.ToleranceNotMet, new PromiseRun(cases, tooSmall, new Terminal(output, error)).Run(asJson: true));
        Assert.Contains("2 of 2 scenes", error.ToString());

        JsonElement json = JsonElement.Parse(output.ToString());
        Assert.False(json.GetProperty("passed").GetBoolean());
        JsonElement scene = json.GetProperty("scenes")[1];
        Assert.StartsWith("the solve was refused", scene.GetProperty("failure").GetString());

        string options = scene.GetProperty("solveOptions").GetString()!;
        ToolRun repeated = ToolRun.Of($"solve {options} --device cpu --json", scene.GetProperty("file").GetString()!);
        RandomScene drawn = RandomScenes.Draw(seed: 1, index: 78);
        double energy = Solver.Promise.Solve(drawn.Scene, drawn.Tolerance).Energy;
        Assert.Equal(energy, repeated.Succeeded().Json.GetProperty("energy").GetDouble(), 1e-13);
    }
}
