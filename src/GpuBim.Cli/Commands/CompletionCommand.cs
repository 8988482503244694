using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Files;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim completion</c>: a script that holds all the words, so that pressing Tab starts no process.</summary>
internal sealed class CompletionCommand : ToolCommand
{
    private const string Files = "FILES";

    private static readonly (string Name, string Script, string Case)[] Shells =
    [
        ("bash", "gpubim.bash", "    '{0}') words='{1}' ;;"),
        ("zsh", "gpubim.zsh", "    '{0}') offered='{1}' ;;"),
        ("fish", "gpubim.fish", "        case '{0}'; echo '{1}'"),
        ("powershell", "gpubim.ps1", "        '{0}' = '{1}'"),
    ];

    private readonly Argument<string> shell = new("shell") { Description = "bash, zsh, fish or powershell." };

    public CompletionCommand()
        : base("completion", "Print the script that completes commands and options in a shell.") => Add(shell);

    public override IReadOnlyList<string> Examples => ["completion bash", "completion powershell"];

    private static string[] ShellNames => Array.ConvertAll(Shells, each => each.Name);

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string name = parsed.GetRequiredValue(shell);
        int index = Array.IndexOf(ShellNames, name.ToLowerInvariant().Replace("pwsh", "powershell"));
        if (index < 0)
        {
            throw new InvalidInputException($"there is no script for {Wording.Quote(name)}; {Wording.Suggest(name, ShellNames)}");
        }

        using var script = new StreamReader(typeof(Tool).Assembly.GetManifestResourceStream(Shells[index].Script)!);
        IEnumerable<string> cases = Offers(parsed.RootCommandResult.Command)
            .Select(offer => string.Format(null, Shells[index].Case, offer.Context, string.Join(' ', offer.Words)));
        terminal.Output.Write(script.ReadToEnd().Replace("# CASES", string.Join('\n', cases)));
        return ExitCode.Success;
    }

    /// <summary>
    /// What may follow in each context: "gpubim" at the start, "pair -" for an option, "pair --method" for its value, and "pair"
    /// for anything else. An option with a free value has no words, and FILES stands for the shell's own list of paths.
    /// </summary>
    private IEnumerable<(string Context, IEnumerable<string> Words)> Offers(Command root)
    {
        yield return (Tool.Name, [.. root.Subcommands.Select(command => command.Name), "--help", "--version"]);
        foreach (Command command in root.Subcommands)
        {
            Option[] options = [.. command.Options.Where(option => !option.Hidden)];
            string[] names = [.. options.Select(option => option.Name), "--help"];
            yield return ($"{command.Name} -", names);
            yield return (command.Name, command == this ? ShellNames : command.Arguments.Count > 0 ? [Files] : names);
            foreach (Option option in options.Where(option => option is not Flag))
            {
                bool isPath = option.HelpName?.ToLowerInvariant() is "file" or "dir";
                yield return ($"{command.Name} {option.Name}", isPath ? [Files] : (option as TextOption)?.Words ?? []);
            }
        }
    }
}
