using System.Numerics;
using Memory = ILGPU.Runtime.MemoryBuffer1D<double, ILGPU.Stride1D.Dense>;

namespace GpuBim.Devices;

/// <summary>
/// Keeps a queue's freed buffers for its next allocations, since a driver waits for the card before it frees one. The queue works
/// in order, so a buffer may be handed out again while its last use is still queued.
/// </summary>
/// <param name="card">Where the buffers are.</param>
/// <param name="queue">The only queue that uses them.</param>
/// <param name="largest">The most doubles that one buffer may have.</param>
internal sealed class BufferPool(Card card, WorkQueue queue, long largest) : IDisposable
{
    /// <summary>Up to 1 MiB a capacity is a power of two. Beyond, a doubling has this many steps, to waste under 7%.</summary>
    private const int SmallLength = 1 << 17, StepsPerDoubling = 16;

    private readonly Lock gate = new();
    private readonly List<Memory> idle = [];

    /// <summary>
    /// The most bytes that it keeps unused. At 0 each buffer is new and of the exact length, which a checking driver needs.
    /// </summary>
    public long MaxIdleBytes { get; set; }

    /// <summary>Returns a buffer of at least so many doubles.</summary>
    public Memory Take(int length)
    {
        long capacity = MaxIdleBytes == 0 ? length : Math.Max(length, Math.Min(Capacity(length), largest));
        Memory Allocate() => card.Call(() => card.Accelerator.Allocate1D<double>(capacity));
        lock (gate)
        {
            if (idle.FindLast(buffer => buffer.Length == capacity) is Memory kept)
            {
                idle.Remove(kept);
                return kept;
            }

            try
            {
                return Allocate();
            }
            catch (DeviceException) when (idle.Count > 0)
            {
                FreeIdle();
                return Allocate();
            }
        }
    }

    public void Return(Memory buffer)
    {
        lock (gate)
        {
            idle.Add(buffer);
            if (idle.Sum(kept => kept.LengthInBytes) > MaxIdleBytes)
            {
                FreeIdle();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            MaxIdleBytes = 0;
            FreeIdle();
        }
    }

    private static long Capacity(int length)
    {
        long power = (long)BitOperations.RoundUpToPowerOf2((ulong)length);
        long step = length <= SmallLength ? power : power / 2 / StepsPerDoubling;
        return (length + step - 1) / step * step;
    }

    private void FreeIdle()
    {
        queue.Free(idle);
        idle.Clear();
    }
}
