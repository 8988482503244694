using System.CommandLine;
using GpuBim.Cli;
using GpuBim.Cli.Commands;
using GpuBim.Cli.Options;
using GpuBim.Tests.Files;

namespace GpuBim.Tests.Cli;

/// <summary>Help, the reading of options, and the refusal of bad input.</summary>
public class UsageTests
{
    [Theory]
    [InlineData("", "give a command: pair, solve")]
    [InlineData("slove", "unknown command \"slove\"; did you mean \"solve\"?")]
    [InlineData("--json pair --separation 1", "--json stands before the command")]
    [InlineData("pair", "--separation is missing")]
    [InlineData("pair --separation", "--separation has no value")]
    [InlineData("pair --separation --json", "--separation has no value")]
    [InlineData("pair --separation 1 --kapa 4", "unknown option \"--kapa\"; did you mean --kappa?")]
    [InlineData("pair --separation 1 --tolerance=1e-3", "did you mean --tol?")]
    [InlineData("pair --separation 1 --psi 1 --psi 2", "--psi is given more than once")]
    [InlineData("pair --separation 0,5", "--separation is \"0,5\", which has a decimal comma")]
    [InlineData("pair --separation NaN", "--separation is \"NaN\", which is not finite")]
    [InlineData("pair --separation 0", "the spheroid and the sphere touch")]
    [InlineData("pair --separation -0.25", "the spheroid and the sphere overlap, by a depth of 0.25")]
    [InlineData("pair --separation 1 --kappa 0", "kappa is 0; give a positive")]
    [InlineData("pair --separation 1 --gamma -1", "gamma is -1; give a positive")]
    [InlineData("pair --separation 1 --gamma 0,5", "decimal comma")]
    [InlineData("pair --separation 1 --gamma equal", "give a finite number, or equal-area")]
    [InlineData("pair --separation 1 --charges 1", "give two numbers")]
    [InlineData("pair --separation 1 --charges 1, 2", "unexpected argument \"2\"; write lists without spaces")]
    [InlineData("pair --separation 1 --charges 0,5,1", "decimal comma")]
    [InlineData("pair --separation 1 --charges 1,nan", "the second of --charges is \"nan\", which is not finite")]
    [InlineData("pair --separation 1 --tol 1", "the tolerance is 1; give one from")]
    [InlineData("pair --separation 1 --method bim,exakt", "--method has no value \"exakt\"; did you mean \"exact\"?")]
    [InlineData("pair --separation 1 --method 1", "--method has no value \"1\"; use auto, bim,")]
    [InlineData("pair --separation 1 --precision single", "use auto, double or mixed")]
    [InlineData("pair --separation 1 --solver lu", "use gmres or picard")]
    [InlineData("pair --separation 1 --threads 1.5", "--threads is \"1.5\"; give a whole number")]
    [InlineData("pair --separation 1 --memory 4,5GB", "decimal comma")]
    [InlineData("pair --separation 1 --memory 4XB", "--memory is \"4XB\"; give a positive size")]
    [InlineData("pair --separation 1 --memory -4GB", "give a positive size")]
    [InlineData("pair --separation 1 --surface-charge", "add --json")]
    [InlineData("pair --separation 1\n2", "--separation is \"1\\n2\"")]
    [InlineData("solve", "<scene.json> is missing")]
    [InlineData("solve --jsno a.json", "did you mean --json?")]
    [InlineData("solve a.json b.json", "unexpected argument \"b.json\"")]
    [InlineData("solve --json @absent.json", "@absent.json: there is no such file")]
    public void ABadCommandLineGetsOneLineAndExitCode2(string command, string expected) =>
        ToolRun.Of(command).AssertFailed(2, expected);

    [Theory]
    [InlineData(
        """{ "name": "b", "shape": "sphere", "radius": 1, "center": [1.5, 0, 0] }""", "(\"b\") overlap by a depth of 0.5")]
    [InlineData("""{ "name": "b", "shape": "sphere", "radius": 1, "center": [2, 0, 0] }""", "(\"a\") and body 2 (\"b\") touch")]
    [InlineData("""{ "shape": "sphere", "radius": -1 }""", "scene.json, line 2, body 2: \"radius\" is -1")]
    [InlineData("""{ "shape": "sphere", "radius": Infinity }""", "not finite")]
    [InlineData("""{ "shape": "spheroid", "a": 1, "kappa": 2, "axis": [0, 0, 0] }""", "no direction")]
    [InlineData("""{ "shape": "sphere", "radius": 1, "colour": "red" }""", "unknown key \"colour\"")]
    [InlineData("""{ "shape": "sphere" "radius": 1 }""", "scene.json, line 2, column 21")]
    public void ABadSceneGetsOneLineAndExitCode2(string second, string expected)
    {
        using var file = new ScratchFile(
            $"{{ \"bodies\": [{{ \"name\": \"a\", \"shape\": \"sphere\", \"radius\": 1 }},\n{second}] }}");
        ToolRun.Of("solve --json", file.Path).AssertFailed(2, expected);
    }

    [Theory]
    [InlineData("4GiB", 4_294_967_296)]
    [InlineData("500MB", 500_000_000)]
    [InlineData("1.5 gb", 1_500_000_000)]
    [InlineData("2G", 2_147_483_648)]
    [InlineData("1e6", 1_000_000)]
    public void MemoryIsReadInItsUnit(string text, long bytes) => Assert.Equal(bytes, ReadOptions("--memory", text).MemoryLimit);

    [Fact]
    public void SolverOptionsReachTheLibrary()
    {
        Assert.Equal(new SolverOptions(), ReadOptions());
        Assert.Equal(
            new SolverOptions { Tolerance = 1e-5, LinearSolver = LinearSolver.Picard, CrossCheck = true },
            ReadOptions("--cross-check", "--solver", "Picard", "--tol", "1e-5"));
    }

    [Fact]
    public void EveryCommandHasHelpWithExamplesThatParse()
    {
        RootCommand root = Tool.CreateRoot();
        string overview = ToolRun.Of("--help").Succeeded().Output;
        Assert.All(root.Subcommands.Cast<ToolCommand>(), command =>
        {
            string help = ToolRun.Of($"{command.Name} --help").Succeeded().Output;
            Assert.Contains($"gpubim {command.Examples[0]}", overview);
            Assert.All(command.Options, option => Assert.Contains(option.Name, help));
            Assert.All(command.Examples, example =>
            {
                Assert.Contains($"gpubim {example}", help);
                Assert.Empty(root.Parse(example).Errors);
            });
        });
    }

    private static SolverOptions ReadOptions(params string[] arguments)
    {
        (var command, var options) = (new Command("any"), new SolverOptionSet(defaultTolerance: null));
        options.AddTo(command);
        return options.Read(command.Parse(arguments));
    }
}
