using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>The launch of a kernel on so many blocks, at a cost in pair sums.</summary>
internal delegate void Launcher<TArguments>(TArguments arguments, Operands<DeviceBuffer> operands, int blocks, double pairs);

/// <summary>Chooses the compiled variant of each kernel of a sum.</summary>
internal sealed class SumKernels(int columns, bool inFloats, Job job)
{
    /// <summary>The columns of a group, which share each evaluation of the kernel.</summary>
    public int Width { get; } = WidthFor(columns);

    public static int WidthFor(int columns) =>
        (int)Math.Min(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)columns), FourColumns.Value);

    public int Groups(int count) => (count + Width - 1) / Width;

    public void Matvec(LayerForm form, SumLaunch launch, Operands<DeviceBuffer> operands, int groups)
    {
        Launcher<MatvecLayout> matvec = form switch
        {
            LayerForm.Adjoint => Matvec<TargetNormal>(),
            LayerForm.DoubleLayer => Matvec<SourceNormal>(),
            _ => Matvec<NoNormal>(),
        };
        matvec(launch.Layout, operands, groups * launch.Layout.Tasks, groups * launch.Pairs);
    }

    public void NearSum(NearLayout layout, Operands<DeviceBuffer> operands, int blocks, double pairs)
    {
        Launcher<NearLayout> near = Width switch { 1 => Near<OneColumn>, 2 => Near<TwoColumns>, _ => Near<FourColumns> };
        near(layout, operands, blocks, pairs);
    }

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

    private Launcher<MatvecLayout> Matvec<TForm>()
        where TForm : unmanaged, ILayerForm => Width switch
        {
            1 => Matvec<TForm, OneColumn>,
            2 => Matvec<TForm, TwoColumns>,
            _ => Matvec<TForm, FourColumns>,
        };

    private void Matvec<TForm, TColumns>(MatvecLayout layout, Operands<DeviceBuffer> operands, int blocks, double pairs)
        where TForm : unmanaged, ILayerForm
        where TColumns : unmanaged, IColumnCount => Launch(new Matvec<TForm, TColumns>(layout), operands, blocks, pairs);

    private void Near<TColumns>(NearLayout layout, Operands<DeviceBuffer> operands, int blocks, double pairs)
        where TColumns : unmanaged, IColumnCount =>
        job.Device.Launch(new NearSum<TColumns>(layout), operands, blocks, pairs, job.Cancellation);
}
