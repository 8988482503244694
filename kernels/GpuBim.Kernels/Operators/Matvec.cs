namespace GpuBim.Kernels.Operators;

/// <summary>
/// Sums the kernel of a layer potential over ranges of sources, without forming a matrix. It does the direct sum and every
/// translation of the fast multipole method. <see cref="MatvecLayout"/> describes its buffers. Squared distances must be
/// within the range of floats.
/// </summary>
internal readonly struct Matvec<TForm, TColumns>(MatvecLayout layout) : IAnyPrecisionKernel, IFloatPairKernel
    where TForm : struct, ILayerForm
    where TColumns : struct, IColumnCount
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int group = block / layout.Tasks;
        int task = layout.FirstTask + (block - group * layout.Tasks) * MatvecTask.Length;
        int target = data.Plan.Integer(task + MatvecTask.Targets) + lane;
        int list = task + MatvecTask.Cells;
        Quad<T> sums;
        if (data.Plan.Integer(task + MatvecTask.Kind) == MatvecTask.OfPatches)
        {
            sums = Sum<T, TView, TForm>(data, layout.Patches, list, target, group);
        }
        else if (TForm.IsAtSource)
        {
            // The equivalent sources of an expansion are charges, even if they stand for dipoles.
            sums = Sum<T, TView, NoNormal>(data, layout.Expansions, list, target, group);
        }
        else
        {
            sums = Sum<T, TView, TForm>(data, layout.Expansions, list, target, group);
        }

        int columnLength = layout.Tasks * Block.Size;
        int output = group * TColumns.Value * columnLength + data.Plan.Integer(task + MatvecTask.Part) * Block.Size + lane;
        sums.Store(data.Output, output, columnLength, TColumns.Value);
    }

    /// <summary>Sums over the ranges of cells that the <see cref="PlanRange"/> at <paramref name="list"/> points to.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Quad<T> Sum<T, TView, TPair>(Operands<TView> data, SourceCells cells, int list, int target, int group)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TPair : struct, ILayerForm
    {
        TView geometry = data.Geometry;
        TView input = data.Input;
        TView plan = data.Plan;
        Vec3<T> position = Vec3<T>.Load(geometry, target + TargetRows.Position);
        int direction = target + (T.IsFloat ? TargetRows.DirectionInFloats : TargetRows.DirectionInDoubles);
        Vec3<T> normal = TPair.HasNormal && !TPair.IsAtSource ? Vec3<T>.Load(geometry, direction) : default;
        int stride = TPair.IsAtSource ? SourceCells.DipoleLength : SourceCells.ChargeLength;
        int width = TColumns.Value;
        int strengths = cells.StrengthsOf(group, width);

        Quad<T> sums = default;
        int listEnd = plan.Integer(list + PlanRange.End);
        for (int range = plan.Integer(list + PlanRange.First); range < listEnd; range += PlanRange.Length)
        {
            int firstCell = plan.Integer(range + PlanRange.First);
            int endCell = plan.Integer(range + PlanRange.End);

            // In floats each cell has its own origin. In doubles the whole range is one run of sources.
            int cellsPerRun = T.IsFloat ? 1 : endCell - firstCell;
            for (int cell = firstCell; cell < endCell; cell += cellsPerRun)
            {
                Vec3<T> x = T.IsFloat
                    ? RelativeToOrigin<T, TView>(geometry, target, cells.Origins + cell * SourceCells.OriginLength)
                    : position;
                int firstSource = plan.Integer(cells.Starts + cell);
                int source = cells.Positions + firstSource * stride;
                int end = cells.Positions + plan.Integer(cells.Starts + cell + cellsPerRun) * stride;
                int strength = strengths + firstSource * width;

                // One source is a long chain of dependent operations; a processor needs four side by side to stay busy.
                for (; source + 4 * stride <= end; source += 4 * stride, strength += 4 * width)
                {
                    LayerKernel<T, TPair> a = Pair<T, TView, TPair>(x, normal, geometry, source);
                    LayerKernel<T, TPair> b = Pair<T, TView, TPair>(x, normal, geometry, source + stride);
                    LayerKernel<T, TPair> c = Pair<T, TView, TPair>(x, normal, geometry, source + 2 * stride);
                    LayerKernel<T, TPair> d = Pair<T, TView, TPair>(x, normal, geometry, source + 3 * stride);
                    T ofA = a.Value, ofB = b.Value, ofC = c.ValueInFloatRange, ofD = d.ValueInFloatRange;
                    TColumns.Add(ref sums, ofA, input, strength);
                    TColumns.Add(ref sums, ofB, input, strength + width);
                    TColumns.Add(ref sums, ofC, input, strength + 2 * width);
                    TColumns.Add(ref sums, ofD, input, strength + 3 * width);
                }

                for (; source < end; source += stride, strength += width)
                {
                    TColumns.Add(ref sums, Pair<T, TView, TPair>(x, normal, geometry, source).Value, input, strength);
                }
            }
        }

        return sums;
    }

    /// <summary>
    /// Returns the targets' positions relative to an origin, in floats. The rounded values are subtracted first, since their
    /// difference is exact when it is small, and then the remainders.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static Vec3<T> RelativeToOrigin<T, TView>(TView geometry, int target, int origin)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        Vec3<T> rounded = Vec3<T>.Load(geometry, target + TargetRows.Position) - Vec3<T>.Shared(geometry, origin);
        Vec3<T> remainder = Vec3<T>.Load(geometry, target + TargetRows.Remainder)
            - Vec3<T>.Shared(geometry, origin + SourceCells.OriginRemainder);
        return rounded + remainder;
    }

    /// <summary>Starts the kernel between the targets at x and the source at an index of Geometry.</summary>
    [MethodImpl(AggressiveInlining)]
    private static LayerKernel<T, TPair> Pair<T, TView, TPair>(Vec3<T> x, Vec3<T> normal, TView geometry, int source)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TPair : struct, ILayerForm => new(
            x - Vec3<T>.Shared(geometry, source),
            TPair.IsAtSource ? Vec3<T>.Shared(geometry, source + SourceCells.DipoleNormal) : normal);
}
