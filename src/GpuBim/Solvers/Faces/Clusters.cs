using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Faces;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// The preconditioner of the single layer: an exact solve on each cluster of nearby patches. Opposite charges close together
/// give almost no potential, so a cluster takes in both sides of a thin plate, and both sides of a narrow gap.
/// </summary>
internal static class Clusters
{
    /// <summary>The unknowns of a cluster. Elimination costs their square for each, so a large problem gets small clusters.</summary>
    public static int SizeFor(double unknowns, int order) =>
        (int)Math.Max(Math.Clamp(2e4 / Math.Sqrt(unknowns), 200, 400), 4 * order * order);

    public static BlockJacobi Of(LayerOperator layer, Job job)
    {
        Nodes nodes = layer.Nodes;
        int size = SizeFor(nodes.Count, nodes.Order) / nodes.PerPatch;
        bool[] facing = Facing(nodes, job);
        IEnumerable<int[]> Divide(int[] patches) => Bisection
            .Groups(Array.ConvertAll(patches, patch => nodes.Mesh.Patches[patch].Anchor.From(nodes.Mesh.Origin)), size)
            .Select(group => Array.ConvertAll(group, k => patches[k]));
        int[][] clusters =
        [
            .. Enumerable.Range(0, nodes.Patches)
                .GroupBy(patch => facing[patch] ? Anchor.NoBody : nodes.BodyOf(patch))
                .SelectMany(patches => Divide([.. patches])),
        ];
        int[] NodesOf(int[] patches) => [.. patches.SelectMany(patch => Enumerable.Range(patch * nodes.PerPatch, nodes.PerPatch))];
        return new(Array.ConvertAll(clusters, NodesOf), k => layer.Among(clusters[k]), job);
    }

    /// <summary>Whether each patch is nearer to another body than half its own width.</summary>
    private static bool[] Facing(Nodes nodes, Job job)
    {
        Scene scene = nodes.Scene;
        bool[] OnBody(int body)
        {
            PlacedShape[] others = [.. scene.Neighbours(body).Select(other => scene.Bodies[other].Placed)];
            bool Faces(FacePatch patch)
            {
                double width = Math.Min(patch.Part.Length(Parameter.U), patch.Part.Length(Parameter.V));
                return others.Any(other => other.Distance(patch.Anchor.Base + patch.Anchor.Shift) < width / 2);
            }

            return [.. nodes.Mesh.Patches.Take(nodes.PatchesOf(body)).Cast<FacePatch>().Select(Faces)];
        }

        return [.. job.Device.Workers.Map(scene.Bodies.Count, OnBody, job.Cancellation).SelectMany(flags => flags)];
    }
}
