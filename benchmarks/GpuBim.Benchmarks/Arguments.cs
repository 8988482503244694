namespace GpuBim.Benchmarks;

/// <summary>A command line, from which the options are taken out one by one.</summary>
internal sealed class Arguments(IEnumerable<string> given)
{
    private readonly List<string> words = [.. given];

    /// <summary>The words that have not been taken.</summary>
    public IReadOnlyList<string> Rest => words;

    public bool TakeFlag(string name) => words.Remove(name);

    /// <summary>Returns the value of an option, or null if it is not given.</summary>
    public string? Take(string name)
    {
        int at = words.IndexOf(name);
        if (at < 0 || at + 1 == words.Count)
        {
            return null;
        }

        string value = words[at + 1];
        words.RemoveRange(at, 2);
        return value;
    }

    public string? TakeChoice(string name, params string[] choices)
    {
        string? value = Take(name);
        return value is null || choices.Contains(value)
            ? value
            : throw new InvalidInputException($"{name} is \"{value}\"; give {string.Join(" or ", choices)}.");
    }
}
