using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>
/// Collects the tasks of one launch, each of which computes a part of some result. A processor takes each result as one task. A
/// GPU needs many more tasks than there are results, and runs four of them in lockstep in each warp. So there the results are cut
/// into tasks of about equal cost, and like tasks are put side by side.
/// <para>A task is a record of integers, whose first is the number of its part. Parts are numbered as they are added.</para>
/// </summary>
/// <param name="device">Where the launch will run.</param>
/// <param name="recordLength">The number of integers in a record.</param>
internal sealed class TaskSchedule(Device device, int recordLength)
{
    /// <summary>
    /// A device cuts a long launch into pieces with equal numbers of tasks, as if all tasks cost the same. The cost that it is
    /// told is raised until no piece can have more than this many times the work that it expects. The value is a choice: a
    /// display driver's time limit is about ten times the expected length of a piece.
    /// </summary>
    private const double MaxImbalance = 3;

    /// <summary>A result is cut into no more than about this many parts, which bounds their memory in a large direct sum.</summary>
    private const double MaxParts = 512;

    private readonly List<int> records = [];
    private readonly List<int> keys = [];
    private readonly List<int> firstParts = [0];
    private double totalCost;
    private double maxCost;

    /// <summary>Tells whether the device wants results to be cut.</summary>
    public bool Cuts => device.ItemsToFill > 1;

    public int Tasks => keys.Count;

    /// <summary>Gets the first part of each result that has been ended, and then the number of all their parts.</summary>
    public ReadOnlySpan<int> FirstParts => CollectionsMarshal.AsSpan(firstParts);

    /// <summary>Gets the cost to tell the device, in pairs of the far sum.</summary>
    public double Pairs => Block.Size * Math.Max(totalCost, Tasks * maxCost / MaxImbalance);

    /// <summary>
    /// Returns the cost, in pairs for each of its items, at which the tasks of a launch fill a device. It is also small enough
    /// that each piece of a long launch still fills it.
    /// </summary>
    /// <param name="device">The device.</param>
    /// <param name="results">The number of results, each of which is a block of items.</param>
    /// <param name="meanCost">Their mean cost for each item.</param>
    public static double CostOfTask(Device device, double results, double meanCost)
    {
        if (device.ItemsToFill == 1)
        {
            return double.PositiveInfinity;
        }

        double pairs = Math.Min(Block.Size * results * meanCost, LaunchCuts.PairsPerLaunch);
        return Math.Max(1, Math.Max(pairs / device.ItemsToFill, meanCost / MaxParts));
    }

    /// <summary>Adds a task to the current result.</summary>
    /// <param name="cost">Its cost for each item, in pairs of the far sum.</param>
    /// <param name="key">A number that is the same for tasks that take the same branches, and larger for longer ones.</param>
    /// <param name="fields">Its record, apart from the number of the part.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double cost, int key, params ReadOnlySpan<int> fields)
    {
        records.Add(Tasks);
        records.AddRange(fields);
        keys.Add(key);
        totalCost += cost;
        maxCost = Math.Max(maxCost, cost);
    }

    /// <summary>Ends the current result, which may have no tasks.</summary>
    public void EndResult() => firstParts.Add(Tasks);

    /// <summary>Appends the records in the order in which they are to run, and returns the index of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WriteTasks(List<int> integers)
    {
        int first = integers.Count;
        if (!Cuts)
        {
            integers.AddRange(records);
            return first;
        }

        CollectionsMarshal.SetCount(integers, first + records.Count);
        Span<int> written = CollectionsMarshal.AsSpan(integers)[first..];
        ReadOnlySpan<int> all = CollectionsMarshal.AsSpan(records);
        foreach (int task in ByDescendingKey())
        {
            all.Slice(task * recordLength, recordLength).CopyTo(written);
            written = written[recordLength..];
        }

        return first;
    }

    /// <summary>Sorts the tasks by a stable radix sort, so that tasks of equal key stay beside their neighbours in space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ByDescendingKey()
    {
        const int DigitBits = 11, Digits = 1 << DigitBits;
        int largest = keys.Count == 0 ? 0 : keys.Max();
        int[] order = [.. Enumerable.Range(0, Tasks)];
        var sorted = new int[Tasks];
        for (int shift = 0; (long)largest >> shift > 0; shift += DigitBits)
        {
            var starts = new int[Digits + 1];
            foreach (int key in keys)
            {
                starts[((largest - key) >> shift) % Digits + 1]++;
            }

            for (int digit = 0; digit < Digits; digit++)
            {
                starts[digit + 1] += starts[digit];
            }

            foreach (int task in order)
            {
                sorted[starts[((largest - keys[task]) >> shift) % Digits]++] = task;
            }

            sorted.CopyTo(order, 0);
        }

        return order;
    }
}
