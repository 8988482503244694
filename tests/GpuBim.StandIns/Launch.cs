namespace GpuBim.StandIns;

/// <summary>One launch of a kernel. OpenCL tells nothing after <paramref name="Threads"/>, so there the rest are 0.</summary>
/// <param name="Card">The number of the card.</param>
/// <param name="Stream">The number of the stream on that card.</param>
/// <param name="Kernel">How many kernels had been compiled for that card before this one.</param>
/// <param name="Threads">The threads, with those that only round up the last group.</param>
/// <param name="LaneInstructions">The PTX instructions that all threads executed.</param>
/// <param name="Work">
/// The sum of the lengths of the warps. A warp issues a basic block at least as often as the lane that visits it most, and its
/// length is the instructions so issued.
/// </param>
/// <param name="LongestWarp">The length of the longest warp.</param>
/// <param name="MedianWarp">The median length of a warp.</param>
/// <param name="Doubles">The executed instructions that compute with doubles, convert them or compare them.</param>
/// <param name="Floats">The executed instructions that do so with floats alone.</param>
internal sealed record Launch(
    int Card,
    int Stream,
    int Kernel,
    long Threads,
    long LaneInstructions,
    long Work,
    long LongestWarp,
    long MedianWarp,
    long Doubles,
    long Floats)
{
    public const int WarpSize = 32;

    /// <summary>
    /// A multiprocessor has four schedulers, and each needs a second warp to issue from while the first waits for a result. So
    /// 128 multiprocessors need this many threads at the least.
    /// </summary>
    public const int ThreadsToFill = 128 * 4 * 2 * WarpSize;

    public bool FillsTheCard => Threads >= ThreadsToFill;

    /// <summary>The length of the longest warp over that of the median one.</summary>
    public double Imbalance => (double)LongestWarp / MedianWarp;

    /// <summary>Returns the share of the lanes that have an instruction to execute when their warp issues one.</summary>
    public static double ActiveLanes(IEnumerable<Launch> launches) =>
        launches.Sum(launch => (double)launch.LaneInstructions) / launches.Sum(launch => (double)WarpSize * launch.Work);

    /// <summary>Reads the numbers of a line of the ledger.</summary>
    public static Launch From(long[] numbers)
    {
        long At(int index) => numbers.ElementAtOrDefault(index);
        return new((int)At(0), (int)At(1), (int)At(2), At(3), At(4), At(5), At(6), At(7), At(8), At(9));
    }
}
