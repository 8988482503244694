using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Collects doubles or floats on the host for a copy to a device. Device buffers are measured in doubles, so floats are packed in
/// pairs.
/// </summary>
/// <param name="inFloats">Whether it holds floats.</param>
/// <param name="capacity">The most numbers that it holds.</param>
/// <param name="isUploadedOnce">
/// Whether <see cref="Upload(DeviceScope)"/> will end its use, so that it may borrow its memory.
/// </param>
internal sealed class StagingBuffer(bool inFloats, long capacity, bool isUploadedOnce = false)
{
    private double[] storage = isUploadedOnce
        ? ArrayPool<double>.Shared.Rent(DoublesFor(capacity, inFloats))
        : new double[DoublesFor(capacity, inFloats)];

    /// <summary>This many numbers have been written, so it is also the index of the next.</summary>
    public int Count { get; private set; }

    /// <summary>Converts an index or a count of numbers to the 32 bits that kernels use.</summary>
    /// <exception cref="DeviceException">It is too large.</exception>
    public static int CheckedIndex(long index) => index <= Array.MaxLength
        ? (int)index
        : throw new DeviceException("a sum needs a buffer of more than 2³¹ numbers; loosen the tolerance, or use fewer bodies.");

    /// <summary>Returns the length of a device buffer that holds so many numbers.</summary>
    /// <exception cref="DeviceException">A kernel could not index that many.</exception>
    public static int DoublesFor(long count, bool inFloats) => inFloats ? (CheckedIndex(count) + 1) / 2 : CheckedIndex(count);

    /// <summary>Copies integers to a new device buffer, after padding the list to an even length.</summary>
    public static DeviceBuffer Upload(List<int> integers, DeviceScope memory)
    {
        if (integers.Count % 2 != 0)
        {
            integers.Add(0);
        }

        return memory.Upload(MemoryMarshal.Cast<int, double>(CollectionsMarshal.AsSpan(integers)));
    }

    /// <summary>Does the same, and then releases the list.</summary>
    public static DeviceBuffer Upload(ScratchList<int> integers, DeviceScope memory)
    {
        integers.Extend(integers.Count % 2).Clear();
        DeviceBuffer buffer = memory.Upload(MemoryMarshal.Cast<int, double>(integers.Items));
        integers.Release();
        return buffer;
    }

    public void Add(double value) => Set(Count++, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector3D vector)
    {
        Set(Count, vector.X);
        Set(Count + 1, vector.Y);
        Set(Count + 2, vector.Z);
        Count += 3;
    }

    /// <summary>Adds the first block of some vectors as three rows, of their x, y and z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRows(ReadOnlySpan<Vector3D> vectors)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Set(Count + lane, vectors[lane].X);
            Set(Count + Block.Size + lane, vectors[lane].Y);
            Set(Count + 2 * Block.Size + lane, vectors[lane].Z);
        }

        Count += 3 * Block.Size;
    }

    /// <summary>
    /// Replaces the contents by columns of values in the layout that the kernels read: by group of columns, then by point, then
    /// by column. If the last group is not full, its other columns keep what they held, and nobody reads their sums.
    /// </summary>
    /// <param name="columns">The columns, each with one value for each point.</param>
    /// <param name="width">The number of columns in a group.</param>
    /// <param name="runs">The runs of points to take from each column, in order. Together they are all of its points.</param>
    /// <param name="factor">The factor by which each value is multiplied.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interleave(double[][] columns, int width, ReadOnlySpan<Range> runs, double factor)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            double[] values = columns[column];
            int group = column / width;
            int groupLength = width * values.Length;
            int at = group * groupLength + column % width;
            foreach (Range run in runs)
            {
                foreach (double value in values.AsSpan(run))
                {
                    Set(at, factor * value);
                    at += width;
                }
            }

            Count = (group + 1) * groupLength;
        }
    }

    /// <summary>Copies the numbers that have been written to a new device buffer.</summary>
    public DeviceBuffer Upload(DeviceScope memory)
    {
        DeviceBuffer buffer = memory.Upload(storage.AsSpan(0, DoublesFor(Count, inFloats)));
        if (isUploadedOnce)
        {
            ArrayPool<double>.Shared.Return(storage);
            storage = [];
        }

        return buffer;
    }

    /// <summary>Copies the numbers that have been written to the start of a device buffer.</summary>
    public void WriteTo(DeviceBuffer buffer) => buffer.Write(storage.AsSpan(0, DoublesFor(Count, inFloats)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int index, double value)
    {
        if (inFloats)
        {
            MemoryMarshal.Cast<double, float>(storage.AsSpan())[index] = (float)value;
        }
        else
        {
            storage[index] = value;
        }
    }
}
