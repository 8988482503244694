using System.Text.Encodings.Web;
using System.Text.Json;
using GpuBim.Cli.Output;
using GpuBim.Files;

namespace GpuBim.Cli.Fronts;

/// <summary>What C and Python get back from a call.</summary>
/// <param name="Code">The tool's exit code.</param>
/// <param name="Json">The result, or { "error": message } if there is none.</param>
internal sealed record Reply(ExitCode Code, string Json)
{
    /// <summary>Does some work that prints JSON, and turns whatever it throws into the tool's message and exit code.</summary>
    public static Reply Of(Func<TextWriter, ExitCode> work)
    {
        using var output = new StringWriter();
        try
        {
            ExitCode code = work(output);
            return new(code, output.ToString());
        }
        catch (Exception error)
        {
            (ExitCode code, string message) = Tool.Diagnose(error);
            output.GetStringBuilder().Clear();

            // A program in C prints this text as it is, so its quotes and letters stay readable.
            var text = JsonEncodedText.Encode(Wording.Printable(message), JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
            JsonOutput.WriteObject(output, writer => writer.WriteString("error", text));
            return new(code, output.ToString());
        }
    }
}
