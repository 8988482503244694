using System.Text.Json;
using System.Text.RegularExpressions;
using GpuBim.Cli;
using GpuBim.Cli.Output;

namespace GpuBim.Tests.Cli;

/// <summary>The printing of results, on made-up solutions whose every digit is known.</summary>
public class OutputTests
{
    [Theory]
    [InlineData(1.23456789012, 2, 1e-6, "1.234568")]
    [InlineData(-0.00123456789, 2, 1e-6, "-0.001235")]
    [InlineData(-4e-7, 2, 1e-6, "0")]
    [InlineData(1.23456789, 4, 1e-3, "1.235")]
    [InlineData(3e-6, 8, 1e-6, "0")]
    [InlineData(1.23456789, 1, 0.5, "1.235")]
    [InlineData(1.0 / 3, 1, 0, "0.33333333333333")]
    [InlineData(1.23456789e-20, 2e-20, 1e-4, "1.2346e-20")]
    [InlineData(-9.99996e12, 1e13, 1e-4, "-1.0000e13")]
    [InlineData(3e-24, 2e-20, 1e-4, "3e-24")]
    [InlineData(0, 0, 1e-8, "0")]
    [InlineData(1.23456789, 1, double.NaN, "1.235")]
    public void ANumberKeepsTheDigitsThatItsErrorSupports(double value, double scale, double error, string expected) =>
        Assert.Equal(expected, new Digits(scale, error).Format(value));

    [Fact]
    public void TheTableRoundsEachQuantityOnItsOwnScale()
    {
        string table = Squeezed(SolutionTable.Render(new(Made() with { ErrorEstimate = new(1e-7, 1e-4) }, 0.5)));
        Assert.Contains("1.0e-7 in Φ, 1.0e-4 in forces", table);
        Assert.Contains("Potential matrix Φ 1 2 1 a 1.0000000 0.3333333 2 0.3333333 1.0000000", table);
        Assert.Contains("Capacitance matrix C 1 2 1 a 1.1250000 -0.3750000", table);
        Assert.Contains("potential V 1 a 1 2.0000000 2 3 3.3333333", table);
        Assert.Contains("Force x y z 1 a -14.286 0 0 2 14.286 0 0", table);
        Assert.Contains("Torque x y z 1 a 0 0.300 0", table);
        Assert.Contains("Energy 6.000000 ", table);
        Assert.Contains("4πε₀ = 1", table);
        Assert.Contains("Maxwell", table);
    }

    /// <summary>Φ is nearly singular across a flat gap, and an error that went through it would leave C two digits.</summary>
    [Fact]
    public void ACapacitanceThatTheEstimateCoversKeepsItsDigits()
    {
        var cube = new Box(1, 1, 1);
        var scene = new Scene(new Conductor(cube, potential: 1), new Conductor(cube, new(0, 0, 1.001), potential: 0));
        var c = new SymmetricMatrix(2, (i, j) => i == j ? 80.4567 : -80.0123);
        var solution = new Solution(scene, Method.Bim, [c[0, 0], c[0, 1]], [1, 0], new Vector3D[2], new Vector3D[2])
        {
            Matrices = (c.Inverse(), c),
            ErrorEstimate = new(1e-3, 0.1),
        };
        string table = Squeezed(SolutionTable.Render(new(solution, 0)));
        Assert.Contains("Capacitance matrix C 1 2 1 80.5 -80.0", table);
        Assert.Contains("potential V 1 80.5 1 held 2 -80.0 0 held", table);
    }

    [Fact]
    public void NamesStayTextOnOneLine()
    {
        string plain = SolutionTable.Render(new(Made(), 0));
        string odd = SolutionTable.Render(new(Made("[red]x[/ :smile:\n\u001b[2J"), 0));
        Assert.Contains(@"1 [red]x[/ :smile:\n\u001b[2J ", odd);
        Assert.Equal(plain.Count('\n'), odd.Count('\n'));
    }

