namespace GpuBim.Kernels.Launching;

/// <summary>Marks a kernel that can also run in floats.</summary>
internal interface IAnyPrecisionKernel : IKernel;

/// <summary>Tells a device to run a kernel with lanes of floats, and to read its buffers as floats.</summary>
internal interface IInFloats;

/// <summary>Wraps a kernel so that it runs in floats.</summary>
internal readonly struct InFloats<TKernel>(TKernel kernel) : IKernel, IInFloats
    where TKernel : unmanaged, IAnyPrecisionKernel
{
    [MethodImpl(AggressiveInlining)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TKernel copy = kernel;
        copy.Run<T, TView>(block, lane, data);
    }
}
