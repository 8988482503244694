using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>
/// A record store whose job is a campaign, and whose keys are its points. A campaign that has gained values takes the folder
/// over, and reads the records of the earlier one under its own numbers.
/// </summary>
internal static class CampaignFolder
{
    private const string Kind = "campaign";

    public static RecordStore Claim(string folder, Campaign campaign)
    {
        // A campaign that could not be read back, for its number of points or the length of its lists, is refused now.
        _ = campaign.Count;
        Campaign stored = campaign.ToStore();
        string job = CampaignFile.Format(stored);
        if (job.Length >= JsonInput.LargestMebibytes << 20)
        {
            throw new InvalidInputException($"the campaign's lists take more than {JsonInput.LargestMebibytes} MiB; use ranges.");
        }

        bool Outgrows(string earlierJob)
        {
            Campaign earlier = Read(earlierJob, folder);
            return stored.Count > earlier.Count && PointMap.Between(earlier, stored) is { KeepsAll: true };
        }

        return WithEarlierPoints(RecordStore.Claim(folder, Kind, job, Outgrows), stored);
    }

    public static (RecordStore Store, Campaign Campaign) Open(string folder)
    {
        RecordStore store = RecordStore.Open(folder, Kind);
        Campaign campaign = Read(store.Job, store.ManifestPath);
        return (WithEarlierPoints(store, campaign), campaign);
    }

    private static Campaign Read(string job, string place) => CampaignFile.Read(JsonInput.Parse(job, place));

    private static RecordStore WithEarlierPoints(RecordStore store, Campaign campaign) =>
        store.WithEarlierJobs(job => PointMap.Between(Read(job, store.Folder), campaign) is PointMap map ? map.Find : null);
}
