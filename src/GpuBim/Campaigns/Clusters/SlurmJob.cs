namespace GpuBim.Campaigns.Clusters;

/// <summary>A job that Slurm has taken.</summary>
/// <param name="Id">Its number, which is unique only within one cluster.</param>
/// <param name="Cluster">The cluster that took it, if sbatch named one.</param>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    /// <summary>Gets the options with which another job waits for this one to end, however it ends.</summary>
    public string[] Afterwards => [$"--dependency=afterany:{Id}", .. Cluster is null ? [] : new[] { $"--clusters={Cluster}" }];

    public override string ToString() => Cluster is null ? $"job {Id}" : $"job {Id} on cluster {Cluster}";
}
