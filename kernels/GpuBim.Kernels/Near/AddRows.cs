namespace GpuBim.Kernels.Near;

/// <summary>
/// Adds up runs of rows of one buffer into another. That joins the parts into which a near quadrature was cut, and with a single
/// part it carries the weights of an unchanged patch over to a refined mesh.
/// <para>Plan holds integers: a <see cref="RowRun"/> for each block.</para>
/// </summary>
internal readonly struct AddRows : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int run = block * RowRun.Length;
        int from = data.Plan.Integer(run + RowRun.From) + lane;
        int to = data.Plan.Integer(run + RowRun.To) + lane;
        int size = data.Plan.Integer(run + RowRun.Size);
        int allParts = size * data.Plan.Integer(run + RowRun.Parts);
        for (int row = 0; row < size; row += Block.Size)
        {
            T sum = data.Input.Load(from + row);
            for (int at = row + size; at < allParts; at += size)
            {
                sum += data.Input.Load(from + at);
            }

            data.Output.Store(to + row, sum);
        }
    }
}

/// <summary>Names the offsets of the integers that describe one run of <see cref="AddRows"/>.</summary>
internal static class RowRun
{
    /// <summary>These are where its first part starts in Input, and where their sum goes in Output.</summary>
    public const int From = 0, To = 1;

    /// <summary>
    /// These are the size of a part in doubles, and the number of parts, which follow each other and are at least one.
    /// </summary>
    public const int Size = 2, Parts = 3;

    public const int Length = 4;
}
