namespace GpuBim.Kernels.Launching;

/// <summary>Host memory, unchecked. The same kernels run with bounds checks on ILGPU's CPU accelerator.</summary>
internal readonly unsafe struct HostView<T>(double* start) : IView<T>
    where T : struct, ILane<T>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => start[index];
    }

    [MethodImpl(AggressiveInlining)]
    public T Load(int index) => Unsafe.ReadUnaligned<T>(start + index);

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, T value) => Unsafe.WriteUnaligned(start + index, value);
}
