namespace GpuBim.Kernels.Launching;

/// <summary>
/// A kernel is a struct of integers and doubles that defines the work of one block. No two blocks write the same place.
/// </summary>
internal interface IKernel
{
    /// <summary>Does the items of a block from <paramref name="lane"/> on, as many as <typeparamref name="T"/> holds.</summary>
    void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>;
}
