using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GpuBim.Benchmarks.Measuring;

/// <summary>Runs another program to its end, and times it.</summary>
internal static partial class Child
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    /// <summary>Its standard output, and the time of the whole process. Peers get one thread.</summary>
    public static (string Output, Timing Timing) Run(
        string program, string[] arguments, IEnumerable<string>? input = null, bool anyExitCode = false)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        (double before, long since) = (CpuOfChildren(), Stopwatch.GetTimestamp());
        using Process process = Start(start);
        (Task<string> output, Task<string> errors) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        Feed(process, input ?? []);
        if (!process.WaitForExit(Patience))
        {
            process.Kill();
            throw new BenchmarkException($"{program} did not end in {Patience.TotalMinutes} minutes; leave out its section.");
        }

        double cpu = OperatingSystem.IsWindows() ? process.TotalProcessorTime.TotalSeconds : CpuOfChildren() - before;
        return process.ExitCode == 0 || anyExitCode
            ? (output.Result, new(cpu, Stopwatch.GetElapsedTime(since).TotalSeconds))
            : throw new BenchmarkException(
                $"{program} exited with {process.ExitCode}: {errors.Result.Trim().ReplaceLineEndings(" ")}");
    }

    /// <summary>The same for an assembly that is built beside this one.</summary>
    public static (string Output, Timing Timing) RunAssembly(string file, params string[] arguments) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, file), .. arguments]);

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new BenchmarkException($"cannot start {start.FileName}: {error.Message}");
        }
    }

    private static void Feed(Process process, IEnumerable<string> lines)
    {
        try
        {
            using var input = new StreamWriter(process.StandardInput.BaseStream, bufferSize: 1 << 16) { NewLine = "\n" };
            foreach (string line in lines)
            {
                input.WriteLine(line);
            }
        }
        catch (IOException)
        {
            // It stopped reading; its exit code or its output tells why.
        }
    }

    /// <summary>Unix forgets a process once it has ended, and keeps only this total.</summary>
    private static unsafe double CpuOfChildren()
    {
        const int Children = -1, Fields = 18;
        long* usage = stackalloc long[Fields];
        return OperatingSystem.IsWindows() || GetUsage(Children, usage) != 0
            ? double.NaN
            : usage[0] + usage[2] + 1e-6 * ((int)usage[1] + (int)usage[3]);
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static unsafe partial int GetUsage(int who, long* usage);
}
