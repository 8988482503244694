using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Launches the kernels of one application of a sum. Each kernel is compiled in variants for its form, its width and its
/// precision, and this class picks the variant.
/// </summary>
internal sealed class SumKernels(int columns, bool inFloats, Job job)
{
    /// <summary>The columns are taken in groups of this many, which share each evaluation of the kernel.</summary>
    public int Width { get; } = WidthFor(columns);

    /// <summary>There are this many groups. The last need not be full.</summary>
    public int Groups { get; } = GroupsFor(columns);

    /// <summary>Returns the width of the narrowest kernel that takes so many columns at once, or else of the widest.</summary>
    public static int WidthFor(int columns) => columns switch
    {
        <= 1 => OneColumn.Value,
        2 => TwoColumns.Value,
        _ => FourColumns.Value,
    };

    public static int GroupsFor(int columns) => (columns + WidthFor(columns) - 1) / WidthFor(columns);

    /// <summary>Rounds a number of columns up to whole groups. Fewer columns never round to more.</summary>
    public static int PaddedColumns(int columns) => GroupsFor(columns) * WidthFor(columns);

    /// <summary>Runs the tasks of a launch for every group of columns.</summary>
    public void Matvec(LayerForm form, SumLaunch launch, Operands<DeviceBuffer> operands)
    {
        switch (form)
        {
            case LayerForm.Adjoint:
                Matvec<TargetNormal>(launch, operands);
                break;
            case LayerForm.DoubleLayer:
                Matvec<SourceNormal>(launch, operands);
                break;
            default:
                Matvec<NoNormal>(launch, operands);
                break;
        }
    }

    /// <summary>Adds up the parts of a launch, for every column of every group.</summary>
    public void AddParts(PartList parts, Operands<DeviceBuffer> operands) =>
        Launch(new AddParts(parts), operands, Groups * Width * parts.Blocks, (double)Groups * Width * parts.Count * Block.Size);

    /// <summary>Runs the tasks of a near sum for every group of columns; see <see cref="NearSum{TColumns}"/>.</summary>
    public void NearSum(int firstTask, int tasks, int nodes, Operands<DeviceBuffer> operands, double pairsPerGroup)
    {
        void Launch<TColumns>()
            where TColumns : unmanaged, IColumnCount =>
            job.Device.Launch(
                new NearSum<TColumns>(firstTask, tasks, nodes), operands, Groups * tasks, Groups * pairsPerGroup, job.Cancellation);

        Action launch = Width switch
        {
            1 => Launch<OneColumn>,
            2 => Launch<TwoColumns>,
            _ => Launch<FourColumns>,
        };
        launch();
    }

    /// <summary>Adds up the far and the near parts of every column.</summary>
    public void Complete(FarParts far, PartList near, Operands<DeviceBuffer> operands)
    {
        double additions = (double)columns * (far.List.Count + near.Count) * Block.Size;
        job.Device.Launch(new CompleteSum(far.List, far.Scale, near), operands, columns * near.Blocks, additions, job.Cancellation);
    }

    /// <summary>Launches a kernel in the precision of this application.</summary>
    public void Launch<TKernel>(TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs)
        where TKernel : unmanaged, IAnyPrecisionKernel
    {
        if (inFloats)
        {
            job.Device.Launch(new InFloats<TKernel>(kernel), operands, blocks, pairs, job.Cancellation);
        }
        else
        {
            job.Device.Launch(kernel, operands, blocks, pairs, job.Cancellation);
        }
    }

    private void Matvec<TForm>(SumLaunch launch, Operands<DeviceBuffer> operands)
        where TForm : unmanaged, ILayerForm
    {
        void Launch<TColumns>()
            where TColumns : unmanaged, IColumnCount
        {
            var kernel = new Matvec<TForm, TColumns>(launch.Layout);
            int blocks = Groups * launch.Layout.Tasks;
            if (inFloats)
            {
                this.Launch(kernel, operands, blocks, Groups * launch.Pairs);
            }
            else
            {
                job.Launch(kernel, operands, blocks, Groups * launch.Pairs);
            }
        }

        Action inWidth = Width switch
        {
            1 => Launch<OneColumn>,
            2 => Launch<TwoColumns>,
            _ => Launch<FourColumns>,
        };
        inWidth();
    }
}
