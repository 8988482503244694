using System.Diagnostics;
using GpuBim.Files.Disks;
using GpuBim.Tests.Campaigns;
using GpuBim.Tests.Cli;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Tests.Files;

/// <summary>The tool runs with faulty_disk.c preloaded, which fails one system call of its real process.</summary>
public sealed class DiskFaultTests(DiskFaultTests.FaultyDisk disk) : IClassFixture<DiskFaultTests.FaultyDisk>
{
    /// <summary>These are Linux's EINTR, EINVAL and EDQUOT.</summary>
    private const int Interrupted = 4, Invalid = 22, OverQuota = 122;

    private const string Drafts = "*.gpubim-tmp", Journals = "*/records/*.txt";

    /// <summary>This is the one test that reaches the calls of macOS and Windows with an error.</summary>
    [Fact]
    public void TheSystemsErrorsAreThrown()
    {
        const int NeverOpened = 0x3FF_FFFC;
        using var file = new SafeFileHandle(NeverOpened, ownsHandle: false);
        Assert.Throws<IOException>(() => Disk.OfThisSystem.Sync(file));
        Assert.Throws<IOException>(() => Disk.OfThisSystem.Close(file));
    }

    [LinuxTheory]
    [Trait("Category", "Slow")]
    [InlineData("write")]
    [InlineData("fsync")]
    [InlineData("close")]
    public void AResultThatMayBeLostDoesNotReplaceAGoodOne(string call)
    {
        using var space = new Workspace();
        space.Sweep().Succeeded();
        File.WriteAllText(space.CsvPath, "the good result");
        string[] before = space.Snapshot();

        ToolRun run = disk.Run(["collect", space.Folder, "--no-plots"], call, Drafts, OverQuota);
        run.AssertFailed(1, "results.csv cannot be written (Disk quota exceeded)");
        Assert.Equal(before, space.Snapshot());
    }

    [LinuxTheory]
    [Trait("Category", "Slow")]
    [InlineData("write", Journals)]
    [InlineData("fsync", Journals)]
    [InlineData("close", Journals)]
    [InlineData("fsync", "*/records")]
    public void PointsThatMayBeLostAreNeitherReportedNorResumed(string call, string path)
    {
        using var space = new Workspace();
        ToolRun run = disk.Run(space.SweepArguments("--shard 0/2"), call, path, OverQuota);
        Assert.Equal(1, run.ExitCode);
        Assert.Empty(run.Output);
        Assert.Contains("0 of 8 points are safe", run.Error);
        Assert.Contains("cannot be written (Disk quota exceeded)", run.ErrorLines[^1]);
        Assert.Empty(space.RecordedPoints);

        Assert.Equal(0, space.Sweep("--json").Succeeded().Json.GetProperty("resumed").GetInt32());
    }

    [LinuxTheory]
    [Trait("Category", "Slow")]
    [InlineData(Drafts, Interrupted, 0)]
    [InlineData("*/out", Invalid, 0)]
    [InlineData("*/out", OverQuota, 1)]
    public void OnlyASyncThatMayHaveLostSomethingIsAnError(string path, int error, int exitCode)
    {
        using var space = new Workspace();
        space.Sweep().Succeeded();
        Assert.Equal(exitCode, disk.Run(["collect", space.Folder, "--no-plots"], "fsync", path, error).ExitCode);
    }

    [LinuxTheory]
    [Trait("Category", "Slow")]
    [InlineData("manifest.json")]
    [InlineData("results.csv")]
    public void AFileIsSyncedBeforeItsRenameAndItsFolderAfter(string name)
    {
        using var space = new Workspace();
        string log = space.File + ".log";
        disk.Run(space.SweepArguments(), new() { ["FAULT_LOG"] = log }).Succeeded();

        string[] calls = File.ReadAllLines(log);
        int rename = Array.IndexOf(calls, $"rename {Path.Combine(space.Folder, name)}");
        Assert.Matches(@"^fsync .*\.gpubim-tmp$", calls[rename - 1]);
        Assert.Equal($"fsync {space.Folder}", calls[rename + 1]);
        Assert.Equal($"fsync {Path.GetDirectoryName(space.Folder)}", calls[0]);
    }

    /// <summary>Compiles the library when it is first needed, and runs the tool with it.</summary>
    public sealed class FaultyDisk : IDisposable
    {
        private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-test-");

        private string Library => field ??= Compile();

        public void Dispose() => folder.Delete(recursive: true);

        internal ToolRun Run(string[] arguments, string call, string path, int error) =>
            Run(arguments, new() { ["FAULT_CALL"] = call, ["FAULT_PATH"] = path, ["FAULT_ERRNO"] = $"{error}" });

        internal ToolRun Run(string[] arguments, Dictionary<string, string> settings) =>
            ToolProcess.Run(arguments, new(settings) { ["LD_PRELOAD"] = Library });

        private string Compile()
        {
            string source = Path.Combine(AppContext.BaseDirectory, "Files", "faulty_disk.c");
            string library = Path.Combine(folder.FullName, "faulty_disk.so");
            var gcc = new ProcessStartInfo("gcc", ["-shared", "-fPIC", "-o", library, source, "-ldl"]);
            using var compiler = new ToolProcess(gcc);
            compiler.Finish().Succeeded();
            return library;
        }
    }

    private sealed class LinuxTheoryAttribute : TheoryAttribute
    {
        public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "the faulty disk needs Linux";
    }
}
