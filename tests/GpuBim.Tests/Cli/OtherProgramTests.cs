using System.Diagnostics;
using GpuBim.Tests.Files;

namespace GpuBim.Tests.Cli;

/// <summary>The tool as shells meet it.</summary>
public class OtherProgramTests
{
    private static readonly (string Line, string Offered)[] Completions =
    [
        ("gpubim s", "solve sweep"), ("gpubim pair --me", "--memory --method"), ("gpubim solve a --json --no", "--no-matrix"),
        ("gpubim pair --method re", "reflection1 reflection2"), ("gpubim completion z", "zsh"), ("gpubim pair --kappa -", ""),
    ];

    [NeedsFact("bash")]
    public void BashCompletes() => AssertCompletes(
        "bash",
        """source "$1"; COMP_WORDS=($2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _gpubim; echo "${COMPREPLY[@]}" """,
        "bash");

    [NeedsFact("fish")]
    public void FishCompletes() => AssertCompletes("fish", "source $argv[1]; complete -C $argv[2]");

    /// <summary>Outside its line editor, zsh has neither compdef nor compadd.</summary>
    [NeedsFact("zsh")]
    public void ZshCompletes() => AssertCompletes(
        "zsh",
        "compdef() {}; compadd() { shift; echo ${(M)@:#$PREFIX*} }; "
            + "source $1; words=(${=2}) CURRENT=$#words PREFIX=$words[-1]; _gpubim",
        "zsh");

    [Fact]
    public void AnUnknownShellIsRefused() => ToolRun.Of("completion csh").AssertFailed(2, "there is no script for \"csh\"");

    private static void AssertCompletes(string shell, string command, params string[] name)
    {
        using var script = new ScratchFile(ToolRun.Of($"completion {shell}").Succeeded().Output);
        Assert.All(Completions, each => Assert.Equal(
            each.Offered,
            string.Join(' ', Run(shell, ["-c", command, .. name, script.Path, each.Line]).Order(StringComparer.Ordinal))));
    }

    private static string[] Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Skipped visibly where a program is not on the path.</summary>
    private sealed class NeedsFactAttribute : FactAttribute
    {
        public NeedsFactAttribute(string program) => Skip =
            (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, program)))
                ? null
                : $"{program} is not installed";
    }
}
