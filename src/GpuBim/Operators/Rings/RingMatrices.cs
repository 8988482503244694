using GpuBim.Devices;
using GpuBim.Discretization.Rings;
using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Rings;
using GpuBim.Numerics;
using GpuBim.Operators.Near;

namespace GpuBim.Operators.Rings;

/// <summary>Integrates the potential or a field of the rings at each other; see <see cref="RingIntegrals"/>.</summary>
/// <param name="mesh">The rings.</param>
/// <param name="direction">The direction of the field at each node, or null for the potential.</param>
/// <param name="acts">Whether a body, or an image in the ground plane, acts on a body.</param>
/// <param name="job">Where it is computed.</param>
internal sealed class RingMatrices(RingMesh mesh, Func<int, Vector3D>? direction, Func<int, int, bool> acts, Job job)
{
    /// <summary>
    /// On a target's own panel the kernel has a logarithmic singularity. The rule is graded towards it as if the target were this
    /// fraction of the panel away.
    /// </summary>
    private const double OnPanel = 1e-15;

    /// <summary>Every integral is taken to rounding error, which is this many digits in base e.</summary>
    private const double Digits = 34.5;

    /// <summary>A panel that is close to its target gets this many more digits in base e.</summary>
    private const double ExtraDigitsNearby = 3;

    /// <summary>The arithmetic-geometric mean makes a point cost about this many pairs of the far sum.</summary>
    private const double PairsPerPoint = 25;

    private readonly RuleCache rules = new();
    private readonly int order = mesh.Elements.Max(element => element.Orders.U);

    private int Panels => mesh.Elements.Count;

    /// <summary>Returns the matrix whose row i gives the value at node i from the charges of all nodes.</summary>
    public double[][] OfBodies() => Matrix(inGround: false);

    /// <summary>Returns the matrix for the images of the nodes in the ground plane, or null if there is no such plane.</summary>
    public double[][]? OfGround() => mesh.Scene.GroundPlane is null ? null : Matrix(inGround: true);

    private double[][] Matrix(bool inGround)
    {
        job.Report(SolverStage.Planning, mesh.Count);
        Meridian[] meridians = [.. mesh.Elements.Cast<RingElement>().Select(element => element.Panel.Meridian)];
        RingTarget[] targets = Targets(inGround ? Array.ConvertAll(meridians, mesh.Meridians.InGround) : meridians, inGround);
        bool[,] wanted = new bool[mesh.Bodies, mesh.Bodies];
        for (int k = 0; k < wanted.Length; k++)
        {
            (int source, int target) = Math.DivRem(k, mesh.Bodies);
            wanted[source, target] = acts(inGround ? source + mesh.Bodies : source, target);
        }

        bool IsWanted(int panel, int node) => wanted[mesh.Elements[panel].Body, targets[node].Body];
        if (!wanted.Cast<bool>().Contains(true))
        {
            return Array.ConvertAll(targets, _ => new double[mesh.Count]);
        }

        double[] moments = Integrate(targets, IsWanted);
        return job.Device.Workers.Map(mesh.Count, node => Row(moments, node, IsWanted), job.Cancellation);
    }

    private RingTarget[] Targets(Meridian[] meridians, bool inGround)
    {
        var targets = new RingTarget[mesh.Count];
        for (int node = 0; node < targets.Length; node++)
        {
            int panel = mesh.ElementAt(node);
            Vector3D n = direction?.Invoke(node) ?? default;
            Vector3D inMeridian = Arc.Point(n.Dot(mesh.Axis.Across), (inGround ? -1 : 1) * n.Dot(mesh.Axis.Along));
            double s = mesh.Element(panel).ParameterAt(node - mesh.FirstNodes[panel]);
            targets[node] = new(mesh.Elements[panel].Body, inGround ? -1 : panel, meridians[panel], s, inMeridian);
        }

        return targets;
    }

