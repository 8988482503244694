using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>Doubles or floats on their way to a device, whose buffers are measured in doubles.</summary>
internal sealed class Packed(bool inFloats, long capacity)
{
    private readonly double[] words = new double[Words(inFloats, capacity)];

    /// <summary>Where the next number goes.</summary>
    public int Count { get; private set; }

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (inFloats)
            {
                MemoryMarshal.Cast<double, float>(words.AsSpan())[index] = (float)value;
            }
            else
            {
                words[index] = value;
            }
        }
    }

    /// <summary>The doubles that hold so many numbers.</summary>
    /// <exception cref="DeviceException">A kernel could not index them.</exception>
    public static int Words(bool inFloats, long count) => count <= Array.MaxLength
        ? (int)(inFloats ? (count + 1) / 2 : count)
        : throw new DeviceException("a sum needs a buffer of more than 2³¹ numbers; loosen the tolerance, or use fewer bodies.");

    public static DeviceBuffer Upload(List<int> integers, DeviceScope memory)
    {
        CollectionsMarshal.SetCount(integers, integers.Count + integers.Count % 2);
        return memory.Upload(MemoryMarshal.Cast<int, double>(CollectionsMarshal.AsSpan(integers)));
    }

    public void Add(double value) => this[Count++] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector3D v) => (this[Count], this[Count + 1], this[Count + 2], Count) = (v.X, v.Y, v.Z, Count + 3);

    /// <summary>Adds a block of vectors as three rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRows(ReadOnlySpan<Vector3D> block)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            (this[Count + lane], this[Count + Block.Size + lane], this[Count + 2 * Block.Size + lane]) = block[lane];
        }

        Count += 3 * Block.Size;
    }

    /// <summary>
    /// Stores columns in groups of <paramref name="width"/>, side by side, with their cells in an order. Columns that only fill
    /// the last group keep what they held, and nobody reads their sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interleave(double[][] columns, int width, CellSizes sizes, int[]? order, double factor)
    {
        for (int c = 0; c < columns.Length; c++)
        {
            double[] column = columns[c];
            for (int cell = 0, at = c / width * width * column.Length + c % width; cell < sizes.Cells; cell++)
            {
                foreach (double value in column.AsSpan(sizes.PointsOf(order is null ? cell : order[cell])))
                {
                    (this[at], at) = (factor * value, at + width);
                }
            }

            Count = (c / width + 1) * width * column.Length;
        }
    }

    public DeviceBuffer Upload(DeviceScope memory) => memory.Upload(words);

    public void WriteTo(DeviceBuffer buffer) => buffer.Write(words.AsSpan(0, Words(inFloats, Count)));
}
