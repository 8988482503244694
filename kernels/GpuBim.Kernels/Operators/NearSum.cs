namespace GpuBim.Kernels.Operators;

/// <summary>
/// Multiplies the near weights by the charges of their patches. The work is a list of tasks. A task sums some entries of one
/// block of targets, and is run once for each group of columns. The two sides of a gap cancel here, so it never runs in floats.
/// <para>Plan holds integers: each <see cref="NearSumTask"/>, and their lists of <see cref="NearSumEntry"/>.</para>
/// <para>Weights holds one row for each node of an entry's patch.</para>
/// <para>Input holds the charges, by group of columns, then by node, then by column.</para>
/// <para>Output gets the parts; see <see cref="PartList"/>.</para>
/// </summary>
/// <param name="firstTask">The index of Plan at which the first task starts.</param>
/// <param name="tasks">The number of tasks.</param>
/// <param name="nodes">The number of charges in a column.</param>
internal readonly struct NearSum<TColumns>(int firstTask, int tasks, int nodes) : IKernel
    where TColumns : struct, IColumnCount
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int group = block / tasks;
        int task = firstTask + (block - group * tasks) * NearSumTask.Length;
        int columnLength = tasks * Block.Size;
        int output = group * TColumns.Value * columnLength + data.Plan.Integer(task + NearSumTask.Part) * Block.Size + lane;
        Sum<T, TView>(data, task, lane, group * nodes).Store(data.Output, output, columnLength, TColumns.Value);
    }

    [MethodImpl(AggressiveOptimization)]
    private static Quad<T> Sum<T, TView>(Operands<TView> data, int task, int lane, int firstOfGroup)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView plan = data.Plan;
        TView weights = data.Weights;
        TView input = data.Input;
        Quad<T> sums = default;
        int end = plan.Integer(task + NearSumTask.Entries + PlanRange.End);
        for (int entry = plan.Integer(task + NearSumTask.Entries + PlanRange.First); entry < end; entry += NearSumEntry.Length)
        {
            int firstRow = plan.Integer(entry + NearSumEntry.Weights) + lane;
            int firstInput = (firstOfGroup + plan.Integer(entry + NearSumEntry.FirstNode)) * TColumns.Value;
            int count = plan.Integer(entry + NearSumEntry.Nodes);
            for (int k = 0; k < count; k++)
            {
                TColumns.Add(ref sums, weights.Load(firstRow + k * Block.Size), input, firstInput + k * TColumns.Value);
            }
        }

        return sums;
    }
}

/// <summary>Names the offsets of the integers that describe one task of a <see cref="NearSum{TColumns}"/>.</summary>
internal static class NearSumTask
{
    /// <summary>This integer is the number of the part that the task writes.</summary>
    public const int Part = 0;

    /// <summary>This <see cref="PlanRange"/> is the part of Plan that lists the task's entries.</summary>
    public const int Entries = 1;

    public const int Length = Entries + PlanRange.Length;
}

/// <summary>Names the offsets of the integers in Plan that describe one patch near one block of targets.</summary>
internal static class NearSumEntry
{
    /// <summary>This integer is the index in Weights of the entry's first row.</summary>
    public const int Weights = 0;

    /// <summary>This integer is the number of the patch's first node within a column.</summary>
    public const int FirstNode = 1;

    /// <summary>This integer is the number of the patch's nodes.</summary>
    public const int Nodes = 2;

    public const int Length = 3;
}
