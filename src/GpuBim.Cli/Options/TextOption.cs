using System.CommandLine;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>
/// An option with a value, kept as text until the command reads it. System.CommandLine's own conversions follow the locale
/// and accept NaN, and would read 0,5 as 5.
/// </summary>
internal class TextOption : Option<string>
{
    public TextOption(string name, string valueName, string description, string? byDefault = null)
        : base(name)
    {
        HelpName = valueName;
        Description = description;
        if (byDefault is not null)
        {
            DefaultValueFactory = _ => byDefault;
        }
    }

    /// <summary>The words that a shell offers as its value. Without any, it offers files if the value is a path.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };

    /// <summary>The value of an option that is given, required or has a default.</summary>
    public string Text(ParseResult parsed) => parsed.GetRequiredValue(this).Trim();

    public double Number(ParseResult parsed) => NumberText.Parse(Text(parsed), Name);

    /// <summary>A whole number from <paramref name="min"/> up.</summary>
    public int Count(ParseResult parsed, int min = 1) =>
        Number(parsed) is <= int.MaxValue and double value && value >= min && double.IsInteger(value)
            ? (int)value
            : throw Refuse(parsed, $"give a whole number from {min} up.");

    /// <summary>The value of an enum that a word names, in any case.</summary>
    public T Choice<T>(string word)
        where T : struct, Enum
    {
        string[] names = EnumNames.All<T>();
        return names.Contains(word, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(word, ignoreCase: true)
            : throw new InvalidInputException($"{Name} has no value {Wording.Quote(word)}; {Wording.Suggest(word, names)}");
    }

    public InvalidInputException Refuse(ParseResult parsed, string cure) =>
        new($"{Name} is {Wording.Quote(Text(parsed))}; {cure}");
}
