using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Axial;
using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Rings;
using GpuBim.Numerics;
using GpuBim.Operators.Near;

namespace GpuBim.Operators;

/// <summary>The field and the potential of the rings at each other, as dense matrices; see <see cref="RingIntegrals"/>.</summary>
internal sealed class RingOperator(Rings rings, Job job)
{
    /// <summary>
    /// The logarithm on a target's own panel is graded to as if the target were this fraction of the panel away.
    /// </summary>
    private const double OnPanel = 1e-15;

    private const double PairsPerPoint = 25;

    /// <summary>There are so few rings that every integral can be taken to rounding.</summary>
    private readonly RuleBook rules = new(rings.Order, accuracy: 1e-15);

    private int Order => rings.Order;

    private int Blocks => Block.CountFor(rings.Count);

    /// <summary>Row i gives the normal field at node i from the charges of all nodes.</summary>
    public double[][] NormalField() => Matrix(node => rings[node].Normal, (_, _) => true);

    /// <summary>Row i gives the field along the axis at node i from the charges of the other bodies' nodes.</summary>
    public double[][] AxialFieldOfOthers() =>
        Matrix(_ => rings.Mesh.Axis.Along, (node, panel) => rings.BodyOf(node / Order) != rings.BodyOf(panel));

    /// <summary>Row i gives the potential at node i from the charges of all nodes.</summary>
    public double[][] Potential() => Matrix(direction: null, (_, _) => true);

    private int InBlock(int block, int lane) => Math.Min(block * Block.Size + lane, rings.Count - 1);

    private double[][] Matrix(Func<int, Vector3D>? direction, Func<int, int, bool> wanted)
    {
        job.Report(SolverStage.Planning, rings.Count);
        int tasks = Blocks * rings.Patches;
        double[] plan = new double[tasks * RingIntegrals.TaskLength], moments = new double[tasks * Order * Block.Size];
        int[] points = new int[tasks];
        job.Device.Workers.For(
            tasks,
            task => points[task] =
                Plan(plan.AsSpan(task * RingIntegrals.TaskLength), task / rings.Patches, task % rings.Patches, direction, wanted),
            job.Cancellation);

        job.Report(SolverStage.Integrating, rings.Count);
        using var memory = new DeviceScope(job.Device);
        DeviceBuffer planned = memory.Upload(plan), output = memory.Allocate(moments.Length);
        double cost = PairsPerPoint * Block.Size * points.Sum(count => (double)count);
        var operands = new Operands<DeviceBuffer>(planned, planned, memory.Upload(rules.Table()), planned, output);
        job.Device.Launch(new RingIntegrals(Order), operands, tasks, cost, job.Cancellation);
        output.Read(moments);
        TensorMap toNodes = TensorMap.ToChebyshev(Order).Transposed();
        double[] perWeight = rings.Select(node => 1 / node.Weight);
        return job.Device.Workers.Map(rings.Count, Row, job.Cancellation);

        double[] Row(int node)
        {
            (double[] row, double[] own) = (new double[rings.Count], new double[Order]);
            for (int panel = 0; panel < rings.Patches; panel++)
            {
                if (wanted(node, panel))
                {
                    int first = (node / Block.Size * rings.Patches + panel) * Order * Block.Size + node % Block.Size;
                    for (int k = 0; k < Order; k++)
                    {
                        own[k] = moments[first + k * Block.Size];
                    }

                    toNodes.ApplyToLines(own, row.AsSpan(panel * Order, Order));
                }
            }

            return Dense.Times(row, perWeight);
        }
    }

    /// <summary>Writes the task of a block of targets on a panel, and returns the number of its quadrature points.</summary>
    private int Plan(Span<double> task, int block, int index, Func<int, Vector3D>? direction, Func<int, int, bool> wanted)
    {
        Panel panel = rings.Mesh.Panels[index];
        (Arc arc, Interval range) = (panel.Meridian.Arc, panel.Range);
        Span<Singularities> sides = [Singularities.None, Singularities.None];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            int node = InBlock(block, lane);
            (Panel own, double s) = (rings.PanelOf(node), rings.Parameter(node));
            Vector3D offset = own.Meridian.Arc.Offset(s), target = rings.Mesh.Between(panel.Meridian, own.Meridian) + offset;
            double foot = ReferenceEquals(own, panel) ? s : panel.Foot(target), r = own.Meridian.Arc.Start.X + offset.X;
            (Vector3D apart, Vector3D n) = (target - arc.Offset(foot), direction?.Invoke(node) ?? default);
            ReadOnlySpan<double> column =
            [
                foot, apart.X, apart.Z, r,
                n.Dot(rings.Mesh.Axis.Across), n.Dot(rings.Mesh.Axis.Along),
                range.Start - foot, range.End - foot,
            ];
            for (int row = 0; row < column.Length; row++)
            {
                task[RingIntegrals.HeaderLength + row * Block.Size + lane] = column[row];
            }

            // The kernel is singular at the target, and at the target's image in the axis.
            double speed = arc.Tangent(foot).Length;
            double near = apart.Length / speed, far = (apart with { X = 2 * r - apart.X }).Length / speed;
            for (int side = 0; side < 2; side++)
            {
                double length = Math.Abs(column[6 + side]);
                if (length > 0 && wanted(node, index))
                {
                    sides[side] = sides[side].And(new(Math.Max(near / length, OnPanel), far / length, near < length ? 3 : 0));
                }
            }
        }

        Rule Choose(Singularities side) => side == Singularities.None ? default : rules.Graded(side, fraction: 1);
        (Rule before, Rule after) = (Choose(sides[0]), Choose(sides[1]));
        ReadOnlySpan<double> header =
        [
            arc.Start.X, arc.A.X, arc.A.Z, arc.B.X, arc.B.Z, arc.Bend, range.Middle, range.Width / 2, panel.Taper,
            direction is null ? 1 : 0, before.Start, before.End, after.Start, after.End,
        ];
        header.CopyTo(task);
        return before.Count + after.Count;
    }
}
