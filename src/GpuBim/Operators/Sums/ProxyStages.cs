using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Forms the expansions of a plan on the device: in each stage, the sums at the check points and the fit to them.
/// </summary>
internal sealed class ProxyStages
{
    /// <summary>A pair sum costs about this many steps of a matrix product.</summary>
    private const double StepsPerPair = 8;

    private readonly (SumLaunch Launch, int Count, BlockMatrix Harmonics)[] stages;
    private readonly BlockMatrix charges;
    private readonly DeviceBuffer matrices, potentials, harmonics;
    private readonly LayerForm form;
    private readonly int points, radii;

    /// <summary>Adds the stages to the tasks; the buffers hold so many columns.</summary>
    public ProxyStages(SumPlan plan, SumTasks tasks, FarSetting setting, double unit, DeviceScope memory)
    {
        double[][] factor = ProxySphere.Of(plan.Degree).Factor;
        Expansion[] all = [.. plan.Stages.SelectMany(stage => stage).OrderBy(expansion => expansion.Cell)];
        int terms = Block.Size * Block.CountFor(factor[0].Length);
        (points, form) = (factor.Length, setting.Form == LayerForm.Adjoint ? LayerForm.SingleLayer : setting.Form);
        var numbers = new Packed(setting.InFloats, 3 * points * terms + all.Length);
        double Entry(int point, int term) => term < factor[0].Length ? factor[point][term] : 0;
        BlockMatrix whole = Add(numbers, terms, points, (term, point) => Entry(point, term));

        // Dipoles have no total charge, and a constant potential has no field. Left in, the error in degree 0 would swamp the
        // rest when a ball is much smaller than its distance from the other.
        BlockMatrix neutral = Add(numbers, terms, points, (term, point) => term == 0 ? 0 : Entry(point, term));
        bool IsNeutral(Expansion expansion) => ExpansionRule.HasNormals(setting.Form, expansion.IsOutgoing);
        (charges, radii) = (Add(numbers, points, terms, Entry), numbers.Count);
        Array.ForEach(all, expansion => numbers.Add(expansion.Ball.Radius / unit));
        stages = Array.ConvertAll(
            plan.Stages, stage => (tasks.AtChecks(stage), stage.Length, IsNeutral(stage[0]) ? neutral : whole));

        long vectors = (long)setting.Columns * plan.Stages.Max(stage => stage.Length);
        matrices = numbers.Upload(memory);
        potentials = memory.Allocate(Packed.Words(setting.InFloats, vectors * points));
        harmonics = memory.Allocate(Packed.Words(setting.InFloats, vectors * terms));
    }

    /// <summary>Fills in the strengths of the expansions, given those of the points.</summary>
    public void Run(SumKernels kernels, Operands<DeviceBuffer> sum, int groups)
    {
        foreach ((SumLaunch launch, int count, BlockMatrix toHarmonics) in stages)
        {
            int vectors = groups * kernels.Width * count;
            double cost = (double)vectors * points * points / StepsPerPair;
            kernels.Matvec(form, launch, new(sum.Geometry, sum.Plan, matrices, sum.Input, potentials), groups);
            kernels.Launch(
                new ProxyHarmonics(toHarmonics),
                new(sum.Geometry, sum.Plan, matrices, potentials, harmonics),
                vectors * toHarmonics.RowBlocks,
                cost);
            kernels.Launch(
                new ProxyCharges(charges, launch.Layout.Expansions, count, launch.Cells, radii, kernels.Width),
                new(sum.Geometry, sum.Plan, matrices, harmonics, sum.Input),
                vectors * charges.RowBlocks,
                cost);
        }
    }

    private static BlockMatrix Add(Packed numbers, int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new BlockMatrix(numbers.Count, rows / Block.Size, columns);
        for (int k = 0; k < rows * columns; k++)
        {
            numbers.Add(entry(k / (columns * Block.Size) * Block.Size + k % Block.Size, k / Block.Size % columns));
        }

        return matrix;
    }
}
