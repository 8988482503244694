using System.CommandLine;
using System.Text.RegularExpressions;
using GpuBim.Campaigns.Clusters;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>The options that send a sweep to Slurm.</summary>
internal sealed partial class SlurmOptionSet
{
    /// <summary>No <see cref="TextOption"/>, since its values start with dashes and it may be repeated.</summary>
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "options",
        Description = "Your own options for sbatch, in quotes, such as partition, GPUs, cores and time. May be repeated.",
    };

    private readonly TextOption shards =
        new("--slurm", "N", "Submit N shards to Slurm as a job array, and a collect after them. N%M runs at most M at a time.");

    public void AddTo(Command command)
    {
        command.Add(shards);
        command.Add(sbatch);
    }

    /// <summary>The cluster to submit to, or null to run here.</summary>
    public Slurm? Read(ParseResult parsed)
    {
        if (!shards.IsGiven(parsed))
        {
            return parsed.Gives(sbatch.Name) ? throw new InvalidInputException("--sbatch needs --slurm; add --slurm <N>.") : null;
        }

        return new(ThisTool())
        {
            Options = new((parsed.GetValue(sbatch) ?? []).SelectMany(Split)),
            MaxRunning = Counts(parsed) is [_, int most] ? most : null,
        };
    }

    /// <summary>The number of shards.</summary>
    public int ShardCount(ParseResult parsed) => Counts(parsed)[0];

    /// <summary>
    /// Options and their values as words for sbatch. No shell sees them, and a value may hold spaces without quotes.
    /// </summary>
    internal static IEnumerable<string> Split(string text)
    {
        Match match = OptionsAndValues().Match(text);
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

    /// <summary>The one or two numbers of N or N%M, which is how sbatch writes a limit on the running tasks.</summary>
    private int[] Counts(ParseResult parsed)
    {
        const string Cure = "give a whole number from 1 up, or two as in 64%8 to run at most 8 shards at a time.";
        int Count(string text) =>
            NumberText.Parse(text, shards.Name) is >= 1 and <= int.MaxValue and double count && double.IsInteger(count)
                ? (int)count
                : throw shards.Refuse(parsed, Cure);
        return Array.ConvertAll(shards.Text(parsed).Split('%', count: 2), Count);
    }

    [GeneratedRegex("""
        ^ \s* (?> (?<name> -[^\s=]+ )
            (?: (?: = | \s+(?![\s-]) ) (?: "(?<value>[^"]*)" | '(?<value>[^']*)' | (?<value>.*?) ) | (?<value>) )
            (?: \s+(?=-) | \s*$ ) )+ $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex OptionsAndValues();
}
