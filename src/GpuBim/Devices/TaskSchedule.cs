using System.Numerics;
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

    /// <summary>
    /// A result is cut into no more than about this many parts, which bounds their memory in a large direct sum.
    /// </summary>
    private const double MaxParts = 512;

    /// <summary>
    /// Tasks are sorted by this many leading bits of their keys, so that the table of the sort stays in the cache.
    /// </summary>
    private const int KeyBits = 14;

    private readonly ScratchList<int> records = new();
    private readonly ScratchList<int> keys = new();
    private readonly List<int> firstParts = [0];
    private double totalCost;
    private double maxCost;
    private int maxKey;

    /// <summary>Tells whether the device wants results to be cut.</summary>
    public bool Cuts => device.ItemsToFill > 1;

    public int Tasks { get; private set; }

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double cost, int key, params ReadOnlySpan<int> fields)
    {
        records.Add(fields);
        keys.Add(key);
        Tasks++;
        totalCost += cost;
        maxCost = double.MaxNative(maxCost, cost);
        maxKey = Math.Max(maxKey, key);
    }

    /// <summary>Ends the current result, which may have no tasks.</summary>
    public void EndResult() => firstParts.Add(Tasks);

    /// <summary>
    /// Moves the records to the end of a plan, in the order in which they are to run, and returns the index of the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WriteTasks(ScratchList<int> integers)
    {
        int first = integers.Count;
        Span<int> written = integers.Extend(Tasks * recordLength);
        ReadOnlySpan<int> fields = records.Items;
        Span<int> places = keys.Items;
        ToPlaces(places);
        for (int task = 0, read = 0; task < places.Length; task++)
        {
            Span<int> record = written.Slice(places[task] * recordLength, recordLength);
            record[0] = task;
            for (int k = 1; k < record.Length; k++)
            {
                record[k] = fields[read++];
            }
        }

        records.Release();
        keys.Release();
        return first;
    }

    /// <summary>
    /// Replaces the key of each task by its place. On a GPU that is a counting sort by descending key. It is stable, so that
    /// tasks of equal key stay beside their neighbours in space.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToPlaces(Span<int> keysOfTasks)
    {
        if (!Cuts)
        {
            keysOfTasks.Clear();
        }

        // Keys that are too large for the table lose their last bits, which only mixes tasks of nearly equal length.
        int shift = Math.Max(0, BitOperations.Log2((uint)maxKey) + 1 - KeyBits);
        var starts = new int[(Cuts ? maxKey >> shift : 0) + 1];
        foreach (int key in keysOfTasks)
        {
            starts[key >> shift]++;
        }

        for (int key = starts.Length - 1, before = 0; key >= 0; key--)
        {
            int count = starts[key];
            starts[key] = before;
            before += count;
        }

        foreach (ref int key in keysOfTasks)
        {
            key = starts[key >> shift]++;
        }
    }
}
