using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>How large a GPU launch is: wide enough to fill the card, and too short for a display driver to kill it.</summary>
internal static class LaunchCuts
{
    /// <summary>The largest cards keep about 2¹⁸ threads resident.</summary>
    public const int ItemsToFillGpu = 1 << 18;

    /// <summary>About 2e10 operations: a fifth of a second at 100 GFLOP/s, where Windows allows two seconds.</summary>
    public const double PairsPerLaunch = 5e8;

    /// <summary>The pair sums of one launch of a kernel, given those in doubles. No card has slow floats.</summary>
    public static double Budget<TKernel>(double pairsPerLaunch)
        where TKernel : unmanaged => default(TKernel) is IInFloats ? 8 * pairsPerLaunch : pairsPerLaunch;

    /// <summary>Cuts blocks that cost so many pair sums in all into even launches.</summary>
    public static IEnumerable<(int First, int Count)> Of(int blocks, double pairs, double pairsPerLaunch)
    {
        long launches = (long)Math.Min(blocks, Math.Max(1, Math.Ceiling(pairs / pairsPerLaunch)));
        for (long launch = 0; launch < launches; launch++)
        {
            int first = (int)(launch * blocks / launches);
            yield return (first, (int)((launch + 1) * blocks / launches) - first);
        }
    }
}
