namespace GpuBim.Kernels.Operators;

/// <summary>
/// A layer's sum without a matrix: the kernel at the nodes of far patches, and the weights of
/// <see cref="NearIntegrals"/> on near ones. A mirror plane enters as an image of each target.
/// </summary>
internal readonly struct Matvec<TForm, TColumns>(MatvecLayout layout) : IKernel
    where TForm : struct, ILayerForm
    where TColumns : struct, IColumnCount
{
    private const int PointLength = MatvecLayout.PointLength;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int group = block / layout.Tasks, task = block % layout.Tasks;
        int chunk = task / layout.TargetBlocks, targets = task % layout.TargetBlocks;
        int input = 2 * group * layout.Sources * TColumns.Value;
        int column = layout.TargetBlocks * Block.Size;
        int output = (chunk * layout.Groups + group) * TColumns.Value * column + targets * Block.Size + lane;
        for (int c = 0; c < TColumns.Value; c++)
        {
            data.Output.Store(output + c * column, 0.0);
        }

        int far = (int)data.Plan[3 * task], near = (int)data.Plan[3 * task + 1], end = (int)data.Plan[3 * task + 2];
        for (int image = 0; image < layout.Images; image++)
        {
            int target = (layout.Sources + (image * layout.TargetBlocks + targets) * Block.Size) * PointLength + lane;
            SumFar<T, TView>(data, far, near, target, input).AddTo(data.Output, output, column);
        }

        SumNear<T, TView>(data, near, end, lane, input + layout.Sources * TColumns.Value).AddTo(data.Output, output, column);
    }

    [MethodImpl(AggressiveOptimization)]
    private static Sums<T> SumFar<T, TView>(Operands<TView> data, int ranges, int end, int target, int strengths)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (TView geometry, TView input) = (data.Geometry, data.Input);
        Vec3<T> x = Vec3<T>.Load(geometry, target), normal = Vec3<T>.Load(geometry, target + 3 * Block.Size);
        Sums<T> sums = default;
        for (int range = ranges; range < end; range += 2)
        {
            int source = (int)data.Plan[range], last = (int)data.Plan[range + 1];

            // One source is a long chain of dependent operations; a processor needs four side by side to stay busy.
            for (; source + 4 <= last; source += 4)
            {
                LayerKernel<T, TForm> a = Pair(x, normal, geometry, source), b = Pair(x, normal, geometry, source + 1);
                LayerKernel<T, TForm> c = Pair(x, normal, geometry, source + 2), d = Pair(x, normal, geometry, source + 3);
                (T first, T second, T third, T fourth) = (a.Value, b.Value, c.Value, d.Value);
                int at = strengths + source * TColumns.Value;
                sums.Add(first, input, at);
                sums.Add(second, input, at + TColumns.Value);
                sums.Add(third, input, at + 2 * TColumns.Value);
                sums.Add(fourth, input, at + 3 * TColumns.Value);
            }

            for (; source < last; source++)
            {
                sums.Add(Pair(x, normal, geometry, source).Value, input, strengths + source * TColumns.Value);
            }
        }

        return sums;
    }

    [MethodImpl(AggressiveInlining)]
    private static LayerKernel<T, TForm> Pair<T, TView>(Vec3<T> x, Vec3<T> normal, TView geometry, int source)
        where T : struct, ILane<T>
        where TView : struct, IView<T> => new(
            x - Vec3<T>.Shared(geometry, source * PointLength),
            TForm.IsAtSource ? Vec3<T>.Shared(geometry, source * PointLength + 3) : normal);

    [MethodImpl(AggressiveOptimization)]
    private Sums<T> SumNear<T, TView>(Operands<TView> data, int entries, int end, int lane, int coefficients)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (TView weights, TView input, int count) = (data.Weights, data.Input, layout.NodesPerPatch);
        Sums<T> sums = default;
        for (int entry = entries; entry < end; entry += 2)
        {
            int row = (int)data.Plan[entry] * count * Block.Size + lane;
            int patch = coefficients + (int)data.Plan[entry + 1] * TColumns.Value;
            for (int k = 0; k < count; k++)
            {
                sums.Add(weights.Load(row + k * Block.Size), input, patch + k * TColumns.Value);
            }
        }

        return sums;
    }

    /// <summary>One sum for each column.</summary>
    private struct Sums<T>
        where T : struct, ILane<T>
    {
        private Quad<T> low, high;

        [MethodImpl(AggressiveInlining)]
        public void Add<TView>(T factor, TView values, int at)
            where TView : struct, IView<T>
        {
            low.Add(factor, values, at, TColumns.Value);
            if (TColumns.Value > 4)
            {
                high.Add(factor, values, at + 4, 4);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo<TView>(TView rows, int at, int stride)
            where TView : struct, IView<T>
        {
            low.AddTo(rows, at, stride, TColumns.Value, 1.0);
            if (TColumns.Value > 4)
            {
                high.AddTo(rows, at + 4 * stride, stride, 4, 1.0);
            }
        }
    }
}
