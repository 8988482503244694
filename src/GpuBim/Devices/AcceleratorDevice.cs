using GpuBim.Kernels.Launching;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

/// <summary>The devices <c>cuda</c>, <c>opencl</c> and <c>ilgpu-cpu</c>: the kernels compiled by ILGPU.</summary>
internal sealed partial class AcceleratorDevice : Device
{
    /// <summary>ILGPU's contexts and default streams serve one thread at a time.</summary>
    private readonly Lock gate = new();
    private readonly OrderedDictionary<Type, Delegate> launchers = [];
    private readonly Accelerator accelerator;
    private readonly Context? ownContext;

    public AcceleratorDevice(DeviceInfo info, int threads, Func<Accelerator> create, Context? ownContext = null)
        : base(info, threads)
    {
        this.ownContext = ownContext;
        try
        {
            accelerator = Translated(create);
            FreeBytes = accelerator is CudaAccelerator cuda ? Guard(cuda.GetFreeMemory) : info.MemoryBytes;
        }
        catch (DeviceException)
        {
            Release();
            throw;
        }
    }

    /// <summary>The most pair sums in one launch.</summary>
    public double PairsPerLaunch { get; set; } = LaunchCuts.PairsPerLaunch;

    /// <summary>The kernels that have been compiled, in that order.</summary>
    public IReadOnlyList<Type> Kernels => launchers.Keys;

    internal override long FreeBytes { get; }

    internal override bool IsGpu =>
        accelerator is CudaAccelerator or CLAccelerator { DeviceType: CLDeviceType.CL_DEVICE_TYPE_GPU };

    internal override int ItemsToFill => accelerator is CPUAccelerator ? 1 << 12 : LaunchCuts.ItemsToFillGpu;

    internal override long LargestBuffer => accelerator is CLAccelerator openCl
        ? Math.Min(
            base.LargestBuffer,
            CLAPI.CurrentAPI.GetDeviceInfo<long>(openCl.DeviceId, CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE) / 8)
        : base.LargestBuffer;

    public static DeviceInfo DescribeEmulator() =>
        VectorCpuDevice.Describe(VectorCpuDevice.WidestBits) with
        {
            Name = "ilgpu-cpu",
            Description = "ILGPU's CPU accelerator, for checking",
        };

    /// <summary>
    /// The smallest warp, run in sequence, with one multiprocessor for each thread: the accelerator's fastest setting.
    /// </summary>
    public static AcceleratorDevice OpenEmulator(int threads)
    {
        var device = new CPUDevice(2, 1, threads);
        Context context = Context.Create(builder => builder.CPU(device));
        return new(
            DescribeEmulator(), threads, () => device.CreateCPUAccelerator(context, CPUAcceleratorMode.Sequential), context);
    }

    internal override DeviceBuffer Allocate(int length) =>
        Guard(() => new AcceleratorBuffer(this, accelerator.Allocate1D<double>(Math.Max(length, 1))));

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        static View Of(DeviceBuffer buffer) => ((AcceleratorBuffer)buffer).View;
        foreach ((int first, int count) in LaunchCuts.Of(blocks, pairs, LaunchCuts.Budget<TKernel>(PairsPerLaunch)))
        {
            cancellation.ThrowIfCancellationRequested();
            Guard(() =>
            {
                Launcher<TKernel>()(
                    count * Block.Size,
                    Of(operands.Geometry),
                    Of(operands.Plan),
                    Of(operands.Weights),
                    Of(operands.Input),
                    Of(operands.Output),
                    first,
                    kernel);
                accelerator.Synchronize();
                return count;
            });
        }
    }

    private protected override void Release()
    {
        Free(() => accelerator.Dispose());
        ownContext?.Dispose();
    }

    private Action<Index1D, View, View, View, View, View, int, TKernel> Launcher<TKernel>()
        where TKernel : unmanaged, IKernel
    {
        if (!launchers.TryGetValue(typeof(TKernel), out Delegate? launcher))
        {
            launcher = accelerator.LoadAutoGroupedStreamKernel(EntryPoint.For<TKernel>());
            launchers.Add(typeof(TKernel), launcher);
        }

        return (Action<Index1D, View, View, View, View, View, int, TKernel>)launcher;
    }

    /// <summary>After a fault CUDA refuses every call, this one too, which must not hide the fault itself.</summary>
    private void Free(Action dispose)
    {
        lock (gate)
        {
            try
            {
                if (accelerator is { IsDisposed: false })
                {
                    accelerator.Bind();
                    dispose();
                }
            }
            catch (AcceleratorException)
            {
                // The driver frees what is left with the context.
            }
        }
    }

    /// <summary>
    /// Left to itself, ILGPU binds a thread for one call and then goes back to the accelerator that the thread had before, which
    /// fails if another thread has disposed of that one. So every call starts by binding for good.
    /// </summary>
    private TResult Guard<TResult>(Func<TResult> call)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(accelerator.IsDisposed, typeof(Device));
            return Translated(() =>
            {
                accelerator.Bind();
                return call();
            });
        }
    }

    private TResult Translated<TResult>(Func<TResult> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is AcceleratorException or InternalCompilerException or NotSupportedException
            or CapabilityNotSupportedException or NotSupportedIntrinsicException or InvalidCodeGenerationException)
        {
            string cause = error.GetBaseException().Message.ReplaceLineEndings(" ");
            throw new DeviceException(
                $"{Info.Name} failed ({cause}); free its memory, update its driver, or use the device cpu.", error);
        }
    }
}
