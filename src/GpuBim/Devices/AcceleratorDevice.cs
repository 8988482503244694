using GpuBim.Kernels.Launching;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.OpenCL;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

/// <summary>The devices <c>cuda</c>, <c>opencl</c> and <c>ilgpu-cpu</c>: the kernels compiled by ILGPU.</summary>
internal sealed class AcceleratorDevice : Device
{
    /// <summary>ILGPU's contexts and default streams serve one thread at a time.</summary>
    private readonly Lock gate = new();
    private readonly Dictionary<Type, Delegate> launchers = [];
    private readonly Accelerator accelerator;
    private readonly Context? ownContext;

    public AcceleratorDevice(DeviceInfo info, int threads, Func<Accelerator> create, Context? ownContext = null)
        : base(info, threads)
    {
        this.ownContext = ownContext;
        accelerator = Guard(create);
    }

    /// <summary>The most pair sums in one launch.</summary>
    public double PairsPerLaunch { get; set; } = LaunchCuts.PairsPerLaunch;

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
        foreach ((int first, int count) in LaunchCuts.Of(blocks, pairs, PairsPerLaunch))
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
        Free(accelerator.Dispose);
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
                dispose();
            }
            catch (AcceleratorException)
            {
                // The driver frees what is left with the context.
            }
        }
    }

    private TResult Guard<TResult>(Func<TResult> call)
    {
        lock (gate)
        {
            try
            {
                return call();
            }
            catch (Exception error) when (error is AcceleratorException or InternalCompilerException or NotSupportedException)
            {
                string cause = error.GetBaseException().Message.ReplaceLineEndings(" ");
                throw new DeviceException(
                    $"{Info.Name} failed ({cause}); free its memory, update its driver, or use the device cpu.", error);
            }
        }
    }

    private sealed class AcceleratorBuffer(AcceleratorDevice device, MemoryBuffer1D<double, Stride1D.Dense> memory) : DeviceBuffer
    {
        public View View => memory.View;

        public override unsafe void Write(ReadOnlySpan<double> values, int offset = 0)
        {
            fixed (double* start = values)
            {
                Copy(start, offset, values.Length, (part, stream, host) =>
                    part.CopyFromCPU(stream, new ReadOnlySpan<double>((void*)host, part.IntLength)));
            }
        }

        public override unsafe void Read(Span<double> values, int offset = 0)
        {
            fixed (double* start = values)
            {
                Copy(start, offset, values.Length, (part, stream, host) =>
                    part.CopyToCPU(stream, new Span<double>((void*)host, part.IntLength)));
            }
        }

        public override void Dispose() => device.Free(memory.Dispose);

        /// <summary>Copies are asynchronous, so the host memory stays pinned until the device has finished.</summary>
        private unsafe void Copy(double* host, int offset, int length, Action<View, AcceleratorStream, nint> copy)
        {
            if (length > 0)
            {
                device.Guard(() =>
                {
                    copy(View.SubView(offset, length), device.accelerator.DefaultStream, (nint)host);
                    device.accelerator.Synchronize();
                    return length;
                });
            }
        }
    }
}
