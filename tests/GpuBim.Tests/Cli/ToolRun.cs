using System.Text.Json;
using GpuBim.Cli;

namespace GpuBim.Tests.Cli;

/// <summary>What one run of the tool printed and returned.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    /// <summary>The output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public string[] ErrorLines => Error.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs the tool in this process. The command is split at its spaces; the paths that follow it are not.</summary>
    public static ToolRun Of(string command, params string[] paths) =>
        Of([.. Words(command), .. paths], default(CancellationToken));

    public static ToolRun Of(string[] arguments, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int code = Tool.Run(arguments, new(output, error, Cancellation: cancellation));
        return new(code, output.ToString(), error.ToString());
    }

    public static string[] Words(string command) => command.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts that the run printed one line of error and no result.</summary>
    public void AssertFailed(int exitCode, string expected)
    {
        string line = Assert.Single(ErrorLines);
        Assert.StartsWith("error: ", line);
        Assert.Contains(expected, line);
        Assert.Equal((exitCode, ""), (ExitCode, Output));
    }
}
