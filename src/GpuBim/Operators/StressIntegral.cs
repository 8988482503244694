using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Forces;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Operators;

/// <summary>The load on patches from Maxwell's stress; see <see cref="MaxwellStress"/>.</summary>
internal sealed class StressIntegral
{
    private readonly Nodes nodes;
    private readonly Job job;
    private readonly (int Patch, Rectangle Part)[] parts;

    /// <summary>Cuts some patches into the rectangles that the kernel's rule integrates to an accuracy.</summary>
    public StressIntegral(Nodes nodes, int[] patches, double accuracy, Job job)
    {
        (this.nodes, this.job) = (nodes, job);

        // The density's own variation takes up a quarter of the rule's degree.
        double tail = TailGrid.TailFor(-Math.Log(Math.Max(accuracy, 1e-16)) / (1.5 * MaxwellStress.Nodes));
        (int, Rectangle)[] Parts(int patch) =>
            [.. Cover((PolarPatch)nodes.Mesh.Patches[patch], Rectangle.Whole, tail).Select(part => (patch, part))];
        parts = [.. job.Device.Workers.Map(patches.Length, k => Parts(patches[k]), job.Cancellation).SelectMany(cover => cover)];
    }

    /// <summary>
    /// Adds the load on each of those patches, given each body's charge and that of each node beyond its lone share.
    /// </summary>
    public void AddTo(Load[] loads, double[] totals, double[] departure)
    {
        double[] Record(int patch, Rectangle part) =>
        [
            patch * Chart.Length, patch * nodes.PerPatch, totals[nodes.BodyOf(patch)] / (4 * Math.PI),
            part.U.Start, part.U.Width, part.V.Start, part.V.Width,
        ];

        GaussRule rule = GaussRule.Of(MaxwellStress.Nodes);
        int blocks = parts.Length * MaxwellStress.BlocksPerRectangle;
        using var memory = new DeviceScope(job.Device);
        var operands = new Operands<DeviceBuffer>(
            memory.Upload(nodes.Mesh.Charts()),
            memory.Upload([.. parts.SelectMany(item => Record(item.Patch, item.Part))]),
            memory.Upload([.. rule.Nodes.Select(x => (x + 1) / 2), .. rule.Weights.Select(w => w / 2)]),
            memory.Upload(
                TensorMap.ToChebyshev(nodes.Order).Apply(Dense.Times(departure, nodes.Select(node => 1 / node.Weight)))),
            memory.Allocate(blocks * Load.BlockLength));
        double cost = 30.0 * parts.Length * MaxwellStress.Nodes * MaxwellStress.Nodes;
        job.Device.Launch(new MaxwellStress(nodes.Order), operands, blocks, cost, job.Cancellation);
        foreach ((int block, Load load) in Load.Read(operands.Output, blocks).Index())
        {
            int patch = parts[block / MaxwellStress.BlocksPerRectangle].Patch;
            Rotation axes = nodes.Mesh.Patches[patch].Axes;
            loads[patch] += new Load(axes.Apply(load.Force), axes.Apply(load.Torque));
        }
    }

    /// <summary>The charge per solid angle is smooth, but the stress peaks at tips and rims, where 1/|A⁻¹v|² does.</summary>
    private static IEnumerable<Rectangle> Cover(PolarPatch patch, Rectangle part, double tail)
    {
        ChartPoint[] samples = patch.SamplesOnSphere(part);
        (double u, double v) =
            TailGrid.Tails(k => 1 / (patch.Anchor.Pole + samples[k].Offset).Over(patch.Surface.SemiAxes).LengthSquared);
        return Math.Max(u, v) > tail
            ? part.Halves(u > v ? Parameter.U : Parameter.V).SelectMany(half => Cover(patch, half, tail))
            : [part];
    }
}
