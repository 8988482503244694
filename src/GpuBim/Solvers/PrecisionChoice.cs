using System.Collections.Concurrent;
using GpuBim.Operators;

namespace GpuBim.Solvers;

/// <summary>Decides whether a solve does its far sums in floats.</summary>
/// <param name="rate">Measures the pairs per second of a device, in floats or in doubles.</param>
internal sealed class PrecisionChoice(Func<Device, bool, double> rate)
{
    /// <summary>
    /// Floats must be this many times as fast, since mixed precision takes more iterations and a second plan. Cards with fast
    /// doubles have a ratio near 2, and the others well over 4.
    /// </summary>
    private const double MinRatio = 4;

    private readonly ConcurrentDictionary<DeviceInfo, Lazy<double>> ratios = [];

    public static PrecisionChoice Measured { get; } = new((device, inFloats) => PairSum.Rate(device, inFloats));

    /// <summary>A GPU is measured once. A processor never is, since the rougher expansions alone repay the floats there.</summary>
    public bool IsMixed(Precision precision, Device device) =>
        precision == Precision.Mixed || (precision == Precision.Auto && (!device.IsGpu || Ratio(device) >= MinRatio));

    private double Ratio(Device device)
    {
        try
        {
            return ratios.GetOrAdd(device.Info, _ => new(() => rate(device, true) / rate(device, false))).Value;
        }
        catch (DeviceException)
        {
            // A card that was full now may not be so later.
            ratios.TryRemove(device.Info, out _);
            throw;
        }
    }
}
