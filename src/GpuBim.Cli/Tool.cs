using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using GpuBim.Cli.Commands;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into one line and an exit code.</summary>
internal static class Tool
{
    public const string Name = "gpubim";

    /// <summary>Both are off so that a value such as -30 or a file named @scene.json is taken as it stands.</summary>
    public static readonly ParserConfiguration Parsing = new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null };

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            try
            {
                return (int)Dispatch(Parse(arguments), terminal);
            }
            finally
            {
                terminal.Devices.Close();
            }
        }
        catch (Exception error)
        {
            return (int)Report(error, terminal);
        }
    }

    public static ParseResult Parse(IReadOnlyList<string> arguments) => CreateRoot().Parse(arguments, Parsing);

    public static RootCommand CreateRoot() =>
        new("Potential matrix, forces and torques of charged conductors, down to near contact.")
        {
            HelpName = Name,
            Subcommands =
            {
                new PairCommand(), new SolveCommand(), new InspectCommand(), new DeltaCommand(), new DevicesCommand(),
                new ValidateCommand(), new BenchmarkCommand(), new SweepCommand(), new CollectCommand(), new TabulateCommand(),
                new FiguresCommand(), new CompletionCommand(),
            },
        };

    /// <summary>Runs the command that a command line names, unless the line does not parse.</summary>
    public static ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        UsageErrors.ThrowIfAny(parsed);
        return ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal);
    }

    public static ExitCode Report(Exception error, Terminal terminal)
    {
        (ExitCode code, string message) = Diagnose(error);
        return terminal.Fail(code, message);
    }

    /// <summary>Returns the exit code and the message for whatever went wrong.</summary>
    public static (ExitCode Code, string Message) Diagnose(Exception error) => error switch
    {
        AggregateException { InnerException: Exception first } => Diagnose(first),
        InvalidInputException => (ExitCode.BadInput, error.Message),
        DeviceException => (ExitCode.Unavailable, error.Message),
        OutOfMemoryException => (ExitCode.Unavailable, "the memory ran out; loosen --tol, or free some memory."),
        OperationCanceledException => (ExitCode.Interrupted, "interrupted."),
        IOException or UnauthorizedAccessException => (ExitCode.Failure, error.Message),
        _ => (ExitCode.Failure, DescribeBug(error)),
    };

    private static ExitCode Dispatch(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Action is HelpAction help)
        {
            HelpPage.Write(help, parsed, terminal.Output);
            return ExitCode.Success;
        }

        // System.CommandLine answers --version and the directive for shell completion itself.
        if (parsed.Action is not (null or ParseErrorAction))
        {
            return (ExitCode)parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error });
        }

        return Execute(parsed, terminal);
    }

    private static string DescribeBug(Exception error)
    {
        if (Environment.GetEnvironmentVariable("GPUBIM_TRACE") == "1")
        {
            Console.Error.WriteLine(error);
        }

        return $"this is a bug in {Name} ({error.GetType().Name}: {error.Message}); report it as printed with GPUBIM_TRACE=1.";
    }
}