    [Fact]
    public void ALargeSceneIsShownInNarrowSlicesAndSaysWhatItLeavesOut()
    {
        const int Count = 100;
        var scene = new Scene(Enumerable.Range(0, Count).Select(i => new Conductor(new Sphere(1), new(3 * i, 0, 0), charge: 1)));
        var zeros = new Vector3D[Count];
        var solution = new Solution(scene, Method.Bim, new(Count, (i, j) => i == j ? 1 : 1.0 / 3), zeros, zeros)
        {
            ErrorEstimate = new(1e-12, 0),
            Probes = new Probe[1000],
        };
        string table = SolutionTable.Render(new(solution, 0));
        string row = table.Split('\n').First(line => line.StartsWith("1 ", StringComparison.Ordinal));
        Assert.Equal(["1", "1.000000000000", .. Enumerable.Repeat("0.333333333333", 5)], ToolRun.Words(row.TrimEnd()));
        Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 0, 130));
        Assert.Matches("(?s)… and 76 more.*… and 976 more.*--json has them all", table);
    }

    [Fact]
    public void ARoughResultShowsNoDigitBeyondItsError() => Assert.Contains(
        "Force x y z 1 a -14 0 0", Squeezed(SolutionTable.Render(new(Made() with { ErrorEstimate = new(1e-3, 0.06) }, 0))));

    [Fact]
    public void AComparisonShowsEachMethodAndItsDifference()
    {
        Solution rough = Made(method: Method.Reflection1, coupling: 1.0 / 3 + 0.025);
        string table = Squeezed(ComparisonTable.Render([new(Made() with { ErrorEstimate = new(1e-4, 1e-4) }, 1), new(rough, 0)]));
        Assert.Contains("Method bim reflection1", table);
        Assert.Contains("Φ 1,2 0.3333 0.358333", table);
        Assert.Contains("Difference from bim in Φ 2.5e-2 Difference from bim in forces 0", table);
        Assert.Contains("Estimated error in Φ 1.0e-4 none", table);
    }

    [Fact]
    public void JsonHasItsFixedFieldsAndDoublesThatReadBackExactly()
    {
        JsonElement json = Json(Made() with { ErrorEstimate = new(2e-9, 4e-8), Warnings = ["\"ä\""] });
        Assert.Equal(
            ToolRun.Words("version units capacitanceConvention method device converged tolerance names potentialMatrix "
                + "capacitanceMatrix charges partCharges potentials energy forces torques forceScale torqueScale potentialScale "
                + "chargeScale dipoleScale dipoles polarizability probes errorEstimate unknowns iterations seconds warnings"),
            json.EnumerateObject().Select(member => member.Name));
        Assert.Equal(1, json.GetProperty("version").GetInt32());
        Assert.Equal(1.0 / 3, json.GetProperty("potentialMatrix")[1][0].GetDouble());
        Assert.Equal([-100.0 / 7, 1e-300, 0], json.GetProperty("forces")[0].EnumerateArray().Select(x => x.GetDouble()));
        Assert.Equal(0.1 + 0.2, json.GetProperty("torques")[0][1].GetDouble());
        Assert.Equal(4e-8, json.GetProperty("errorEstimate").GetProperty("forces").GetDouble());
        Assert.Equal("\"ä\"", json.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public void JsonHasNullForWhatIsAbsentOrNotFinite()
    {
        Assert.Equal(JsonValueKind.Null, Json(Made()).GetProperty("errorEstimate").ValueKind);
        JsonElement estimate = Json(Made() with { ErrorEstimate = new(double.NaN, double.PositiveInfinity) })
            .GetProperty("errorEstimate");
        Assert.Equal(
            Enumerable.Repeat(JsonValueKind.Null, 4), estimate.EnumerateObject().Select(member => member.Value.ValueKind));
    }

    [Fact]
    public void ProgressIsDrawnOnOneLineAndErased()
    {
        using var screen = new Screen();
        using (var line = new ProgressLine(screen, 80, "bim"))
        {
            line.Report(new SolverProgress(SolverStage.Solving, 4480, 12, 0.5));
            const string Expected = "[######------] solving, 4480 unknowns, iteration 12";
            Assert.True(SpinWait.SpinUntil(() => screen.Last.Contains(Expected), 10_000));
        }

        Assert.Matches("^\r {50,}\r$", screen.Last);
    }

    [Theory]
    [InlineData(typeof(OutOfMemoryException), 4, "the memory ran out")]
    [InlineData(typeof(OperationCanceledException), 130, "interrupted")]
    [InlineData(typeof(IOException), 1, "first\\nsecond")]
    [InlineData(typeof(InvalidOperationException), 1, "this is a bug")]
    public void AFailureOnAWorkerThreadGetsOneLineAndItsExitCode(Type type, int exitCode, string expected)
    {
        using StringWriter output = new(), error = new();
        var failure = new AggregateException((Exception)Activator.CreateInstance(type, "first\nsecond")!);
        new ToolRun((int)Tool.Report(failure, new(output, error)), output.ToString(), error.ToString())
            .AssertFailed(exitCode, expected);
    }

    private static Solution Made(string name = "a", Method method = Method.Bim, double coupling = 1.0 / 3) => new(
        new(new Conductor(new Sphere(1), charge: 1, name: name), new Conductor(new Sphere(1), new(3, 0, 0), charge: 3)),
        method,
        new(2, (i, j) => i == j ? 1 : coupling),
        forces: [new(-100.0 / 7, 1e-300, 0), new(100.0 / 7, 0, 0)],
        torques: [new(0, 0.1 + 0.2, 0), default]);

    private static string Squeezed(string table) => Regex.Replace(table, @"\s+", " ");

    private static JsonElement Json(Solution solution)
    {
        using var output = new StringWriter();
        SolutionJson.Write([new(solution, 0.25)], withSurfaceCharge: false, meshes: null, output);
        return JsonElement.Parse(output.ToString());
    }

    /// <summary>Keeps the last thing written, for another thread to read.</summary>
    private sealed class Screen : StringWriter
    {
        private volatile string last = "";

        public string Last => last;

        public override void Write(string? value) => last = value ?? "";
    }
}
