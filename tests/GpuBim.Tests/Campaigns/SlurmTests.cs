using System.Runtime.Versioning;
using System.Text.Json;
using GpuBim.Campaigns.Clusters;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>What the tool asks of Slurm where one real node cannot show it. Scripts answer as sbatch's manual says.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class SlurmTests : IDisposable
{
    /// <summary>Of several clusters it takes the last, and it prints nothing if it is told to be quiet.</summary>
    private const string Sbatch = """
        echo "$SBATCH_ARRAY_INX $*" >> "$CALLS"
        for word; do
          case $word in
            --clusters=*) cluster=";${word##*[=,]}" ;;
            --quiet | -Q) exit 0 ;;
          esac
        done
        echo "41$cluster"
        """;

    private const string Scontrol = """
        case $1 in
          --clusters=small) printf 'MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=3\n' ;;
          *) printf 'MaxArraySize            = 8\nSchedulerParameters     = (null)\n' ;;
        esac
        """;

    private readonly Workspace space = new();

    private string CallsPath => space.File + ".calls";

    /// <summary>The words of each call of sbatch.</summary>
    private string[][] Calls => [.. File.ReadLines(CallsPath).Select(ToolRun.Words)];

    [Theory]
    [InlineData("--quiet -p gpu", "-p gpu")]
    [InlineData("-Q --qui --qos=high", "--qos=high")]
    [InlineData("-HQ -QO -JQ -Qp gpu", "-H -O -JQ -p gpu")]
    public void QuietIsDropped(string given, string kept) =>
        Assert.Equal(ToolRun.Words(kept), new SbatchOptions(ToolRun.Words(given)).Words);

    [Theory]
    [InlineData("--gpus=1", true)]
    [InlineData("-G 1 --constraint=a100", true)]
    [InlineData("--gres=gpu:a100:1", true)]
    [InlineData("--gres=scratch:10G", false)]
    [InlineData("--gpus=1 -c 8", false)]
    [InlineData("--gpus-per-node=1 --cpus-per-gpu=8", false)]
    [InlineData("--gpus=1 --exclusive", false)]
    public void AGpuWithoutCoresIsNoticed(string given, bool expected) =>
        Assert.Equal(expected, new SbatchOptions(ToolRun.Words(given)).LeavesGpuOneCore);

    [Theory]
    [InlineData("-M east", "east")]
    [InlineData("-Meast --clusters=west", "west")]
    [InlineData("--cluster-constraint=big", null)]
    public void TheLastClustersCount(string given, string? expected) =>
        Assert.Equal(expected, new SbatchOptions(ToolRun.Words(given)).Clusters);

    [ShellFact]
    [Trait("Category", "Slow")]
    public void CollectWaitsOnTheClusterThatTookTheArray()
    {
        JsonElement jobs = Submit("--slurm 4%2 --json", "--clusters=east,west --quiet").Succeeded().Json;
        Assert.Equal("41", jobs.GetProperty("arrayJob").GetString());
        Assert.Equal("west", jobs.GetProperty("cluster").GetString());
        Assert.Contains("--array=0-3%2", Calls[0]);
        Assert.Contains("--dependency=afterany:41", Calls[1]);
        Assert.Equal("--clusters=west", Calls[1].Last(word => word.StartsWith("--clusters", StringComparison.Ordinal)));
        Assert.DoesNotContain("1-9", Calls[1]);
    }

    [ShellFact]
    [Trait("Category", "Slow")]
    public void AnArrayBeyondTheClustersLimitIsRefusedBeforeAnythingIsSubmitted()
    {
        Submit("--slurm 9", "--time=5").AssertFailed(2, "(its MaxArraySize is 8); use --slurm 8 or fewer");
        Submit("--slurm 4", "-M small").AssertFailed(2, "(its max_array_tasks is 3); use --slurm 3 or fewer");
        Assert.False(File.Exists(CallsPath));
        Submit("--slurm 8", "--time=5").Succeeded();
    }

    [ShellFact]
    [Trait("Category", "Slow")]
    public void CoresAreAskedForOnce()
    {
        Assert.Contains("add --cpus-per-task=8", Submit("--slurm 2", "--gpus=1").Succeeded().Error);
        Assert.Empty(Submit("--slurm 2 --threads 6", "--gpus=1").Succeeded().Error);
        Assert.Contains("--cpus-per-task=6", Calls[^2]);
        Submit("--slurm 2 --threads 6", "--gpus=1 --cpus-per-gpu=6").Succeeded();
        Assert.DoesNotContain("--cpus-per-task=6", Calls[^2]);
    }

    public void Dispose() => space.Dispose();

    private ToolRun Submit(string options, string forSbatch)
    {
        string programs = Directory.CreateDirectory(space.File + ".bin").FullName;
        foreach ((string name, string script) in new[] { ("sbatch", Sbatch), ("scontrol", Scontrol) })
        {
            string path = Path.Combine(programs, name);
            File.WriteAllText(path, $"#!/bin/sh\n{script}\n");
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        Dictionary<string, string> environment = new()
        {
            ["PATH"] = $"{programs}:{Environment.GetEnvironmentVariable("PATH")}",
            ["CALLS"] = CallsPath,
            ["SBATCH_ARRAY_INX"] = "1-9",
        };
        return ToolProcess.Run([.. space.SweepArguments(options), "--sbatch", forSbatch], environment);
    }
}
