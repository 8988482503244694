using System.Text.Json;
using System.Xml.Linq;
using GpuBim.Plots;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;
using GpuBim.Plots.Paper;
using SkiaSharp;
using static GpuBim.Tests.Analytic.Agreement;
using Line = GpuBim.Tests.Plots.CoarseFigures.Line;

namespace GpuBim.Tests.Plots;

public class FigureTests(CoarseFigures coarse) : IClassFixture<CoarseFigures>
{
    /// <summary>The error allowed is relative to the value itself, and the count shows that the cases were found.</summary>
    [Theory]
    [InlineData("potential-matrix", "bim", "phi11", 14, 1e-4)]
    [InlineData("potential-matrix", "bim", "phi12", 14, 1e-4)]
    [InlineData("potential-matrix", "bim", "phi22", 14, 1e-4)]
    [InlineData("potential-matrix", "exact", "phi12", 6, 1e-11)]
    [InlineData("axial-force", "axial", "forceRadial", 21, 1e-5)]
    [InlineData("torque-separation", "bim", "torque", 4, 1e-2)]
    [InlineData("force-map", "auto", "forceRadial", 24, 2e-2)]
    public void TheTablesHoldTheReferenceValues(string table, string method, string column, int count, double tolerance)
    {
        (double Expected, double Actual)[] values =
        [
            .. from reference in ReferenceCase.Read("axial").Concat(ReferenceCase.Read("oblique"))
               let given = reference.GetProperty("pair")
               from line in coarse.Csv(table)
               where line.Method == method && IsSame(given, line)
                   && line["separation"] == ReferenceCase.Number(given, "separation")
               where column.StartsWith("phi", StringComparison.Ordinal) || line["q2"] == 2
               select (Expected(reference, column, line.Pair), line[column]),
        ];
        Assert.Equal(count, values.Length);
        Assert.All(values, value => AssertClose(value.Expected, value.Actual, tolerance));
    }

    [Fact]
    public void TheLubricationLawMeetsTheSolverNearContactAndEqualSpheresKeepKelvinsForce()
    {
        ILookup<string, Line> nearest =
            coarse.Csv("axial-force").Where(line => line["separation"] == 1e-7).ToLookup(line => line.Method);
        Assert.Equal((6, 6), (nearest["axial"].Count(), nearest["lubrication"].Count()));
        Assert.All(
            nearest["axial"].Zip(nearest["lubrication"]),
            two => AssertClose(two.First["forceRadial"], two.Second["forceRadial"], 1e-4));
        Line spheres = nearest["axial"].Single(line => line["kappa"] == 1 && line["q2"] == 1);
        AssertClose(0.614901863758374 / 4, spheres["forceRadial"], 1e-5);
    }

    [Fact]
    public void DeltaOfEpsilonTendsToTheReference()
    {
        Line[] nearest = [.. coarse.Csv("axial-force-delta").Where(line => line["separation"] == 1e-7)];
        Assert.Equal(3, nearest.Length);
        foreach ((Line line, double delta) in nearest.Zip([2.540725690922956, 11.724306130637007, 2.6002418217368195]))
        {
            AssertClose(delta, line["delta"], 1e-7);
            AssertClose(delta, line["deltaAtSeparation"], 1e-5);
        }
    }

    [Fact]
    public void FarAwayLikeChargesTurnARodAcrossTheLineOfCentresAndADiscAlongIt()
    {
        Line[] far = [.. coarse.Csv("torque-map").Where(line => line["separation"] == 10 && line["psiDegrees"] % 90 != 0)];
        Assert.Equal(24, far.Length);
        Assert.All(far, line => Assert.Equal(line["kappa"] > 1 ? -1 : 1, Math.Sign(line["torque"])));

        Sheet sheet = coarse.Figures["torque-angle"].Sheet;
        IEnumerable<double> Marked(string label) =>
            sheet.Panels[0].Curves.Single(curve => curve.Pen == sheet.Legend.Single(entry => entry.Label == label).Pen)
                .Points.Select(at => at.X);
        Assert.Equal([90], Marked("stable"));
        Assert.Equal([0, 180], Marked("unstable"));
    }

    [Theory]
    [InlineData("force-map", "forceRadial", 2)]
    [InlineData("torque-map", "torque", 1.5)]
    public void TheZeroContourLiesBetweenPointsOfOppositeSign(string map, string column, double q2)
    {
        bool IsOnSlice(Line line) => line["q2"] == q2 && Math.Abs(line["psiDegrees"] - 45) < 1e-9;
        Line[] zeros = [.. coarse.Csv(map + "-zero").Where(IsOnSlice)];
        Assert.Equal([4, 0.25], zeros.Select(zero => zero["kappa"]));
        foreach (Line zero in zeros)
        {
            Line[] slice =
                [.. coarse.Csv(map).Where(line => line.Method == "auto" && line["kappa"] == zero["kappa"] && IsOnSlice(line))];
            double inside = slice.Last(line => line["separation"] < zero["separation"])[column];
            Assert.True(inside * slice.First(line => line["separation"] > zero["separation"])[column] < 0);
        }
    }

