using System.Globalization;
using GpuBim.Campaigns;
using GpuBim.Tests.Cli;
using Microsoft.VisualBasic.FileIO;

namespace GpuBim.Tests.Campaigns;

/// <summary>What a finished campaign holds.</summary>
public class ResultTests
{
    [Fact]
    public void PairRowsMatchTheReferenceOnBothSidesOfTheAxis()
    {
        using var space = new Workspace("""
            { "task": "pair", "kappa": 4, "psiDegrees": [45, -45], "separation": 1, "charges": [[3, 1], [1, 2]], "tol": 1e-5 }
            """);
        space.Sweep().Succeeded();
        string[][] table = Parse(space.CsvPath);
        Assert.Equal(
            "kappa,gamma,psiDegrees,separation,q1,q2,method,"
                + "phi11,phi12,phi22,forceRadial,forceTangential,torque,errorEstimate,status",
            string.Join(',', table[0]));

        Solution expected = ReferenceCase.Named("kappa 4, gamma 0.449, psi 45, s 1e0").Expected;
        (SymmetricMatrix phi, Vector3D force) = (expected.PotentialMatrix, expected.Forces[1] / Math.Sqrt(2));
        foreach ((string[] row, int side) in new[] { (table[2], 1), (table[4], -1) })
        {
            Assert.Equal(["4", $"{45 * side}", "1", "1", "2", "auto", "ok"], [row[0], .. row[2..7], row[14]]);
            Assert.Equal(0.448796226732493, Number(row[1]), 1e-14);
            double[] wanted =
                [phi[0, 0], phi[0, 1], phi[1, 1], force.X + force.Z, side * (force.X - force.Z), expected.Torques[0].Y];
            Assert.All(wanted.Zip(row[7..13]), cell => Assert.Equal(cell.First, Number(cell.Second), 2e-4));
            Assert.InRange(Number(row[13]), 1e-16, 1e-5);
        }
    }

    [Fact]
    public void DeltaOfEqualSpheresIsKnownInClosedForm()
    {
        using var space = new Workspace("""{ "task": "delta" }""");
        space.Sweep().Succeeded();
        string[][] table = Parse(space.CsvPath);
        Assert.Equal(
            "kappa,gamma,psiDegrees,delta,deltaUncertainty,k1,k2,logCoefficient,contactChargeRatio,status",
            string.Join(',', table[0]));

        const double EulerGamma = 0.5772156649015329;
        double[] wanted = [1, 1, 0, 2 * EulerGamma + Math.Log(4), 0, Math.Log(2), Math.Log(2), 0.25, 1];
        Assert.All(wanted.Zip(table[1]), cell => Assert.Equal(cell.First, Number(cell.Second), 1e-6));
        Assert.Equal((2, "ok"), (table.Length, table[1][9]));
    }

    [Fact]
    public void RowsComeInCampaignOrderAndReadBackExactly()
    {
        var campaign = new PairCampaign
        {
            Kappa = [3, 0.5],
            Gamma = [0.7, 0.3],
            PsiDegrees = [20, 10],
            Separation = [5, 4],
            Charges = [(1, 1), (0.1, -2)],
            Methods = [Method.Reflection2, Method.Reflection1],
        };
        using var space = new Workspace(CampaignFile.Format(campaign));
        space.Sweep().Succeeded();
        IEnumerable<double[]> expected =
            from kappa in campaign.Kappa
            from gamma in campaign.Gamma
            from psi in campaign.PsiDegrees
            from s in campaign.Separation
            from q in campaign.Charges
            from method in campaign.Methods
            let solution = Electrostatics.Solve(new SpheroidSpherePair(kappa, gamma, psi).At(s, q.Q1, q.Q2), method)
            select new[] { kappa, gamma, psi, s, q.Q1, q.Q2, solution.PotentialMatrix[0, 0], solution.Torques[0].Y };
        Assert.Equal(
            expected, Parse(space.CsvPath).Skip(1).Select(row => Array.ConvertAll([.. row[..6], row[7], row[12]], Number)));
    }

    [Fact]
    public void AFailedPointKeepsItsReasonAndTheRestGoOn()
    {
        using var space = new Workspace("""{ "task": "pair", "kappa": [2, 1], "separation": [-1, 1], "methods": "exact" }""");
        ToolRun run = space.Sweep();
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("4 points: 1 ok, 3 failed", run.Output);
        Assert.Contains(
            "failed: κ = 1, γ = 1, ψ = 0°, s = -1, charges 1,1, exact: the spheroid and the sphere overlap", run.Error);

        string[][] table = Parse(space.CsvPath);
        Assert.All(table, row => Assert.Equal(15, row.Length));
        Assert.StartsWith("the method exact does not apply, as", table[2][14]);
        Assert.All(table[2][7..14], cell => Assert.Equal("", cell));
        Assert.Equal("ok", table[4][14]);

        Assert.Equal(3, space.Sweep().ExitCode);
        Assert.Equal(4, space.RecordedPoints.Length);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AnUnmetToleranceIsNotOkButKeepsItsNumbers()
    {
        using var space = new Workspace("""{ "task": "pair", "kappa": 2, "separation": 1e-10, "tol": 1e-14 }""");
        Assert.Equal(3, space.Sweep().ExitCode);
        string[] row = Parse(space.CsvPath)[1];
        Assert.StartsWith("the tolerance 1e-14 was not met", row[14]);
        Assert.InRange(Number(row[13]), 1e-14, 1e-8);
    }

    [Fact]
    public void OneFitGivesTheLubricationLawWhereItApplies()
    {
        using var space = new Workspace("""
            { "task": "pair", "gamma": 0.5, "separation": [1e-6, 2, 1e-7], "charges": [[1, 1], [1, -1]],
              "methods": ["exact", "lubrication"] }
            """);
        Assert.Equal(3 + 1, space.Campaign.Batches().Count());
        Assert.Equal(3, space.Sweep().ExitCode);
        foreach (PairRow[] both in CampaignResults.Open(space.Folder).Rows.Cast<PairRow>().Chunk(2))
        {
            Assert.Equal(both[0].Separation < 1, both[1].IsOk);
            Assert.Equal(both[1].IsOk ? 1 : double.NaN, both[1].ForceRadial / both[0].ForceRadial, 1e-4);
        }
    }

    [Fact]
    public void CollectDrawsTheResults()
    {
        using var space = new Workspace("""{ "task": "pair", "separation": [1, 2, 3] }""");
        space.Sweep().Succeeded();
        string[] files = ToolRun.Of("collect", space.Folder).Succeeded().Output.Split(Environment.NewLine);
        Assert.Equal(
            "PNG"u8, File.ReadAllBytes(files.Single(file => file.EndsWith(".png", StringComparison.Ordinal))).AsSpan(1, 3));
    }

    [Fact]
    public void TextStaysText()
    {
        using var space = new Workspace();
        GpuBim.Files.Journal journal = CampaignFolder.Claim(space.Folder, space.Campaign).Begin();
        journal.Append([new(0, [], "a \"κ\", b"), new(1, [], "=1+1")]);

        Assert.Equal(3, space.Sweep().ExitCode);
        Assert.Equal(["a \"κ\", b", "'=1+1", "ok"], Parse(space.CsvPath)[1..4].Select(row => row[14]));
        Assert.DoesNotContain((byte)'\r', space.Csv);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>With a parser that is not the writer's twin.</summary>
    private static string[][] Parse(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        List<string[]> rows = [];
        while (parser.ReadFields() is string[] row)
        {
            rows.Add(row);
        }

        return [.. rows];
    }
}
