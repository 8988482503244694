namespace GpuBim.Kernels.Near;

/// <summary>
/// Copies runs of rows from one buffer to another, which carries the near weights of unchanged patches over to a refined mesh.
/// <para>Plan: for each block, where its run starts in Input, where it goes in Output, and its length in doubles.</para>
/// </summary>
internal readonly struct CopyRows(int runLength) : IKernel
{
    public const int From = 0, To = 1, Length = 2, RunLength = 3;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int run = block * runLength;
        int from = (int)data.Plan[run + From] + lane;
        int to = (int)data.Plan[run + To] + lane;
        int length = (int)data.Plan[run + Length];
        for (int row = 0; row < length; row += Block.Size)
        {
            data.Output.Store(to + row, data.Input.Load(from + row));
        }
    }
}
