using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Forces;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators;

/// <summary>The load on patches that are far from every other body, by Coulomb's law; see <see cref="CoulombForce"/>.</summary>
internal static class CoulombIntegral
{
    /// <summary>Adds the load on each of some patches, given the charge of each node.</summary>
    public static void AddTo(Load[] loads, int[] patches, Nodes nodes, double[] charges, Job job)
    {
        int[] blocks = [.. patches.SelectMany(patch => Enumerable.Range(patch * nodes.BlocksPerPatch, nodes.BlocksPerPatch))];
        int images = nodes.Mirrors.Images, sources = nodes.Count * images;
        int chunk = Math.Max(64, (int)Math.Min(sources, (long)sources * blocks.Length * Block.Size / job.Device.ItemsToFill));
        (int Target, int First, int End)[] tasks =
        [
            .. from target in Enumerable.Range(0, blocks.Length)
               let own = nodes.Of(nodes.PatchOf(nodes.InBlock(blocks[target], 0)).Body)
               from others in new[] { (Start: 0, End: own.Start.Value * images), (Start: own.End.Value * images, End: sources) }
               from k in Enumerable.Range(0, (others.End - others.Start + chunk - 1) / chunk)
               select (target, others.Start + k * chunk, Math.Min(others.End, others.Start + (k + 1) * chunk)),
        ];

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer plan = memory.Upload([.. tasks.SelectMany(task => new double[] { task.Target, task.First, task.End })]);
        var operands = new Operands<DeviceBuffer>(
            memory.Upload(Targets(blocks, nodes, charges)),
            plan,
            plan,
            memory.Upload(Sources(nodes, charges)),
            memory.Allocate(tasks.Length * Load.BlockLength));
        job.Device.Launch(
            default(CoulombForce), operands, tasks.Length, (double)blocks.Length * Block.Size * sources, job.Cancellation);
        foreach ((int task, Load load) in Load.Read(operands.Output, tasks.Length).Index())
        {
            loads[blocks[tasks[task].Target] / nodes.BlocksPerPatch] += load;
        }
    }

    private static double[] Targets(int[] blocks, Nodes nodes, double[] charges)
    {
        var rows = new double[blocks.Length * CoulombForce.TargetRows * Block.Size];
        for (int k = 0; k < blocks.Length * Block.Size; k++)
        {
            (int target, int lane) = Math.DivRem(k, Block.Size);
            (int node, int at) = (nodes.InBlock(blocks[target], lane), target * CoulombForce.TargetRows * Block.Size + lane);
            nodes.Position(node, 0, nodes.Mesh.Origin).Write(rows, at, Block.Size);
            nodes[node].Arm.Write(rows, at + 3 * Block.Size, Block.Size);
            rows[at + 6 * Block.Size] = nodes.IsFiller(blocks[target], lane) ? 0 : charges[node];
        }

        return rows;
    }

    private static double[] Sources(Nodes nodes, double[] charges)
    {
        var sources = new double[nodes.Count * nodes.Mirrors.Images * CoulombForce.SourceLength];
        for (int k = 0; k < nodes.Count * nodes.Mirrors.Images; k++)
        {
            (int node, int image) = Math.DivRem(k, nodes.Mirrors.Images);
            nodes.Position(node, image, nodes.Mesh.Origin).Write(sources, k * CoulombForce.SourceLength);
            sources[k * CoulombForce.SourceLength + 3] = charges[node];
        }

        return sources;
    }
}