    [Fact]
    public void TheTorquesZerosBySymmetryAreNoChangeOfSign()
    {
        Curve curve =
            Assert.Single(coarse.Figures["torque-map"].Sheet.Panels[1].Curves, curve => curve.Pen == ContourMap.SignChangePen);
        Assert.Equal([1, 89], new[] { curve.Points[0].X, curve.Points[^1].X }.Select(x => Math.Round(x, 9)).Order());
        Assert.All(curve.Points, at => Assert.InRange(at.Y, 0.01, 0.1));
    }

    [Fact]
    public void TheForceMapIsRedFarAwayAndBlueNearContact()
    {
        // The upper right panel: the prolate body with Q₂ = 2Q₁.
        using SKBitmap picture = SKBitmap.Decode(coarse.PathOf("force-map.png"));
        SKColor far = picture.GetPixel(picture.Width * 4 / 5, picture.Height / 6);
        SKColor near = picture.GetPixel(picture.Width * 4 / 5, picture.Height * 2 / 5);
        Assert.True(far.Red > far.Blue + 20 && near.Blue > near.Red + 20, $"far {far}, near {near}");
    }

    [Fact]
    public void TheContactGeometryIsToScale()
    {
        Line rod = coarse.Csv("contact-geometry").Single(line => line["kappa"] == 4 && line["psiDegrees"] == 45);
        AssertClose(0.9156621763029663, rod["contactDistance"], 1e-13);
        AssertClose(1, double.Hypot(4 * rod["pointX"], rod["pointZ"]), 1e-13);

        Sheet sheet = coarse.Figures["contact-geometry"].Sheet;
        (double width, double height) =
            (sheet.PanelSize.Width - Panel.Margins.Horizontal, sheet.PanelSize.Height - Panel.Margins.Vertical);
        static double Length((double Low, double High)? range) => range!.Value.High - range.Value.Low;
        Assert.All(sheet.Panels, panel => AssertClose(Length(panel.XRange) / width, Length(panel.YRange) / height, 1e-12));
    }

    [Fact]
    public void EachSvgCarriesItsFontAndHasAGlyphForEveryCharacter()
    {
        Assert.Equal((7, 0), (coarse.Figures.Count, coarse.Report.Failures.Count));
        foreach ((string name, Figure figure) in coarse.Figures)
        {
            XElement svg = XElement.Load(coarse.PathOf(name + ".svg"));
            XElement[] texts = [.. svg.Descendants(svg.Name.Namespace + "text")];
            Assert.Contains("font-family: 'DejaVu Sans'; src: url(data:", svg.Element(svg.Name.Namespace + "style")!.Value);
            Assert.All(texts, text => Assert.Equal("DejaVu Sans", (string?)text.Attribute("font-family")));

            // Skia writes back the characters of the glyphs that it found, so a missing one changes the text.
            string[] written = [.. texts.Select(text => text.Value.Trim())];
            IEnumerable<string> labels = figure.Sheet.Panels
                .SelectMany(panel => new[] { panel.Title, panel.X.Label, panel.Y.Label })
                .Concat(figure.Sheet.Legend.Select(entry => entry.Label))
                .Append(figure.Sheet.Title)
                .Where(label => label != "");
            Assert.All(
                labels.CountBy(label => label), label => Assert.Equal(label.Value, written.Count(text => text == label.Key)));
        }
    }

    [Fact]
    public void ASecondRunSolvesNothing()
    {
        var log = new Log();
        Assert.Equal(7, PaperFigures.All(coarse.NewStudy(log)).Count());
        Assert.Equal(7, log.DistinctBy(step => step.Campaign).Count());
        Assert.All(log, step => Assert.Equal(step.Sweep.Total, step.Sweep.Resumed));
    }

    private static bool IsSame(JsonElement pair, Line line) =>
        ReferenceCase.PairOf(pair) is var given
            && given with { Gamma = line["gamma"] } == line.Pair && Math.Abs(given.Gamma - line["gamma"]) < 1e-12;

    private static double Expected(JsonElement reference, string column, SpheroidSpherePair pair)
    {
        double At(string key, int i, int j) => reference.GetProperty(key)[i][j].GetDouble();
        return column switch
        {
            "torque" => At("torques", 0, 1),
            "forceRadial" => At("forces", 1, 0) * pair.Direction.X + At("forces", 1, 2) * pair.Direction.Z,
            _ => At("potentialMatrix", column[3] - '1', column[4] - '1'),
        };
    }

    private sealed class Log : List<FigureProgress>, IProgress<FigureProgress>
    {
        public void Report(FigureProgress value) => Add(value);
    }
}
