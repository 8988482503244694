using GpuBim.Campaigns;
using GpuBim.Files;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>A campaign that gains values goes on in its folder.</summary>
public class GrowthTests
{
    [Fact]
    public void EveryListOfAPairMayGrow()
    {
        const string Grown = """
            { "task": "pair", "kappa": [0.25, 2, 4], "gamma": [0.5, "equal-area"], "psiDegrees": [0, 30],
              "separation": { "from": 2, "to": 6, "count": 5 }, "charges": [[1, 2], [3, 1], [1, 1]],
              "methods": ["reflection1", "reflection2"] }
            """;
        using Workspace space = new(), fresh = new(Grown);
        space.Sweep().Succeeded();
        Assert.Equal(16, Resumed(space, Grown));
        fresh.Sweep().Succeeded();
        Assert.Equal(fresh.Csv, space.Csv);
        Assert.Equal(360, space.RecordedPoints.Length);
    }

    [Fact]
    public void ASceneGrowsAgainAndAgainAndNeverShrinks()
    {
        static string With(string gaps) => SceneCampaignTests.Over(SceneCampaignTests.Balls, $"\"s\": {gaps}");
        string last = With("""{ "from": 1e-4, "to": 10, "count": 11, "log": true }""");
        using Workspace space = new(), fresh = new(last);
        Assert.Equal(0, Resumed(space, With("[1, 0.01]")));
        Assert.Equal(2, Resumed(space, With("""{ "from": 1e-3, "to": 1, "count": 4, "log": true }""")));
        Assert.Equal(4, Resumed(space, last));
        fresh.Sweep().Succeeded();
        Assert.Equal(fresh.Csv, space.Csv);

        string[] before = space.Snapshot();
        string[] others = [With("[1, 0.01]"), With("""{ "from": 1e-4, "to": 10, "count": 12, "log": true }""")];
        Assert.All(others, other =>
        {
            File.WriteAllText(space.File, other);
            space.Sweep().AssertFailed(2, "with another \"parameters\"; keep all its values and only add to them");
        });
        Assert.Equal(before, space.Snapshot());
    }

    [Theory]
    [InlineData("\"radius\": 1,", "\"radius\": 2,")]
    [InlineData("\"task\": \"solve\"", "\"task\": \"delta\"")]
    [InlineData("\"task\"", "\"tol\": 1e-3, \"task\"")]
    public void MoreValuesDoNotExcuseAnotherChange(string was, string now)
    {
        string campaign = SceneCampaignTests.Over(SceneCampaignTests.Balls, """ "s": [7] """);
        using var space = new Workspace(campaign);
        space.Sweep().Succeeded();
        File.WriteAllText(space.File, campaign.Replace("[7]", "[7, 8]").Replace(was, now));
        space.Sweep().AssertFailed(2, "holds a different campaign");
    }

    [Fact]
    public void AnEndOfARangeMayBecomeARoundedInnerValue()
    {
        CampaignAxis before = CampaignAxis.Of("x", Parameter.Linear(0, 1.0 / 3, 2));
        Assert.Equal([0, 1], before.IndicesIn(CampaignAxis.Of("x", Parameter.Linear(0, 1, 4))));
        Assert.Equal([CampaignAxis.Absent], CampaignAxis.Of("x", 1).IndicesIn(CampaignAxis.Of("x", 1 + 1e-14)));
    }

    [Fact]
    public void WhatARunOfTheSmallerCampaignFinishesLaterCounts()
    {
        using var space = new Workspace();
        Journal late = CampaignFolder.Claim(space.Folder, space.Campaign).Begin();
        File.WriteAllText(space.File, Workspace.Instant.Replace("[4, 0.25]", "[2, 4, 0.25]"));
        CampaignFolder.Claim(space.Folder, space.Campaign);
        late.Append(new StoredRecord(Key: 3, [], "late"));

        CampaignRow row = Assert.Single(CampaignResults.Open(space.Folder).Rows, row => !row.IsMissing);
        Assert.Equal("κ = 4, γ = 0.448796, ψ = 30°, s = 4, charges 1,2, reflection2: late", $"{row}: {row.Status}");
    }

    private static int Resumed(Workspace space, string campaign)
    {
        File.WriteAllText(space.File, campaign);
        ToolRun run = space.Sweep("--json").Succeeded();
        return run.Json.GetProperty("resumed").GetInt32();
    }
}
