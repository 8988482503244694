using System.Diagnostics;
using System.Text;

namespace GpuBim.Devices;

/// <summary>Collects what this thread traces until it is disposed of. ILGPU sends a compiler's errors nowhere else.</summary>
internal sealed class CompilerLog : TraceListener
{
    /// <summary>The first errors tell the cause, and the message must stay one readable line.</summary>
    private const int MaxLength = 400;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder written = new();

    public CompilerLog() => Trace.Listeners.Add(this);

    /// <summary>The log on one line; empty if there is none.</summary>
    public string Text
    {
        get
        {
            // CUDA's log arrives in a buffer of fixed size, and ends at its first zero.
            string log = written.ToString().Split('\0')[0];
            string[] words = log.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            string line = string.Join(' ', words);
            return line.Length > MaxLength ? $"{line[..MaxLength]}…" : line;
        }
    }

    public override void Write(string? message)
    {
        if (Environment.CurrentManagedThreadId == thread)
        {
            written.Append(message);
        }
    }

    public override void WriteLine(string? message) => Write($"{message}\n");

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
