using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry.Distances;
using GpuBim.Operators;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// The preconditioner of the single layer: an exact solve on each cluster of nearby nodes. Opposite charges close together give
/// almost no potential, so a cluster must take in both sides of an edge, of a thin plate and of a narrow gap. It is therefore cut
/// out of space, whatever the patches, and by planes that lie askew to the usual faces.
/// </summary>
internal static class Clusters
{
    /// <summary>Bodies are clustered together where their gap is below this share of the smaller one's size.</summary>
    private const double Narrow = 0.1;

    private static readonly Rotation Askew = Rotation.About(new(1, 0.6, 0.25), 50);

    /// <summary>
    /// The nodes of a cluster. Elimination costs their square for each, so a large problem gets small clusters.
    /// </summary>
    public static int SizeFor(double unknowns, int order) =>
        (int)Math.Max(Math.Clamp(2e4 / Math.Sqrt(unknowns), 200, 400), 3 * order * order);

    public static BlockJacobi Of(LayerOperator layer, Job job)
    {
        Nodes nodes = layer.Nodes;
        int[] leader = Leaders(nodes.Scene);
        IEnumerable<int[]> Divide(int[] all) => Bisection
            .Groups(Array.ConvertAll(all, node => Askew.Apply(nodes.Position(node))), SizeFor(nodes.Count, nodes.Order))
            .Select(group => Array.ConvertAll(group, k => all[k]));
        int[][] clusters =
        [
            .. Enumerable.Range(0, nodes.Patches)
                .GroupBy(patch => leader[nodes.BodyOf(patch)])
                .SelectMany(patches => Divide([.. patches.SelectMany(nodes.OnPatch)])),
        ];
        return new(clusters, k => layer.Among(clusters[k]), job);
    }

    /// <summary>For each body, one body that stands for all that a chain of narrow gaps joins it to.</summary>
    private static int[] Leaders(Scene scene)
    {
        int[] leader = [.. Enumerable.Range(0, scene.Bodies.Count)];
        foreach ((int i, int j) in scene.ClosePairs().Where(pair => scene.RelativeGap(pair.First, pair.Second) < Narrow))
        {
            leader.AsSpan().Replace(leader[j], leader[i]);
        }

        return leader;
    }
}
