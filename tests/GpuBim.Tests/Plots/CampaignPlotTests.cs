using GpuBim.Campaigns;
using GpuBim.Plots;
using GpuBim.Plots.Drawing;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Plots;

public sealed class CampaignPlotTests : IDisposable
{
    private static readonly PairCampaign Reflected =
        new() { Separation = Parameter.Logarithmic(0.1, 100, 7), Methods = [Method.Reflection1] };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-test-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void TheLongestParameterIsTheAxisAndWhatSymmetryForbidsIsLeftOut()
    {
        Sheet sheet = Assert.Single(Draw(Reflected with { Charges = [(1, 1), (1, -2)] })).Value;
        Assert.Equal(["Φ₁₁", "Φ₁₂", "Φ₂₂", Quantity.RadialForce.Label], sheet.Panels.Select(panel => panel.Y.Label));
        Assert.Equal(["Q = (1, 1)", "Q = (1, −2)", "reflection1"], sheet.Legend.Select(entry => entry.Label));
        Assert.Equal(new LogScale("separation s"), sheet.Panels[3].X);

        // Coulomb's law, in the colour that the legend gives.
        Curve unlike = sheet.Panels[3].Curves.Single(curve => curve.Pen.Color == sheet.Legend[1].Pen.Color);
        Assert.Equal(Reflected.Separation, unlike.Points.Select(at => at.X));
        Assert.All(unlike.Points, at => AssertClose(-2 / Math.Pow(2 + at.X, 2), at.Y, 1e-13));
    }

    [Fact]
    public void ManyCasesGiveABoundedNumberOfSheetsAndCurves()
    {
        Dictionary<string, Sheet> sheets = Sheets(Run(Reflected with
        {
            Kappa = Parameter.Linear(2, 8, 7),
            PsiDegrees = Parameter.Linear(0, 90, 10),
            Separation = Parameter.Logarithmic(0.1, 100, 11),
        }));
        Assert.Equal(12, sheets.Count);
        Assert.StartsWith("κ = 2,  equal area,  Q = (1, 1)  (6 of 7 ", sheets["curves-1"].Title);
        Assert.StartsWith("κ = 8,", sheets["curves-6"].Title);
        Assert.Equal(("ψ = 0°", "ψ = 90°"), (sheets["curves-1"].Legend[0].Label, sheets["curves-1"].Legend[7].Label));
        Assert.All(sheets["curves-1"].Panels, panel => Assert.Equal(8, panel.Curves.Count));
        Assert.All(
            sheets["map-1"].Panels, panel => Assert.Equal(((0, 90), "separation s"), (panel.XRange!.Value, panel.Y.Label)));
    }

    [Fact]
    public void FailedAndMissingPointsLeaveGapsAndAreCounted()
    {
        PairCampaign campaign = Reflected with
        {
            Kappa = 4,
            PsiDegrees = Parameter.Linear(0, 90, 6),
            Separation = [-1, 0, 0.01, 0.1, 1, 10, 100],
            Methods = [Method.Exact, Method.Reflection2],
        };
        CampaignResults results = Run(campaign, new Shard(0, 3));
        Sheet sheet = Draw(results)["curves-1"];
        int ok = results.Rows.Count(row => row.IsOk);
        Assert.InRange(results.MissingCount, 1, 83);
        Assert.Contains($"{84 - ok} of 84 points failed or are missing", sheet.Title);
        Assert.Equal(ok, sheet.Panels[0].Curves.Sum(curve => curve.Points.Count(at => double.IsFinite(at.Y))));

        // The method that fails everywhere is passed over, as are the separations that no logarithm can show.
        Sheet map = Draw(Run(campaign))["map-1"];
        Assert.Equal(("reflection2,", (0.01, 100)), (map.Title.Split(' ')[0], map.Panels[0].YRange!.Value));
    }

    [Fact]
    public void OnePointIsDrawn() =>
        Assert.Equal((2, 0.25), Assert.Single(Draw(Reflected with { Separation = 2 })["curves-1"].Panels[1].Curves[0].Points));

    [Fact]
    public void NothingIsDrawnIfEveryPointFailed() => Assert.Empty(Draw(Reflected with { Separation = [-2, -1] }));

    [Fact]
    public void ADeltaCampaignShowsDeltaAgainstItsParameter()
    {
        Panel delta = Assert.Single(Draw(new DeltaCampaign { Gamma = [1, 0.5] })).Value.Panels[0];
        Assert.Equal(("sphere's radius γ", "δ"), (delta.X.Label, delta.Y.Label));
        Assert.Equal(
            [(0.5, 1.492325), (1, 2.540726)], Assert.Single(delta.Curves).Points.Select(at => (at.X, Math.Round(at.Y, 6))));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ASceneShowsWhatChangesAgainstItsLongestParameter()
    {
        var campaign = new SceneCampaign("""
            { "bodies": [{ "shape": "sphere", "radius": 1, "charge": 1 },
                { "shape": "sphere", "radius": 1, "charge": "$q", "center": [0, "$y", 0] }] }
            """)
        {
            Parameters = [("q", Parameter.Linear(-2, 2, 6)), ("y", Parameter.Logarithmic(1e3, 1e4, 5))],
        };
        Dictionary<string, Sheet> sheets = Sheets(Run(campaign));
        Sheet sheet = sheets["curves-1"];
        Assert.Equal(
            ["energy", "potential v1", "force fy1", "charge q2", "potential v2", "force fy2"],
            sheet.Panels.Select(panel => panel.Y.Label));
        Assert.Equal(new LinearScale("q"), sheet.Panels[^1].X);
        Assert.Equal("Units: 4πε₀ = 1.", sheet.Footer);
        Assert.All(sheet.Panels[^1].Curves[0].Points, at => AssertClose(at.X / 1e6, at.Y, 1e-7));
        Assert.Equal(2, sheets["map-1"].Panels.Count);
    }

    private static Dictionary<string, Sheet> Sheets(CampaignResults results) => CampaignPlots.Sheets(results).ToDictionary();

    private Dictionary<string, Sheet> Draw(Campaign campaign) => Draw(Run(campaign));

    /// <summary>The sheets, once each has been written in both formats.</summary>
    private Dictionary<string, Sheet> Draw(CampaignResults results)
    {
        Dictionary<string, Sheet> sheets = Sheets(results);
        IReadOnlyList<string> files = CampaignPlots.Draw(results, Path.Combine(folder.FullName, "plots"));
        IEnumerable<string> expected = sheets.Keys.SelectMany(name => new[] { name + ".png", name + ".svg" });
        Assert.Equal(expected, files.Where(File.Exists).Select(Path.GetFileName));
        return sheets;
    }

    private CampaignResults Run(Campaign campaign, Shard? shard = null)
    {
        using Device device = Device.Open("cpu");
        string path = Path.Combine(folder.FullName, "campaign");
        Sweep.Run(campaign, path, new() { Device = device, Shard = shard ?? Shard.Whole });
        return CampaignResults.Open(path);
    }
}
