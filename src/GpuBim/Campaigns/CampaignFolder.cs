using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>A record store whose job is a campaign, and whose keys are its points.</summary>
internal static class CampaignFolder
{
    private const string Kind = "campaign";

    public static RecordStore Claim(string folder, Campaign campaign)
    {
        // A campaign that could not be read back, for its number of points or the length of its lists, is refused now.
        _ = campaign.Count;
        string job = CampaignFile.Format(campaign);
        return job.Length < JsonInput.LargestMebibytes << 20
            ? RecordStore.Claim(folder, Kind, job)
            : throw new InvalidInputException(
                $"the campaign's lists take more than {JsonInput.LargestMebibytes} MiB; use ranges.");
    }

    public static (RecordStore Store, Campaign Campaign) Open(string folder)
    {
        RecordStore store = RecordStore.Open(folder, Kind);
        return (store, CampaignFile.Read(JsonInput.Parse(store.Job, store.ManifestPath)));
    }
}
