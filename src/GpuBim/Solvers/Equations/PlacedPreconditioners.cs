using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Numerics;
using GpuBim.Operators.Sums;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Applies the <see cref="Preconditioner"/>s of some groups of bodies, each at its group's nodes, with one trip to the device.
/// Groups that share a preconditioner also share its launches.
/// </summary>
internal sealed class PlacedPreconditioners
{
    /// <summary>
    /// The threads share out the preconditioners once each gets this many, and otherwise only the rows of each.
    /// </summary>
    private const int ManyPerThread = 4;

    private readonly DeviceScope memory;
    private readonly Job job;
    private readonly List<(InverseFactors Factors, IndexRange Strips)> launches = [];
    private readonly List<int> sources = [];
    private readonly List<int> destinations = [];
    private readonly double[] diagonal;
    private readonly DeviceBuffer? strips;
    private double[] staged = [];
    private DeviceColumns vectors;

    /// <summary>Plans the launches.</summary>
    /// <param name="groups">The preconditioner of each group, and the places of its nodes in a vector.</param>
    /// <param name="length">The length of a vector. A place that is in no group gets no charge.</param>
    /// <param name="memory">Where the plan and the vectors live.</param>
    /// <param name="job">Where the factors are.</param>
    public PlacedPreconditioners(
        IReadOnlyList<(Preconditioner Part, int[] Nodes)> groups, int length, DeviceScope memory, Job job)
    {
        this.memory = memory;
        this.job = job;
        diagonal = [.. Enumerable.Repeat(double.PositiveInfinity, length)];
        var plan = new List<int>();
        foreach (IGrouping<Preconditioner, int[]> alike in groups.GroupBy(group => group.Part, group => group.Nodes))
        {
            Preconditioner part = alike.Key;
            int first = plan.Count;
            foreach (int[] nodes in alike)
            {
                int Placed(int node) => node == Preconditioner.None ? node : nodes[node];
                part.Factors.AddStrips(plan, firstVector: sources.Count);
                sources.AddRange(Array.ConvertAll(part.Sources, Placed));
                destinations.AddRange(Array.ConvertAll(part.Destinations, Placed));
                Dense.Scatter(part.Diagonal, nodes, diagonal);
            }

            if (plan.Count > first)
            {
                launches.Add((part.Factors, new(first, plan.Count)));
            }
        }

        strips = launches.Count > 0 ? StagingBuffer.Upload(plan, memory) : null;
    }

    /// <summary>Applies the approximate inverse, which takes rows to charges, to several columns in one pass.</summary>
    public double[][] Apply(IReadOnlyList<double[]> rows)
    {
        double[][] charges = [.. rows.Select(ByDiagonal)];
        if (strips is null || rows.Count == 0)
        {
            return charges;
        }

        int length = StagingBuffer.CheckedIndex((long)rows.Count * sources.Count);
        if (staged.Length < length)
        {
            staged = new double[length];
            vectors = new(Count: 0, sources.Count, memory.Allocate(length), memory.Allocate(length));
        }

        vectors = vectors with { Count = rows.Count };
        for (int column = 0; column < rows.Count; column++)
        {
            Gather(rows[column], staged.AsSpan(column * sources.Count, sources.Count));
        }

        vectors.Values.Write(staged.AsSpan(0, length));
        Workers workers = launches.Count > ManyPerThread * job.Device.Workers.Threads ? job.Device.Workers : new(1);
        workers.For(launches.Count, k => launches[k].Factors.Solve(strips, launches[k].Strips, vectors), job.Cancellation);
        vectors.Values.Read(staged.AsSpan(0, length));
        for (int column = 0; column < rows.Count; column++)
        {
            Scatter(staged.AsSpan(column * sources.Count, sources.Count), charges[column]);
        }

        return charges;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ByDiagonal(double[] rows)
    {
        var charges = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            charges[k] = rows[k] / diagonal[k];
        }

        return charges;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[] rows, Span<double> entries)
    {
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = sources[k] == Preconditioner.None ? 0 : rows[sources[k]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<double> entries, double[] charges)
    {
        for (int k = 0; k < entries.Length; k++)
        {
            if (destinations[k] != Preconditioner.None)
            {
                charges[destinations[k]] = entries[k];
            }
        }
    }
}
