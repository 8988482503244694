using System.Globalization;
using System.Text;
using GpuBim.Campaigns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

public class CampaignFileTests
{
    private static readonly string Clean = """
        { "version": 1, "task": "pair", "kappa": [4, 0.25], "gamma": ["equal-area", 0.5],
        "psiDegrees": { "from": 0, "to": 90, "count": 7 }, "separation": { "from": 0.0001, "to": 10, "count": 6, "log": true },
        "charges": [[1, -2]], "methods": ["bim"], "tol": 1e-06 }
        """.ReplaceLineEndings(" ");

    [Fact]
    public void AFileAsPeopleSaveItIsTheCleanCampaign()
    {
        const string Saved =
            "// Überlauf\r\n{ \"Task\": \"PAIR\", \"KAPPA\": [\"4\", 0.25,], \"gamma\": [\"Equal-Area\", 5e-1],\r\n"
            + "\"psidegrees\": { \"From\": 0, \"to\": \"90\", \"count\": 7.0, \"log\": false }, "
            + "/* wide */ \"charges\": [1, -2],\r"
            + "\"separation\": { \"from\": 1e-4, \"to\": 10, \"count\": 6, \"log\": \"True\", },"
            + "\"methods\": \"BIM\", \"tol\": 1e-6, }";
        using var space = new Workspace();
        File.WriteAllText(space.File, Saved, Encoding.Unicode);
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "\u2212");
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, comma);
        try
        {
            Assert.Equal(Clean, CampaignFile.Format(space.Campaign));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ACampaignInCodeIsThatOfItsFile() => Assert.Equal(Clean, CampaignFile.Format(new PairCampaign
    {
        Kappa = [4, 0.25],
        Gamma = [Campaign.EqualArea, 0.5],
        PsiDegrees = Parameter.Linear(0, 90, 7),
        Separation = Parameter.Logarithmic(1e-4, 10, 6),
        Charges = [(1, -2)],
        Methods = [Method.Bim],
        Tolerance = 1e-6,
    }));

    [Fact]
    public void RangesHitRoundNumbers()
    {
        Assert.Equal([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4], Parameter.Linear(-0.3, 0.4, 8));
        Assert.Equal([1e-4, 1e-3, 1e-2, 0.1, 1, 10], Parameter.Logarithmic(1e-4, 10, 6));
        Assert.Equal([0.04, 0.2, 1, 5], Parameter.Logarithmic(0.04, 5, 4));
    }

    [Theory]
    [InlineData(""" "separation": [] """, "line 2: \"separation\" is an empty list")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 0 } """, "\"separation\": the range is empty")]
    [InlineData(""" "separation": { "from": 1, "to": 1, "count": 5 } """, "from 1 to 1 is empty")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 1 } """, "one value cannot reach")]
    [InlineData(""" "separation": { "from": 2, "to": 1, "count": 5 } """, "from 2 to 1 is reversed")]
    [InlineData(""" "separation": { "from": 0, "to": 1, "count": 5, "log": true } """, "cannot reach or pass zero")]
    [InlineData(""" "separation": { "from": -1, "to": 1, "count": 5, "log": true } """, "cannot reach or pass zero")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 2.5 } """, "give a whole number")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 1e30 } """, "limit of 10,000,000")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 5000001 }, "kappa": [1, 2] """, "has 10,000,002 points")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "count": 65536 }, "kappa": { "from": 1, "to": 2, "count": 65536 } """,
        "4,294,967,296")]
    [InlineData(""" "separation": { "from": 1, "to": 2, "cuont": 5 } """, "did you mean \"count\"?")]
    [InlineData(""" "seperation": 1 """, "line 2: unknown key \"seperation\" for a campaign; did you mean \"separation\"?")]
    [InlineData(""" "separation": 1, "Separation": 2 """, "is repeated")]
    [InlineData(""" "separation": "0,5" """, "decimal comma")]
    [InlineData(""" "separation": [0,5, 1,5] """, "decimal comma")]
    [InlineData(""" "separation": 1, "kappa": { "from": 0, "to": 1, "count": 3 } """, "line 2: kappa is 0")]
    [InlineData(""" "separation": 1, "gamma": "equal_area" """, "did you mean \"equal-area\"?")]
    [InlineData(""" "separation": 1, "charges": [1, 2, 3] """, "pairs of numbers")]
    [InlineData(""" "separation": 1, "charges": [] """, "charges is empty")]
    [InlineData(""" "separation": 1, "methods": ["reflexion2"] """, "did you mean \"reflection2\"?")]
    [InlineData(""" "separation": 1, "tol": 0 """, "line 2: the tolerance is 0")]
    [InlineData(""" "separation": 1, "version": 2, "new": 1 """, "update GpuBim")]
    [InlineData(""" "kappa": 1 """, "\"separation\" is missing")]
    public void ABadCampaignIsRefusedBeforeAnythingIsWritten(string members, string expected)
    {
        using var space = new Workspace($"{{ \"task\": \"pair\",\n{members} }}");
        space.Sweep().AssertFailed(2, expected);
        Assert.False(Directory.Exists(space.Folder));
    }

    [Fact]
    public void TheTaskDeltaTakesNoSeparation() => Assert.Contains(
        "\"separation\" for the task delta",
        Assert.Throws<InvalidInputException>(() => CampaignFile.Parse("""{ "task": "delta", "separation": 1 }""")).Message);

    [Fact]
    public void TenMillionPointsTakeNoMemory()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Campaign campaign = CampaignFile.Parse("""{ "task": "pair", "separation": { "from": 1, "to": 2, "count": 1e7 } }""");
        Assert.Equal((10_000_000, 0), (campaign.Count, campaign.Batches().First().First));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData("delta.campaign.json", 100)]
    [InlineData("forces.campaign.json", 84)]
    [InlineData("rods.campaign.json", 10)]
    public void TheExamplesLoad(string name, int points) => Assert.Equal(points, CampaignFile.Load(ToolRun.Example(name)).Count);
}
