using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Kernels.Lanes;

namespace GpuBim.Benchmarks.Measuring;

/// <summary>The most that one core computes: independent fused multiply-adds on its widest vectors of doubles.</summary>
internal static class ArithmeticPeak
{
    private const int Steps = 1 << 22, Chains = 12;

    public static double FlopsPerSecond() => VectorCpuDevice.WidestBits switch
    {
        512 => Measure<Lane512>(),
        256 => Measure<Lane256>(),
        _ => Measure<Lane128>(),
    };

    private static double Measure<T>()
        where T : struct, ILane<T> =>
        2.0 * Steps * Chains * Unsafe.SizeOf<T>() / sizeof(double) / Timing.Warm(() => Spin<T>(0.5, 0.25)).Elapsed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Spin<T>(T x, T y)
        where T : struct, ILane<T>
    {
        T a = 1.0, b = 2.0, c = 3.0, d = 4.0, e = 5.0, f = 6.0, g = 7.0, h = 8.0, i = 9.0, j = 10.0, k = 11.0, l = 12.0;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d) = (T.MultiplyAdd(a, x, y), T.MultiplyAdd(b, x, y), T.MultiplyAdd(c, x, y), T.MultiplyAdd(d, x, y));
            (e, f, g, h) = (T.MultiplyAdd(e, x, y), T.MultiplyAdd(f, x, y), T.MultiplyAdd(g, x, y), T.MultiplyAdd(h, x, y));
            (i, j, k, l) = (T.MultiplyAdd(i, x, y), T.MultiplyAdd(j, x, y), T.MultiplyAdd(k, x, y), T.MultiplyAdd(l, x, y));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
