using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>A record store whose job is a campaign, and whose keys are its points.</summary>
internal static class CampaignFolder
{
    private const string Kind = "campaign";

    public static RecordStore Claim(string folder, Campaign campaign)
    {
        // Refuses a campaign that is too large before anything is written.
        _ = campaign.Count;
        return RecordStore.Claim(folder, Kind, CampaignFile.Format(campaign));
    }

    public static (RecordStore Store, Campaign Campaign) Open(string folder)
    {
        RecordStore store = RecordStore.Open(folder, Kind);
        return (store, CampaignFile.Read(JsonInput.Parse(store.Job, store.ManifestPath)));
    }
}
