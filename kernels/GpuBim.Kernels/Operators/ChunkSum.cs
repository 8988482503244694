namespace GpuBim.Kernels.Operators;

/// <summary>
/// Adds up the partial results in Input, each <paramref name="length"/> long, in a fixed order and so to the same bits.
/// </summary>
internal readonly struct ChunkSum(int chunks, int length) : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int at = block * Block.Size + lane;
        T sum = 0.0;
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            sum += data.Input.Load(chunk * length + at);
        }

        data.Output.Store(at, sum);
    }
}