    /// <summary>Returns the Chebyshev moments of every panel for every block of targets.</summary>
    private double[] Integrate(RingTarget[] targets, Func<int, int, bool> isWanted)
    {
        int tasks = Block.CountFor(mesh.Count) * Panels;
        var plan = new double[tasks * RingIntegrals.TaskLength];
        int[] points = job.Device.Workers.Map(
            tasks,
            task => Plan(plan.AsSpan(task * RingIntegrals.TaskLength), task / Panels, task % Panels, targets, isWanted),
            job.Cancellation);

        job.Report(SolverStage.Integrating, mesh.Count);
        using var memory = new DeviceScope(job.Device);
        var moments = new double[tasks * order * Block.Size];
        DeviceBuffer planned = memory.Upload(plan);
        var operands = new Operands<DeviceBuffer>(
            planned, planned, memory.Upload(rules.Table()), planned, memory.Allocate(moments.Length));
        double cost = PairsPerPoint * Block.Size * points.Sum(count => (double)count);
        job.Device.Launch(new RingIntegrals(order), operands, tasks, cost, job.Cancellation);
        operands.Output.Read(moments);
        return moments;
    }

    private double[] Row(double[] moments, int node, Func<int, int, bool> isWanted)
    {
        var row = new double[mesh.Count];
        Span<double> own = stackalloc double[order];
        for (int panel = 0; panel < Panels; panel++)
        {
            int count = isWanted(panel, node) ? mesh.Elements[panel].Orders.U : 0;
            int first = (node / Block.Size * Panels + panel) * order * Block.Size + node % Block.Size;
            for (int k = 0; k < count; k++)
            {
                own[k] = moments[first + k * Block.Size];
            }

            LineMap toNodes = LineMap.ToChebyshev(mesh.Elements[panel].Orders.U).Transposed;
            for (int k = 0, source = mesh.FirstNodes[panel]; k < count; k++, source++)
            {
                row[source] = Dense.Dot(toNodes.Row(k), own[..count]) / mesh[source].Weight;
            }
        }

        return row;
    }

    /// <summary>Writes the task of a block of targets on a panel, and returns the number of its quadrature points.</summary>
    private int Plan(Span<double> task, int block, int index, RingTarget[] targets, Func<int, int, bool> isWanted)
    {
        Panel panel = mesh.Element(index).Panel;
        Arc arc = panel.Meridian.Arc;
        Span<Singularities> sides = [Singularities.None, Singularities.None];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            int node = Math.Min(block * Block.Size + lane, targets.Length - 1);
            RingTarget target = targets[node];
            Vector3D offset = target.Meridian.Arc.Offset(target.Parameter);
            Vector3D position = mesh.Meridians.Between(panel.Meridian, target.Meridian) + offset;
            double foot = target.Panel == index ? target.Parameter : panel.Foot(position);
            double radius = target.Meridian.Arc.Start.X + offset.X;
            Vector3D apart = position - arc.Offset(foot);
            ReadOnlySpan<double> lengths = [panel.Range.Start - foot, panel.Range.End - foot];
            ReadOnlySpan<double> column =
                [foot, apart.X, apart.Z, radius, target.Direction.X, target.Direction.Z, lengths[0], lengths[1]];
            for (int row = 0; row < column.Length; row++)
            {
                task[RingIntegrals.HeaderLength + row * Block.Size + lane] = column[row];
            }

            // The kernel is singular at the target, and at the target's image in the axis.
            double speed = arc.Tangent(foot).Length;
            double near = apart.Length / speed;
            double far = (apart with { X = 2 * radius - apart.X }).Length / speed;
            for (int side = 0; side < 2; side++)
            {
                double length = Math.Abs(lengths[side]);
                if (length > 0 && isWanted(index, node))
                {
                    double extra = near < length ? ExtraDigitsNearby : 0;
                    sides[side] = sides[side].And(new(Math.Max(near / length, OnPanel), far / length, extra));
                }
            }
        }

        Rule Choose(Singularities side) => side == Singularities.None ? default : rules.Graded(Digits, order).For(side, 1);
        Rule before = Choose(sides[0]);
        Rule after = Choose(sides[1]);
        ReadOnlySpan<double> header =
        [
            arc.Start.X, arc.A.X, arc.A.Z, arc.B.X, arc.B.Z, arc.Bend, panel.Range.Middle, panel.Range.Width / 2, panel.Taper,
            direction is null ? 1 : 0, before.Start, before.End, after.Start, after.End,
        ];
        header.CopyTo(task);
        return before.Count + after.Count;
    }

    /// <summary>
    /// Describes a node or its image as a target. An image has the panel −1. The direction lies in the meridian plane.
    /// </summary>
    private readonly record struct RingTarget(int Body, int Panel, Meridian Meridian, double Parameter, Vector3D Direction);
}
