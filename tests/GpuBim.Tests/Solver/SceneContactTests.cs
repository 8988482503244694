using System.Text.Json;
using GpuBim.Files;
using GpuBim.NearContact;
using GpuBim.Tests.Cli;
using GpuBim.Tests.Files;
using static GpuBim.Tests.Analytic.Agreement;
using static GpuBim.Tests.ReferenceCase;

namespace GpuBim.Tests.Solver;

/// <summary>The constants at contact of any scene.</summary>
public sealed class SceneContactTests
{
    private const double Euler = 0.5772156649015329;

    private const string Ball = """{ "shape": "sphere", "radius": 0.25 """;
    private const string Cube = """{ "shape": "box", "size": [1, 1, 1] """;
    private const string Capsule = """{ "shape": "capsule", "radius": 0.25, "length": 2 """;
    private const string Rod = """{ "shape": "spheroid", "a": 2, "kappa": 8 """;
    private const string Can = """{ "shape": "cylinder", "radius": 0.5, "length": 2 """;
    private const string Ring = """{ "shape": "torus", "majorRadius": 1, "minorRadius": 0.25 """;

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("1e-2")]
    [InlineData("1e-6")]
    public void ThePapersPairInAnotherFrameSolvesToTheReference(string separation)
    {
        JsonElement result = Run("solve --tol 1e-7 --json", TurnedPair.Text(45, separation)).Succeeded().Json;
        Vector3D Vector(string key, int body) =>
            result.GetProperty(key)[body] is var v ? new(v[0].GetDouble(), v[1].GetDouble(), v[2].GetDouble()) : default;
        double Phi(int i, int j) => result.GetProperty("potentialMatrix")[i][j].GetDouble();
        TurnedPair.AssertSolved(separation, 1e-7, Phi, body => Vector("forces", body), body => Vector("torques", body));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0, "axial", 1e-7)]
    [InlineData(45, "bim", 2e-5)]
    public void ThePapersPairInAnotherFrameHasTheReferencesConstants(double psi, string method, double allowed)
    {
        JsonElement expected = TurnedPair.Constants(psi);
        JsonElement result = Run("delta --tol 1e-6 --json", TurnedPair.Text(psi, separation: "0")).Succeeded().Json;
        Assert.Equal(method, result.GetProperty("method").GetString());
        Assert.Equal(Number(expected, "delta"), Number(result, "delta"), allowed);
        AssertClose(Number(expected, "k1"), Number(result, "k2"), 1e-6);
        AssertClose(Number(expected, "k2"), Number(result, "k1"), 1e-6);
        AssertClose(Number(expected, "logCoefficient"), Number(result, "logCoefficient"), 1e-8);
        AssertClose(Number(expected, "contactDistance"), Number(result, "contactDistance"), 1e-14);
    }

    /// <summary>
    /// Near contact C = 4πε₀ (r/2)(ln(2r/ℓ) + 2γ), with Euler's γ. The ball in the file lies half in the plane.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ABallOnThePlaneHasItsClosedForm()
    {
        const double Coefficient = 4 * Math.PI * 8.8541878188e-12 * 0.25e-3 / 2;
        string text = $$"""{ "bodies": [{{Ball}} }], "groundPlane": { "z": 0 }, "lengthUnit": "mm" }""";
        JsonElement result = Run("delta --json", text).Succeeded().Json;
        Assert.Equal(2 * Euler + 2 * Math.Log(2), Number(result, "delta"), 1e-8);
        AssertClose(Coefficient, Number(result, "logCoefficient"), 1e-14);
        AssertClose(0.125, Number(result, "logLength"), 1e-14);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("k1").ValueKind);

        var scene = new Scene(new Conductor(new Sphere(0.25))) { GroundPlane = -1, LengthUnit = LengthUnit.Millimeter };
        Solution law = ContactConstants.FitScene(scene, new() { Device = Promise.Cpu }).Lubrication(1e-12, 1e-12);
        double capacitance = Coefficient * (Math.Log(0.5e12) + 2 * Euler);
        AssertClose(capacitance, law.CapacitanceMatrix[0, 0], 1e-9);
        AssertClose(-Coefficient * Math.Pow(1e-12 / capacitance, 2) / 2e-15 * Vector3D.UnitZ, law.Forces[0], 1e-8);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("rods", 1e-8)]
    [InlineData("capsules", 1e-7)]
    [InlineData("tilted rod on the plane", 1e-8)]
    public void TheLawMatchesASolveBelowTheGapsThatWereFitted(string name, double separation)
    {
        const double Tolerance = 1e-5;
        Scene scene = Askew(name, separation);
        ContactConstants constants = ContactConstants.FitScene(scene, new() { Tolerance = Tolerance, Device = Promise.Cpu });
        Assert.True(constants.Converged);
        Assert.InRange(separation, 0, constants.Samples[^1].Separation / 10);
        Solution law = constants.Lubrication(separation, scene.Charges[0], scene.Charges[^1]);
        ErrorEstimate error = Promise.Error(Promise.Solve(scene, Tolerance), law);
        Assert.InRange(error.PotentialMatrix, 0, Tolerance);
        Assert.InRange(error.Forces, 0, 10 * Tolerance);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("rods", 1e-4)]
    [InlineData("tilted rod on the plane", 1e-8)]
    [InlineData("tilted capsule on the plane", 1e-6)]
    public void TheUncertaintyCoversTheDifferenceFromAMuchTighterFit(string name, double tolerance)
    {
        ContactConstants Fit(double to) =>
            ContactConstants.FitScene(Askew(name, separation: 1), new() { Tolerance = to, Device = Promise.Cpu });
        ContactConstants loose = Fit(tolerance), tight = Fit(tolerance / 100);
        Assert.InRange(Math.Abs(loose.Delta - tight.Delta) + tight.DeltaUncertainty, 0, loose.DeltaUncertainty);
        Assert.InRange(loose.DeltaUncertainty, 0, 100 * tolerance);
    }

    /// <summary>A = 1/(2 √(λ₁λ₂)), and the product is given from the radii of curvature.</summary>
    [Theory]
    [InlineData(Capsule, Capsule + """, "axis": [0, 1, 1], "center": [3, 0, 0.5]""", 4 * 4 * 0.5)]
    [InlineData(Cube, Ball + """, "center": [0.1, 0.2, 2]""", 4 * 4)]
    [InlineData(Can, Ball + """, "center": [1, 1, 1]""", 4 * 6)]
    [InlineData(Ring, Ball + """, "center": [3, 4, 0]""", 8 * 4.8)]
    [InlineData(Ring, Ball + """, "center": [0.3, 0.1, 0]""", 8 * (4 - 4 / 3.0))]
    [InlineData(Ball, Ball + """, "center": [0, 0, 0.5]""", 8 * 8)]
    public void AnySmoothContactHasItsCoefficient(string first, string second, double product)
    {
        using var file = new ScratchFile($$"""{ "bodies": [{{first}} }, {{second}} }] }""");
        ContactGeometry contact = ContactPath.Of(SceneFile.ReadContact(JsonInput.Load(file.Path))).Geometry;
        Assert.Null(contact.WhyNoLaw());
        AssertClose(1 / (2 * Math.Sqrt(product)), contact.Profile.LogCoefficient, 1e-8);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(Cube, Cube + """, "center": [2, 0.5, 0.3]""", "meet flat on flat")]
    [InlineData(Can, Cube + """, "center": [0, 0, 3]""", "meet flat on flat")]
    [InlineData(Can, null, "and the ground plane meet flat on flat")]
    [InlineData(Capsule, Capsule + """, "center": [1, 1, 1]""", "touch along a line")]
    [InlineData(Cube, Can + """, "center": [2, 0, 0]""", "touch along a line")]
    [InlineData(Can + """, "axis": [1, 1, 0]""", null, "touch along a line")]
    [InlineData(Cube + """, "rotation": { "axis": [1, 0, 0], "degrees": 30 }""", null, "touch along a line")]
    [InlineData(Ring, null, "touch along a line")]
    [InlineData(Ring, """{ "shape": "sphere", "radius": 1, "center": [0, 0, 3]""", "touch along a line")]
    [InlineData(Ball, Cube + """, "center": [2, 2, 2]""", "body 2 touches with an edge or a corner")]
    [InlineData(Can + """, "axis": [1, 0, 1]""", null, "body 1 touches with an edge or a corner")]
    [InlineData(Cube, Ball + """, "center": [1.497, 0, 2.25]""", "from an edge, which is too near")]
    [InlineData(Capsule, Ball + """, "center": [1, 0, 2.002]""", "from the seam of its end")]
    [InlineData(Ring, Rod + """, "axis": [1, 0, 0], "center": [0, 0, 2]""", "touch at more than one point")]
    [InlineData(
        Ring,
        """{ "shape": "sphere", "radius": 0.5, "beside": { "body": 1, "direction": [0, 0, 1] }""",
        "do not touch along the direction")]
    [InlineData(Ball, Ball + """, "center": [2, 0, 0] }, """ + Ball + """, "center": [4, 0, 0]""", "the scene has 3 bodies")]
    public void AContactWithoutALogarithmicLawIsRefusedWithTheReason(string first, string? second, string reason) => Run(
        "delta",
        second is null
            ? $$"""{ "bodies": [{{first}} }], "groundPlane": { "z": -5 } }"""
            : $$"""{ "bodies": [{{first}} }, {{second}} }] }""").AssertFailed(2, reason);

    [Fact]
    public void ASceneAndAPairAreNotMixed() =>
        Run("delta --psi 45", "").AssertFailed(2, "--psi describes a spheroid and a sphere");

    /// <summary>Two crossed rods or capsules, or one that is tilted above the plane.</summary>
    private static Scene Askew(string name, double separation)
    {
        Shape rod = name.Contains("capsule", StringComparison.Ordinal) ? new Capsule(0.25, 2) : new Spheroid(1, 4);
        var first = new Conductor(rod, charge: 1);
        var turned = new Conductor(rod, orientation: Rotation.ZTo(new(0, 2, 1)), charge: 3);
        return name.EndsWith("plane", StringComparison.Ordinal)
            ? new(turned.With(Beside.AboveGround(0, separation))) { GroundPlane = 0 }
            : new(first, turned.With(Beside.AtSeparation(first, new(5, 1, 2), separation)));
    }

    private static ToolRun Run(string command, string scene)
    {
        using var file = new ScratchFile(scene);
        return ToolRun.Of($"{command} --device cpu", file.Path);
    }
}
