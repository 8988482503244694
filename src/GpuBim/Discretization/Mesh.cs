using GpuBim.Geometry;
using GpuBim.Kernels.Charts;

namespace GpuBim.Discretization;

/// <summary>The patches of a scene, all of one kind, body by body, on one side of its mirror planes.</summary>
internal abstract class Mesh
{
    private readonly int[] firstPatch;

    protected Mesh(Scene scene, Mirrors mirrors, IEnumerable<Patch> patches, Anchor origin)
    {
        (Scene, Mirrors, Patches, Origin) = (scene, mirrors, [.. patches.OrderBy(patch => patch.Body)], origin);
        firstPatch = new int[scene.Bodies.Count + 1];
        for (int k = 0; k < Patches.Count; k++)
        {
            firstPatch[Patches[k].Body + 1] = k + 1;
        }
    }

    public Scene Scene { get; }

    public Mirrors Mirrors { get; }

    public IReadOnlyList<Patch> Patches { get; }

    /// <summary>The point from which far sums measure the nodes.</summary>
    public Anchor Origin { get; }

    public Range PatchesOf(int body) => firstPatch[body]..firstPatch[body + 1];

    /// <summary>The records that the kernels read, one after another; see <see cref="Chart"/>.</summary>
    public double[] Charts()
    {
        var charts = new double[Patches.Count * Chart.Length];
        for (int k = 0; k < Patches.Count; k++)
        {
            Patches[k].WriteChart(charts.AsSpan(k * Chart.Length));
        }

        return charts;
    }
}
