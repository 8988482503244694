namespace GpuBim.Campaigns;

/// <summary>What a <see cref="SceneCampaign"/> does with each of its scenes.</summary>
public enum SceneTask
{
    /// <summary>It solves the scene by <see cref="Method.Auto"/>.</summary>
    Solve,

    /// <summary>It fits the <see cref="ContactConstants"/> of the scene.</summary>
    Delta,
}
