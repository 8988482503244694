using System.Text.Json;
using System.Text.RegularExpressions;
using GpuBim.Tests.Files;
using SkiaSharp;

namespace GpuBim.Tests.Cli;

/// <summary>Whole commands with held bodies, fields, units, meshes and pictures.</summary>
public class SourceTests
{
    [Fact]
    public void SpheresInSIHaveTheirPicofarads()
    {
        string scene = ToolRun.Example("spheres-si.json");
        JsonElement json = ToolRun.Of("solve --device cpu --json", scene).Succeeded().Json;
        Assert.Equal(-0.49456676e-12, json.GetProperty("capacitanceMatrix")[0][1].GetDouble(), 1e-19);
        Assert.Equal(("F", "cm"), (Unit(json, "capacitance"), Unit(json, "length")));
        Assert.Equal(1e-8, json.GetProperty("tolerance").GetDouble());

        string table = Squeezed(ToolRun.Of("solve --device cpu", scene).Succeeded().Output);
        Assert.Matches(@"Capacitance matrix C \(F\) 1 2 1 small 1\.230517\d*e-12", table);
        Assert.Matches(@"potential V \(V\) 1 small \d\.\d+e-9 1000 held 2 large -1e-9 ", table);
        Assert.Contains("Units: SI, with lengths in cm.", table);
    }

    [Fact]
    public void ASphereInAFieldHasItsDipoleAndProbes()
    {
        using var file = new ScratchFile("""
            { "bodies": [{ "shape": "sphere", "radius": 2 }], "field": [0, 0, 3], "probes": [[0, 0, 4]], "polarizability": true }
            """);
        JsonElement json = ToolRun.Of("solve --tol 1e-6 --device cpu --json", file.Path).Succeeded().Json;
        JsonElement probe = json.GetProperty("probes")[0];
        Assert.Equal(24, json.GetProperty("dipoles")[0][2].GetDouble(), 1e-3);
        Assert.Equal(8, json.GetProperty("polarizability")[1][1].GetDouble(), 1e-4);
        Assert.Equal(-12 + 24.0 / 16, probe.GetProperty("potential").GetDouble(), 1e-3);
        Assert.Equal(3 + 48.0 / 64, probe.GetProperty("field")[2].GetDouble(), 1e-3);
        Assert.Matches(
            @"Dipole x y z 1 0 0 24\.00.*Polarisability α x y z x 8\.000.* 1 \(0, 0, 4\) -10\.500\d* 0 0 3\.750",
            Squeezed(ToolRun.Of("solve --tol 1e-6 --device cpu", file.Path).Succeeded().Output));
    }

    [Fact]
    public void WithoutMatricesTheyAreNullAndThePotentialsRemain()
    {
        const string Command = "pair --separation 1 --method bim --tol 1e-4 --device cpu --no-matrix";
        JsonElement json = ToolRun.Of($"{Command} --json").Succeeded().Json;
        Assert.Equal(JsonValueKind.Null, json.GetProperty("capacitanceMatrix").ValueKind);
        Assert.Equal(1.320647, json.GetProperty("potentials")[0].GetDouble(), 2e-4);
        Assert.Contains("--matrix adds them", ToolRun.Of(Command).Succeeded().Output);
    }

    /// <summary>Q₁ = V₁ (C₁₁ − C₁₂²/C₂₂) + Q₂ C₁₂/C₂₂, with C from the series for two spheres.</summary>
    [Theory]
    [InlineData("exact")]
    [InlineData("axial")]
    [InlineData("bim")]
    public void WithoutMatricesAHeldBodyStillFeelsItsNeighbour(string method)
    {
        const double C11 = 1.23051750e-12, C12 = -0.49456676e-12, C22 = 2.43154312e-12;
        string command = $"solve --no-matrix --method {method} --tol 1e-5 --device cpu --json";
        JsonElement charges = ToolRun.Of(command, ToolRun.Example("spheres-si.json")).Succeeded().Json.GetProperty("charges");
        Assert.Equal(1000 * (C11 - C12 * C12 / C22) - 1e-9 * C12 / C22, charges[0].GetDouble(), 2e-14);
    }

    [Fact]
    public void AMeshIsHeldSoThatItsChargesAreTheFirstColumnOfC()
    {
        JsonElement json = ToolRun.Of("solve --length-unit mm --tol 1e-2 --device cpu --json", ToolRun.Example("plates.obj"))
            .Succeeded().Json;
        Assert.Equal(["lower", "upper"], json.GetProperty("names").EnumerateArray().Select(name => name.GetString()));
        Assert.Contains("mesh", json.GetProperty("toleranceRefersTo").GetString());

        // Fringing adds to the ε₀A/d of parallel plates.
        double mutual = json.GetProperty("capacitanceMatrix")[1][0].GetDouble();
        Assert.InRange(-mutual / (8.854e-12 * 0.1), 1, 1.5);
        Assert.Equal(1, json.GetProperty("charges")[1].GetDouble() / mutual, 1e-2);
    }

    [Theory]
    [InlineData("plates.obj", "--charges 1,2,3", "the mesh has 2 bodies")]
    [InlineData("plates.obj", "--charges 1,_ --potentials 0,0", "body 1 has both")]
    [InlineData("plates.obj", "--length-unit Mm", "case matters")]
    [InlineData("cube.json", "--length-unit mm", "write \"lengthUnit\" in the scene")]
    [InlineData("cube.json", "--matrix --no-matrix", "keep one")]
    [InlineData("cube.json", "--vtk out.csv", "ends in .vtp, .vtu or .vtk")]
    [InlineData("cube.json", "--plot absent/out.png", "its folder does not exist")]
    [InlineData("two-spheres.json", "--plot out.png --method exact,bim", "the method exact does not find")]
    public void ABadOptionIsRefusedBeforeTheSolve(string example, string options, string expected) =>
        ToolRun.Of($"solve {options}", ToolRun.Example(example)).AssertFailed(2, expected);

    [Fact]
    public void PicturesShowEachChargeInItsColorEvenWhereAClosedFormWouldDo()
    {
        using var scratch = new ScratchFile("");
        (string png, string vtk) = (scratch.Beside("pair.png"), scratch.Beside("pair.vtk"));
        ToolRun.Of("pair --separation 2 --charges 1,-1 --tol 1e-4 --device cpu --plot", png, "--vtk", vtk).Succeeded();
        Assert.Contains("density in Q/L^2", File.ReadAllText(vtk));

        // The positive sphere is the lower one, and the colour bar is in the right quarter.
        using var picture = SKBitmap.Decode(png);
        int[] RowsWith(int sign) =>
        [
            .. picture.Pixels.Index()
                .Where(pixel => pixel.Index % picture.Width < 0.75 * picture.Width)
                .Where(pixel => sign * (pixel.Item.Red - pixel.Item.Blue) > 40)
                .Select(pixel => pixel.Index / picture.Width),
        ];
        (int[] red, int[] blue) = (RowsWith(1), RowsWith(-1));
        Assert.True(blue.Max() < red.Min());
        Assert.Equal(1, (double)red.Length / blue.Length, 0.05);
    }

    private static string? Unit(JsonElement json, string quantity) => json.GetProperty("units").GetProperty(quantity).GetString();

    private static string Squeezed(string table) => Regex.Replace(table, @"\s+", " ");
}
