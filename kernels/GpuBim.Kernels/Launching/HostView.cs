using System.Runtime.Intrinsics;

namespace GpuBim.Kernels.Launching;

/// <summary>
/// Gives a kernel host memory, without bounds checks. The same kernels run with bounds checks on ILGPU's CPU accelerator.
/// </summary>
internal readonly unsafe struct HostView<T>(double* start) : IView<T>
    where T : struct, ILane<T>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => start[index];
    }

    [MethodImpl(AggressiveInlining)]
    public int Integer(int index) => ((int*)start)[index];

    [MethodImpl(AggressiveInlining)]
    public T Shared(int index, int offset) => (start + index)[offset];

    [MethodImpl(AggressiveInlining)]
    public T Load(int index) => Unsafe.ReadUnaligned<T>(start + index);

    public T LoadFloats(int index)
    {
        T value = default;
        for (int lane = 0; lane < Unsafe.SizeOf<T>() / sizeof(double); lane++)
        {
            Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane) = ((float*)start)[index + lane];
        }

        return value;
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, T value) => Unsafe.WriteUnaligned(start + index, value);

    [MethodImpl(AggressiveInlining)]
    public void Scatter(int index, int stride, T value)
    {
        for (int lane = 0; lane < Unsafe.SizeOf<T>() / sizeof(double); lane++)
        {
            start[index + lane * stride] = Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane);
        }
    }
}

/// <summary>Gives a kernel host memory, read as floats.</summary>
internal readonly unsafe struct HostFloats(float* start) : IView<FloatBlock>
{
    public double this[int index] => start[index];

    [MethodImpl(AggressiveInlining)]
    public int Integer(int index) => ((int*)start)[index];

    [MethodImpl(AggressiveInlining)]
    public FloatBlock Shared(int index, int offset) => new(Vector256.Create((start + index)[offset]));

    [MethodImpl(AggressiveInlining)]
    public FloatBlock Load(int index) => new(Vector256.Load(start + index));

    public FloatBlock LoadFloats(int index) => Load(index);

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, FloatBlock value) => Unsafe.WriteUnaligned(start + index, value);

    public void Scatter(int index, int stride, FloatBlock value)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            start[index + lane * stride] = ((float*)&value)[lane];
        }
    }
}
