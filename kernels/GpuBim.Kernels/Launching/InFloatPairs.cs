namespace GpuBim.Kernels.Launching;

/// <summary>Marks a kernel in doubles that may also run in pairs of floats, if its numbers are within their range.</summary>
internal interface IFloatPairKernel : IKernel;

/// <summary>Tells an accelerator to run a kernel with lanes of two floats. A processor's doubles are faster, so it keeps those.</summary>
internal interface IInFloatPairs;

/// <summary>Wraps a kernel so that it runs in pairs of floats. Its buffers still hold doubles.</summary>
internal readonly struct InFloatPairs<TKernel>(TKernel kernel) : IKernel, IInFloatPairs
    where TKernel : unmanaged, IFloatPairKernel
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
