using GpuBim.Campaigns;
using GpuBim.StandIns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Devices;

/// <summary>A campaign's file and folder, for sweeps on a stand-in driver.</summary>
internal sealed class ScratchCampaign : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("gpubim-");

    public ScratchCampaign(string json) => File.WriteAllText(CampaignPath, json);

    public IReadOnlyList<CampaignRow> Rows => [.. CampaignResults.Open(Folder).Rows];

    public string Csv => File.ReadAllText(Path.Combine(Folder, "results.csv"));

    private string CampaignPath => Path.Combine(scratch.FullName, "campaign.json");

    private string Folder => Path.Combine(scratch.FullName, "run");

    public ToolRun Sweep(StandIn driver, string options) =>
        driver.RunTool($"sweep --no-plots {options}", CampaignPath, "--out", Folder);

    public void Dispose() => scratch.Delete(recursive: true);
}
