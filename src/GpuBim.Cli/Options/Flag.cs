using System.CommandLine;

namespace GpuBim.Cli.Options;

/// <summary>An option that takes no value, and so never swallows the word after it.</summary>
internal sealed class Flag : Option<bool>
{
    public Flag(string name, string description)
        : base(name)
    {
        Description = description;
        Arity = ArgumentArity.Zero;
    }

    public static Flag Json() => new("--json", "Print one JSON object instead of a table.");
}
