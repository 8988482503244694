using System.Diagnostics;
using System.Text;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>The tool in a process of its own, which is killed if it outlives the test.</summary>
internal sealed class ToolProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Process process;
    private readonly Task<string> output, error;

    /// <param name="arguments">The tool's arguments.</param>
    /// <param name="prelude">Commands for sh to run first, in the same process.</param>
    public ToolProcess(IEnumerable<string> arguments, string? prelude = null)
        : this(prelude is null
            ? new ProcessStartInfo(Host, [Assembly, .. arguments])
            : new("/bin/sh", ["-c", $"{prelude}; exec \"$@\"", "sh", Host, Assembly, .. arguments]))
    {
    }

    public ToolProcess(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.StandardOutputEncoding) = (true, Encoding.UTF8);
        (start.RedirectStandardError, start.StandardErrorEncoding) = (true, Encoding.UTF8);
        process = Process.Start(start)!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "gpubim.dll");

    /// <summary>Runs the tool to its end, with more variables in its environment.</summary>
    public static ToolRun Run(IEnumerable<string> arguments, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(Host, [Assembly, .. arguments]);
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        using var tool = new ToolProcess(start);
        return tool.Finish();
    }

    public static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Patience));

    /// <summary>Sends SIGKILL, or its like on Windows, once a condition holds.</summary>
    public void KillWhen(Func<bool> condition)
    {
        WaitUntil(() => process.HasExited || condition());
        process.Kill();
        process.WaitForExit();
    }

    public ToolRun Finish()
    {
        Assert.True(process.WaitForExit(Patience));
        return new(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
