using GpuBim.Cli.Options;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>However a campaign is run, results.csv has the bytes of an undisturbed run.</summary>
public class SurvivalTests
{
    /// <summary>Rings, surfaces, closed forms and failures.</summary>
    private const string Mixed = """
        { "task": "pair", "kappa": [2, 0.5], "psiDegrees": [0, 40], "separation": [0, 0.1, 0.2, 0.5, 1, 2],
          "charges": [[1, 1], [1, 2]], "methods": ["auto", "reflection2"], "tol": 1e-3 }
        """;

    private const int Points = 96, SomeFailed = 3;

    private static readonly Lazy<byte[]> Undisturbed = new(() =>
    {
        using var space = new Workspace(Mixed);
        Assert.Contains("96 points: 80 ok, 16 failed", space.Sweep("--threads 1").Output);
        return space.Csv;
    });

    [Fact]
    [Trait("Category", "Slow")]
    public void KilledAgainAndAgain()
    {
        using var space = new Workspace(Mixed);
        List<int> saved = [];
        foreach (int points in new[] { 0, 10, 32, 56 })
        {
            using var sweep = new ToolProcess(space.SweepArguments("--threads 2"));
            sweep.KillWhen(() => Directory.Exists(space.Folder) && space.RecordedPoints.Length >= points);
            saved.Add(space.RecordedPoints.Length);
        }

        Assert.Contains(saved, count => count is > 0 and < Points);
        Assert.Equal(saved[^1], space.Sweep("--json").Json.GetProperty("resumed").GetInt32());
        AssertFinishedOnce(space);
    }

    [Fact]
    public void InShards()
    {
        using var space = new Workspace(Mixed);
        Array.ForEach(["2/3", "0/3", "1/3"], shard => space.Sweep($"--shard {shard} --threads 3"));
        Assert.Equal((3, SomeFailed), (space.Journals.Length, space.Collect().ExitCode));
        AssertFinishedOnce(space);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ByTwoProcessesAtOnce()
    {
        using var space = new Workspace(Mixed);
        using ToolProcess first = new(space.SweepArguments()), second = new(space.SweepArguments());
        Assert.Equal((SomeFailed, SomeFailed), (first.Finish().ExitCode, second.Finish().ExitCode));
        Assert.Equal(Undisturbed.Value, space.Csv);
    }

    [ShellFact]
    public void AfterTheDiskFilledUp()
    {
        // A limit on the size of files cuts a write short as a full disk does. It would also cap the runtime's double mapping of
        // code.
        using var space = new Workspace(Mixed);
        using var sweep = new ToolProcess(
            space.SweepArguments(), "trap '' XFSZ; ulimit -f 4; export DOTNET_EnableWriteXorExecute=0");
        ToolRun run = sweep.Finish();
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("cannot be written", run.ErrorLines[^1]);
        Assert.InRange(space.RecordedPoints.Length, 1, Points - 1);

        Assert.Equal(SomeFailed, space.Sweep().ExitCode);
        AssertFinishedOnce(space);
    }

    [SlurmTheory]
    [InlineData("it's \"100%j\" of $HOME `id`; κ")]
    [InlineData(@"back\slash %a")]
    public void OnSlurm(string name)
    {
        // The cluster has no default partition, so no job is taken without the user's options.
        using var space = new Workspace(Mixed, name);
        using (var refused = new ToolProcess(space.SweepArguments("--slurm 2 --sbatch --partition=absent")))
        {
            refused.Finish().AssertFailed(2, "invalid partition");
        }

        using (var tooMany = new ToolProcess(space.SweepArguments("--slurm 1002 --sbatch --partition=main")))
        {
            tooMany.Finish().AssertFailed(2, "its MaxArraySize is 1001");
        }

        using var submit = new ToolProcess(
            [.. space.SweepArguments("--slurm 2%1 --json"), "--sbatch", "-p main --quiet --time=5 --comment=it's mine"]);
        Assert.Equal("0-1", submit.Finish().Succeeded().Json.GetProperty("shards").GetString());
        File.Delete(space.File);

        string logs = Path.Combine(space.Folder, "slurm");
        string Log(string job) => string.Concat(Directory.GetFiles(logs, job + "*.log").Select(File.ReadAllText));
        ToolProcess.WaitUntil(() => Log("collect").Contains("results.csv") || Log("collect").Contains("error:"));
        Assert.Contains("96 points: 80 ok, 16 failed", Log("collect"));
        Assert.Contains("shard 1/2", Log("sweep"));
        AssertFinishedOnce(space);
    }

    [SlurmTheory]
    [InlineData("it's a scene")]
    public void ASceneOnSlurmAndThenMoreValues(string name)
    {
        const string Campaign = """{ "task": "solve", "scene": "balls.json", "parameters": { "s": [-1, 1, 2] } }""";
        using Workspace space = new(Campaign, name), local = new(Campaign.Replace("2]", "2, 3]"));
        foreach (Workspace each in new[] { space, local })
        {
            File.WriteAllText(Path.Combine(Path.GetDirectoryName(each.File)!, "balls.json"), SceneCampaignTests.Balls);
        }

        Assert.Equal(SomeFailed, space.Sweep().ExitCode);
        File.Copy(local.File, space.File, overwrite: true);
        File.Delete(space.CsvPath);
        ToolProcess.Run(space.SweepArguments("--slurm 2 --sbatch --partition=main"), []).Succeeded();
        string logs = Path.Combine(space.Folder, "slurm");
        string Log() => string.Concat(Directory.GetFiles(logs, "collect*.log").Select(File.ReadAllText));
        ToolProcess.WaitUntil(() => Log().Contains("results.csv") || Log().Contains("error:"));

        Assert.Equal(SomeFailed, local.Sweep().ExitCode);
        Assert.Equal(local.Csv, space.Csv);
        Assert.Equal(4, space.RecordedPoints.Length);
    }

    [Theory]
    [InlineData("--partition=gpu  --gpus 1 -t 5 --exclusive", "--partition=gpu|--gpus=1|-t|5|--exclusive")]
    [InlineData("--comment=it's $HOME -pgpu", "--comment=it's $HOME|-pgpu")]
    [InlineData("--comment \"a -b\" -J 'my job' --nice=-5", "--comment=a -b|-J|my job|--nice=-5")]
    public void SbatchOptionsBecomeWords(string text, string words) => Assert.Equal(words.Split('|'), SlurmOptionSet.Split(text));

    private static void AssertFinishedOnce(Workspace space)
    {
        Assert.Equal(Undisturbed.Value, space.Csv);
        Assert.Equal(Enumerable.Range(0, Points), space.RecordedPoints.Order());
    }

    /// <summary>Runs only where .ci/slurm has started a cluster for it, so that it never submits to a real one.</summary>
    private sealed class SlurmTheoryAttribute : TheoryAttribute
    {
        public SlurmTheoryAttribute() =>
            Skip = Environment.GetEnvironmentVariable("GPUBIM_SLURM") == "1" ? null : "no test cluster is running; see .ci/slurm";
    }
}
