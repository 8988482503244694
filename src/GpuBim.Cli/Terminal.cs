using GpuBim.Cli.Output;
using GpuBim.Files;

namespace GpuBim.Cli;

/// <summary>All that a command knows of its process, so that tests can run one with writers of their own.</summary>
/// <param name="Output">Takes results and nothing else.</param>
/// <param name="Error">Takes progress, notes, warnings and errors.</param>
/// <param name="Columns">The width of the screen that <paramref name="Error"/> goes to; 0 if it goes to a file or a pipe.</param>
/// <param name="Cancellation">Signals Ctrl-C.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, int Columns = 0, CancellationToken Cancellation = default)
{
    public OpenDevices Devices { get; init; } = new();

    /// <summary>Takes the kind and the text of each note and warning, if they are not to be printed.</summary>
    public Action<string, string>? Tell { get; init; }

    public void Note(string message) => Say("note", message);

    /// <summary>Makes a note that starts by erasing any line of progress.</summary>
    public void NoteOverProgress(string message)
    {
        Error.Write(Columns > 0 && Tell is null ? $"\r{new string(' ', Columns - 1)}\r" : "");
        Note(message);
    }

    public void Warn(string message) => Say("warning", message);

    public ExitCode Fail(ExitCode code, string message)
    {
        Say("error", message);
        return code;
    }

    /// <summary>A line that shows how far some work has got until it is disposed of; null if nobody would see it.</summary>
    public ProgressLine? ShowProgress(string title) => Columns > 0 ? new(Error, Columns, title) : null;

    private void Say(string kind, string message)
    {
        if (Tell is null)
        {
            Error.WriteLine($"{kind}: {Wording.Printable(message)}");
        }
        else
        {
            Tell(kind, Wording.Printable(message));
        }
    }
}
