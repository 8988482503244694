namespace GpuBim.Files;

/// <summary>Where something stands in the input; every error about a file starts with one.</summary>
/// <param name="File">The path as the user gave it, or null for text that came from no file.</param>
/// <param name="Line">The line, from 1; 0 for the whole file.</param>
/// <param name="Detail">What narrows it down, such as a column or a body.</param>
internal sealed record Place(string? File, int Line = 0, string? Detail = null)
{
    public InvalidInputException Error(string message, Exception? cause = null)
    {
        string?[] parts = [File, Line > 0 ? $"line {Line}" : null, Detail];
        string place = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
        return new(Wording.Printable(place.Length > 0 ? $"{place}: {message}" : message), cause);
    }

    /// <summary>Returns the line or lines of this place and another, as for two bodies that overlap.</summary>
    public Place And(Place other) =>
        File != other.File ? new(File, Line, $"and {other.File}, line {other.Line}")
        : Line == other.Line ? new(File, Line)
        : new(File, Detail: $"lines {Line} and {other.Line}");

    /// <summary>Runs a constructor or a check that knows nothing of files, and adds this place to its refusal.</summary>
    public T Check<T>(Func<T> create)
    {
        try
        {
            return create();
        }
        catch (InvalidInputException error)
        {
            throw Error(error.Message, error);
        }
    }
}
