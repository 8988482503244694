using System.CommandLine;
using System.CommandLine.Parsing;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>Picks the cause out of the errors that one slip on the command line leads to, and adds its cure.</summary>
internal static class UsageErrors
{
    /// <exception cref="InvalidInputException">The command line does not parse.</exception>
    public static void ThrowIfAny(ParseResult parsed)
    {
        if ((MissingValue(parsed) ?? StrayWord(parsed) ?? FirstError(parsed)) is string message)
        {
            throw new InvalidInputException(message);
        }
    }

    /// <summary>The parser takes the next option for a value that was left out.</summary>
    private static string? MissingValue(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(given => given is { Implicit: false, Option: TextOption })
            .FirstOrDefault(given => given.Tokens.All(token => IsOption(token.Value))) is { Option: var option }
            ? $"{option.Name} has no value; write {option.Name} <{option.HelpName}>."
            : null;

    /// <summary>The parser takes an unknown option for the file name, if the command has one.</summary>
    private static string? StrayWord(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        if (arguments.Where(IsOption).Concat(parsed.UnmatchedTokens).FirstOrDefault() is not string word)
        {
            return null;
        }

        return word switch
        {
            ['-', not (>= '0' and <= '9'), ..] => UnknownOption(word.Split('=')[0], command),
            _ when command is RootCommand =>
                $"unknown command {Wording.Quote(word)}; {Wording.Suggest(word, CommandNames(command))}",
            _ => $"unexpected argument {Wording.Quote(word)}; write lists without spaces, quote paths, and {SeeHelp(command)}",
        };
    }

    private static string UnknownOption(string word, Command command) =>
        Wording.Nearest(word, [.. command.Options.Select(option => option.Name), "--help"]) switch
        {
            null => $"unknown option {Wording.Quote(word)}; {SeeHelp(command)}",
            string meant when meant == word => $"{word} stands before the command; put it after {command.Name}.",
            string meant => $"unknown option {Wording.Quote(word)}; did you mean {meant}?",
        };

    private static string? FirstError(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        return parsed.Errors is not [ParseError error, ..] ? null : error.SymbolResult switch
        {
            OptionResult { IdentifierTokenCount: > 1, Option: var option } => $"{option.Name} is given more than once; keep one.",
            OptionResult { Implicit: true, Option: var option } =>
                $"{option.Name} is missing; add {option.Name} <{option.HelpName}>.",
            ArgumentResult { Parent: CommandResult, Argument: var argument } =>
                $"<{argument.Name}> is missing; {SeeHelp(command)}",
            CommandResult { Command: RootCommand } =>
                $"give a command: {Wording.OneOf(CommandNames(command))}; {SeeHelp(command)}",
            _ => $"{error.Message.TrimEnd('.')}; {SeeHelp(command)}",
        };
    }

    private static bool IsOption(string word) => word.StartsWith("--", StringComparison.Ordinal);

    private static string[] CommandNames(Command root) => [.. root.Subcommands.Select(command => command.Name)];

    private static string SeeHelp(Command command) =>
        $"see {Tool.Name} {(command is RootCommand ? "" : command.Name + " ")}--help.";
}
