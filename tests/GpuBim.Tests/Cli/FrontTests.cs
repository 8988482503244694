using System.Text.Json;
using GpuBim.Analytic;
using GpuBim.Cli;
using GpuBim.Cli.Commands;
using GpuBim.Cli.Fronts;
using GpuBim.Tables;

namespace GpuBim.Tests.Cli;

/// <summary>What C and Python share. .ci/native and .ci/python test each of them as it is installed.</summary>
public class FrontTests
{
    private const string Spheres = """
        { "bodies": [{ "shape": "sphere", "radius": 1, "charge": 2 },
                     { "shape": "sphere", "radius": 1, "center": [0, 0, 1000], "charge": 3 }] }
        """;

    [Fact]
    public void OptionsAreTheToolsFlagsInAnySpelling()
    {
        (ExitCode code, JsonElement result) =
            Solve("""{ "tol": 1e-5, "Method": ["exact", "reflection1"], /* off */ "cross_check": false, }""");
        JsonElement[] results = [.. result.GetProperty("results").EnumerateArray()];
        Assert.Equal(ExitCode.Success, code);
        Assert.Equal(["exact", "reflection1"], results.Select(each => each.GetProperty("method").GetString()));
        Assert.Equal(1e-5, results[0].GetProperty("tolerance").GetDouble());
        Assert.Equal(6e-6, results[0].GetProperty("forces")[1][2].GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("[1]", "not a JSON object")]
    [InlineData("{ tol: 1 }", "not valid JSON at byte 3 of line 1")]
    [InlineData("""{ "tolerance": 1 }""", "did you mean \"tol\"?")]
    [InlineData("""{ "help": true }""", "unknown option \"help\"")]
    [InlineData("""{ "tol": true }""", "--tol has the value \"true\"")]
    [InlineData("""{ "matrix": 0 }""", "--matrix is a switch")]
    [InlineData("""{ "matrix": true, "noMatrix": true }""", "contradict")]
    [InlineData("""{ "tol": 1e-3, "tol": 1e-4 }""", "more than once")]
    [InlineData("""{ "charges": [1, null] }""", "--charges is for a mesh file")]
    public void ABadOptionIsAnErrorWithItsCure(string options, string expected)
    {
        (ExitCode code, JsonElement result) = Solve(options);
        Assert.Equal(ExitCode.BadInput, code);
        Assert.Contains(expected, result.GetProperty("error").GetString());
    }

    [Fact]
    public void ArraysGiveWhatParticlesDoAtAnySizeAndAllocateNothing()
    {
        PairTable table = PairTable.Load(ToolRun.Example("rods.table.json"));
        var first = new Particle(new Spheroid(3, 4), axis: new(1, 0, 2), charge: 2);
        var second = new Particle(new Spheroid(3, 4), center: new(1, 4, 2), axis: new(3, 1, 0), charge: -5);
        TableInteraction pair = table.Evaluate(first, second);
        double[] expected =
        [
            .. new[] { pair.Force, pair.Torque, pair.SecondTorque }.SelectMany(v => new[] { v.X, v.Y, v.Z }),
            pair.Energy, pair.Phi11, pair.Phi12, pair.Phi22, pair.Gap,
        ];

        var arrays = new ArrayTable(table);
        double[] pose = [1, 4, 2, 1, 0, 2, 3, 1, 0, 2, -5, 3];
        double[] invalid = new double[ArrayTable.PoseLength];
        double[] found = new double[ArrayTable.InteractionLength];
        arrays.TryEvaluate(invalid, found);
        arrays.TryEvaluate(pose, found);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool tookInvalid = arrays.TryEvaluate(invalid, found);
        bool tookValid = arrays.TryEvaluate(pose, found);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((false, true, 0), (tookInvalid, tookValid, allocated));
        Assert.All(expected.Zip(found), both => Assert.Equal(both.First, both.Second, 1e-11));
    }

    private static (ExitCode, JsonElement) Solve(string options)
    {
        var call = new Call(new SolveCommand(), options) { Text = Spheres };
        Reply reply = Reply.Of(output => call.Run(new Terminal(output, TextWriter.Null)));
        return (reply.Code, JsonElement.Parse(reply.Json));
    }
}
