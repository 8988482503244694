namespace GpuBim.Kernels.Operators;

/// <summary>A layer's kernel, summed over ranges of sources without a matrix; see <see cref="MatvecLayout"/>.</summary>
internal readonly struct Matvec<TForm, TColumns>(MatvecLayout layout) : IAnyPrecisionKernel
    where TForm : struct, ILayerForm
    where TColumns : struct, IColumnCount
{
    /// <summary>The numbers in a block of vectors.</summary>
    private const int Rows = 3 * Block.Size;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int width = TColumns.Value, group = block / layout.Tasks, task = block - group * layout.Tasks;
        int column = layout.Tasks * Block.Size, output = group * width * column + task * Block.Size + lane;
        for (int c = 0; c < width; c++)
        {
            data.Output.Store(output + c * column, 0.0);
        }

        int header = layout.FirstTask + task * MatvecLayout.TaskLength, target = data.Plan.Integer(header) + lane;
        Sum<T, TView, TForm>(data, layout.Patches, header + 1, target, group).AddTo(data.Output, output, column, width);

        // Even dipoles are expanded in charges.
        if (TForm.IsAtSource)
        {
            Sum<T, TView, NoNormal>(data, layout.Expansions, header + 3, target, group).AddTo(data.Output, output, column, width);
        }
        else
        {
            Sum<T, TView, TForm>(data, layout.Expansions, header + 3, target, group).AddTo(data.Output, output, column, width);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static ColumnSums<T> Sum<T, TView, TPair>(Operands<TView> data, Cells cells, int list, int target, int group)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TPair : struct, ILayerForm
    {
        (TView geometry, TView input, TView plan) = (data.Geometry, data.Input, data.Plan);
        Vec3<T> position = Vec3<T>.Load(geometry, target);
        Vec3<T> normal =
            TPair.HasNormal && !TPair.IsAtSource ? Vec3<T>.Load(geometry, target + (T.IsFloat ? 2 : 1) * Rows) : default;
        int stride = TPair.IsAtSource ? 6 : 3, width = TColumns.Value, strengths = cells.StrengthsOf(group, width);
        ColumnSums<T> sums = default;
        for (int range = plan.Integer(list), ranges = plan.Integer(list + 1); range < ranges; range += 2)
        {
            int first = plan.Integer(range), end = plan.Integer(range + 1), step = T.IsFloat ? 1 : end - first;
            for (int cell = first; cell < end; cell += step)
            {
                Vec3<T> x = T.IsFloat ? From<T, TView>(geometry, target, cells.Origins + cell * Cells.OriginLength) : position;
                int source = plan.Integer(cells.Starts + cell);
                int y = cells.Positions + source * stride;
                int last = cells.Positions + plan.Integer(cells.Starts + cell + step) * stride;
                int at = strengths + source * width;

                // One source is a long chain of dependent operations; a processor needs four side by side to stay busy.
                for (; y + 4 * stride <= last; y += 4 * stride, at += 4 * width)
                {
                    LayerKernel<T, TPair> a = Pair<T, TView, TPair>(x, normal, geometry, y);
                    LayerKernel<T, TPair> b = Pair<T, TView, TPair>(x, normal, geometry, y + stride);
                    LayerKernel<T, TPair> c = Pair<T, TView, TPair>(x, normal, geometry, y + 2 * stride);
                    LayerKernel<T, TPair> d = Pair<T, TView, TPair>(x, normal, geometry, y + 3 * stride);
                    T ofA = a.Value, ofB = b.Value, ofC = c.Value, ofD = d.Value;
                    TColumns.Add(ref sums, ofA, input, at);
                    TColumns.Add(ref sums, ofB, input, at + width);
                    TColumns.Add(ref sums, ofC, input, at + 2 * width);
                    TColumns.Add(ref sums, ofD, input, at + 3 * width);
                }

                for (; y < last; y += stride, at += width)
                {
                    TColumns.Add(ref sums, Pair<T, TView, TPair>(x, normal, geometry, y).Value, input, at);
                }
            }
        }

        return sums;
    }

    /// <summary>The targets as seen from an origin: rounded values first, whose difference is exact if it is small.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Vec3<T> From<T, TView>(TView geometry, int target, int origin)
        where T : struct, ILane<T>
        where TView : struct, IView<T> =>
        Vec3<T>.Load(geometry, target) - Vec3<T>.Shared(geometry, origin)
        + (Vec3<T>.Load(geometry, target + Rows) - Vec3<T>.Shared(geometry, origin + 3));

    [MethodImpl(AggressiveInlining)]
    private static LayerKernel<T, TPair> Pair<T, TView, TPair>(Vec3<T> x, Vec3<T> normal, TView geometry, int source)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TPair : struct, ILayerForm =>
        new(x - Vec3<T>.Shared(geometry, source), TPair.IsAtSource ? Vec3<T>.Shared(geometry, source + 3) : normal);
}
