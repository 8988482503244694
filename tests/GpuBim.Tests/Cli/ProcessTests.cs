using System.Diagnostics;
using System.Globalization;

namespace GpuBim.Tests.Cli;

/// <summary>What only a process of its own can show.</summary>
public class ProcessTests
{
    /// <summary>Runs for far longer than any test waits before interrupting it.</summary>
    internal const string LongSolve =
        "pair --kappa 20 --psi 45 --separation 1e-8 --method bim --tol 1e-13 --device cpu --threads 1";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void TheVersionIsTheTools() => Assert.StartsWith(
        typeof(Scene).Assembly.GetName().Version!.ToString(3), Run("--version", AppContext.BaseDirectory).Succeeded().Output);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("x,y,z,r\n", "0,0,0,1\n", "", "line 16386: there are more bodies than the 16384 that 128 MiB of memory hold")]
    [InlineData("{ \"bodies\": [", "[0, 0, 0, 0, 0, 0, 0], ", "] }", "there are more values than the 262144 that memory holds")]
    public void MoreThanMemoryHoldsIsRefused(string start, string row, string end, string expected)
    {
        using var file = new Files.ScratchFile(start + string.Concat(Enumerable.Repeat(row, 40_000)) + end);
        Run($"inspect {file.Path}", AppContext.BaseDirectory, mebibytes: 128).AssertFailed(2, expected);
    }

    [Fact]
    public void JsonNeedsNoSpectreConsole()
    {
        DirectoryInfo copy = Directory.CreateTempSubdirectory("gpubim-test-");
        try
        {
            // Without gpubim.deps.json the runtime looks for an assembly only when the code needs it.
            foreach (FileInfo file in new DirectoryInfo(AppContext.BaseDirectory).EnumerateFiles().Where(IsNeededForJson))
            {
                file.CopyTo(Path.Combine(copy.FullName, file.Name));
            }

            const string Command = "pair --separation 10 --tol 1e-3 --device cpu";
            ToolRun run = Run($"{Command} --json", copy.FullName).Succeeded();
            Assert.Equal((true, ""), (run.Json.GetProperty("converged").GetBoolean(), run.Error));
            Assert.Contains("Spectre", Run(Command, copy.FullName).Error);
        }
        finally
        {
            copy.Delete(recursive: true);
        }

        static bool IsNeededForJson(FileInfo file) =>
            file.Name == "gpubim.runtimeconfig.json" || (file.Extension == ".dll" && !file.Name.Contains("Spectre"));
    }

    [SignalFact]
    public void CtrlCEndsASolveWith130() => Run(LongSolve, AppContext.BaseDirectory, meanwhile: process =>
    {
        // Processor time shows that start-up is over, however busy the machine is.
        Assert.True(SpinWait.SpinUntil(() => process.HasExited || process.TotalProcessorTime.TotalSeconds > 1, Patience));
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -INT {process.Id}"]);
    }).AssertFailed(130, "interrupted");

    private static ToolRun Run(string command, string folder, Action<Process>? meanwhile = null, int? mebibytes = null)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(folder, "gpubim.dll"), .. ToolRun.Words(command)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (mebibytes is not null)
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{mebibytes << 20:X}";
        }

        using Process process = Process.Start(start)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            meanwhile?.Invoke(process);
            Assert.True(process.WaitForExit(Patience));
            return new(process.ExitCode, output.Result, error.Result);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>A test that sends SIGINT to a child.</summary>
    private sealed class SignalFactAttribute : FactAttribute
    {
        public SignalFactAttribute() =>
            Skip = OperatingSystem.IsWindows() ? "Windows cannot send Ctrl-C to one process."
                : OperatingSystem.IsLinux() && IgnoresInterrupts() ? "The children of a background job ignore SIGINT."
                : null;

        private static bool IgnoresInterrupts()
        {
            string mask = File.ReadLines("/proc/self/status")
                .Single(line => line.StartsWith("SigIgn:", StringComparison.Ordinal));
            return (int.Parse(mask[^1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture) & 2) != 0;
        }
    }
}
