using System.Runtime.CompilerServices;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using static System.FormattableString;

namespace GpuBim.Devices;

/// <summary>
/// A small kernel that shows whether a device copies, compiles and computes in doubles. Item k gets the potential of a charge at
/// distance k + 1. Input: r² of each item. Output: its potential.
/// </summary>
internal readonly struct KnownAnswer(double charge) : IKernel
{
    /// <summary>The blocks fill several groups and part of one more.</summary>
    private const int Blocks = 27;

    /// <summary>This allows some dozens of roundings in doubles, and none in floats.</summary>
    private const double Tolerance = 1e-14;

    /// <exception cref="DeviceException">The device fails, or gives another answer.</exception>
    public static void Require(Device device)
    {
        const int Count = Blocks * Block.Size;
        using var memory = new DeviceScope(device);
        DeviceBuffer squares = memory.Upload([.. Enumerable.Range(1, Count).Select(distance => (double)distance * distance)]);

        // The output starts as zeros, since fresh memory may still hold the answer from another process.
        var potentials = new double[Count];
        DeviceBuffer output = memory.Upload(potentials);
        var operands = new Operands<DeviceBuffer>(geometry: squares, plan: squares, weights: squares, input: squares, output);
        device.Launch(new KnownAnswer(Math.PI), operands, Blocks, Count, CancellationToken.None);
        output.Read(potentials);

        for (int item = 0; item < Count; item++)
        {
            double expected = Math.PI / (item + 1);
            if (!(Math.Abs(potentials[item] - expected) <= Tolerance * expected))
            {
                throw new DeviceException(
                    Invariant($"{device.Info.Name} gives wrong results ({potentials[item]} for a known answer of {expected}); ")
                    + "update its driver, or use the device cpu.");
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int item = block * Block.Size + lane;
        data.Output.Store(item, T.InverseSqrt(data.Input.Load(item)) * charge);
    }
}
