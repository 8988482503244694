using System.CommandLine;
using System.Text.RegularExpressions;
using GpuBim.Campaigns;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>The options that send a sweep to Slurm.</summary>
internal sealed partial class SlurmOptionSet
{
    /// <summary>No <see cref="TextOption"/>, since its values start with dashes and it may be repeated.</summary>
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "options",
        Description = "Your own options for sbatch, in quotes, such as the partition, the GPUs and the time. May be repeated.",
    };

    public TextOption Shards { get; } = new("--slurm", "N", "Submit N shards to Slurm as a job array, and a collect after them.");

    public void AddTo(Command command)
    {
        command.Add(Shards);
        command.Add(sbatch);
    }

    /// <summary>The cluster to submit to, or null to run here.</summary>
    public Slurm? Read(ParseResult parsed) =>
        Shards.IsGiven(parsed) ? new(ThisTool()) { SbatchOptions = [.. (parsed.GetValue(sbatch) ?? []).SelectMany(Split)] }
        : parsed.GetResult(sbatch) is { Implicit: false }
            ? throw new InvalidInputException("--sbatch needs --slurm; add --slurm <N>.")
        : null;

    /// <summary>
    /// Options and their values as words for sbatch. No shell sees them, and a value may hold spaces without quotes.
    /// </summary>
    internal static IEnumerable<string> Split(string text)
    {
        Match match = SbatchOptions().Match(text);
        if (!match.Success)
        {
            throw new InvalidInputException(
                $"--sbatch is {Wording.Quote(text)}; give options, as in --sbatch \"--partition=gpu --time=60\".");
        }

        return match.Groups["name"].Captures.Zip(match.Groups["value"].Captures).SelectMany(IEnumerable<string> (option) =>
            (option.First.Value, option.Second.Value) switch
            {
                (string name, "") => [name],
                (['-', '-', ..] and string name, string value) => [$"{name}={value}"],
                (string name, string value) => [name, value],
            });
    }

    /// <summary>The tool runs either as its own executable or as an argument of dotnet.</summary>
    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, $"{Tool.Name}.dll")]
        : [Environment.ProcessPath!];

    [GeneratedRegex("""
        ^ \s* (?> (?<name> -[^\s=]+ )
            (?: (?: = | \s+(?![\s-]) ) (?: "(?<value>[^"]*)" | '(?<value>[^']*)' | (?<value>.*?) ) | (?<value>) )
            (?: \s+(?=-) | \s*$ ) )+ $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex SbatchOptions();
}
