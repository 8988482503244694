using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

/// <summary>The devices <c>cuda</c>, <c>opencl</c> and <c>ilgpu-cpu</c>: a queue on a card that ILGPU drives.</summary>
internal sealed class AcceleratorDevice : Device
{
    /// <summary>Unused buffers may keep this share of the memory, which is half of what a solve leaves spare.</summary>
    private const double IdleShare = 0.1;

    /// <summary>
    /// So many solves may use a GPU at once. CUDA has eight hardware queues by default, and further streams would share them.
    /// </summary>
    private const int MaxQueues = 8;

    private readonly Card card;
    private readonly WorkQueue queue;
    private readonly BufferPool pool;
    private readonly bool ownsCard;

    private AcceleratorDevice(DeviceInfo info, int threads, Card card, long freeBytes, bool ownsCard)
        : base(info, threads)
    {
        this.card = card;
        this.ownsCard = ownsCard;
        FreeBytes = freeBytes;
        queue = new(card);
        pool = new(card, queue, LargestBuffer) { MaxIdleBytes = (long)(IdleShare * freeBytes / (ownsCard ? 1 : MaxQueues)) };
    }

    /// <summary>The most pair sums in one launch.</summary>
    public double PairsPerLaunch { get; set; } = LaunchCuts.PairsPerLaunch;

    /// <inheritdoc cref="BufferPool.MaxIdleBytes"/>
    public long MaxIdleBytes { get => pool.MaxIdleBytes; set => pool.MaxIdleBytes = value; }

    /// <inheritdoc cref="Card.Kernels"/>
    public IReadOnlyList<Type> Kernels => card.Kernels;

    internal override long FreeBytes { get; }

    internal override bool IsGpu =>
        card.Accelerator is CudaAccelerator or CLAccelerator { DeviceType: CLDeviceType.CL_DEVICE_TYPE_GPU };

    /// <summary>
    /// NVIDIA's programming guide gives doubles half the rate of floats at the compute capabilities 6.0, 7.0 and so on to 10.0,
    /// which are its cards for data centres. The later ones, and all between, have 1/32 or 1/64.
    /// </summary>
    internal override bool HasSlowDoubles =>
        card.Accelerator is CudaAccelerator { Architecture: { Major: 5 or > 10 } or { Major: >= 6, Minor: > 0 } };

    internal override int ItemsToFill => card.Accelerator is CPUAccelerator ? 1 << 12 : LaunchCuts.ItemsToFillGpu;

    internal override long LargestBuffer => card.Accelerator is CLAccelerator openCl
        ? Math.Min(
            base.LargestBuffer,
            CLAPI.CurrentAPI.GetDeviceInfo<long>(openCl.DeviceId, CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE) / 8)
        : base.LargestBuffer;

    internal override string? Driver => card.Accelerator switch
    {
        CudaAccelerator cuda => $"CUDA {cuda.DriverVersion}",
        CLAccelerator openCl => $"OpenCL {CLAPI.CurrentAPI.GetDeviceInfo(openCl.DeviceId, CLDeviceInfoType.CL_DRIVER_VERSION)}",
        _ => null,
    };

    internal override int MaxSolves => ownsCard && IsGpu ? Math.Min(Workers.Threads, MaxQueues) : 1;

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
        DeviceInfo info = DescribeEmulator();
        var card = new Card(info.Name, context, () => device.CreateCPUAccelerator(context, CPUAcceleratorMode.Sequential));
        return new(info, threads, card, info.MemoryBytes, ownsCard: true);
    }

    /// <summary>Opens a device of a driver, and checks that it computes.</summary>
    public static AcceleratorDevice Open(DeviceInfo info, int threads, ILGPU.Runtime.Device found)
    {
        Context context = ExactProducts.CreateContext();
        var card = new Card(info.Name, context, () => found.CreateAccelerator(context));
        AcceleratorDevice? device = null;
        try
        {
            long freeBytes = card.Accelerator is CudaAccelerator cuda ? card.Call(cuda.GetFreeMemory) : info.MemoryBytes;
            device = new(info, threads, card, freeBytes, ownsCard: true);
            KnownAnswer.Require(device);
            return device;
        }
        catch (DeviceException)
        {
            (device ?? (IDisposable)card).Dispose();
            throw;
        }
    }

    /// <summary>Each solve gets a queue of its own, so that the card can run their launches side by side.</summary>
    internal override Device OpenShare(int solves) =>
        new AcceleratorDevice(Info, Workers.Threads, card, FreeBytes, ownsCard: false) { PairsPerLaunch = PairsPerLaunch };

    internal override DeviceBuffer Allocate(int length) => new PooledBuffer(this, Math.Max(length, 1));

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        static View Of(DeviceBuffer buffer) => ((PooledBuffer)buffer).View;
        var data = new Operands<View>(
            Of(operands.Geometry), Of(operands.Plan), Of(operands.Weights), Of(operands.Input), Of(operands.Output));
        double budget = LaunchCuts.Budget<TKernel>(PairsPerLaunch);
        foreach ((int first, int count) in LaunchCuts.Of(blocks, pairs, budget))
        {
            cancellation.ThrowIfCancellationRequested();
            queue.Launch(kernel, data, first, count, load: pairs * count / blocks / budget);
        }
    }

    private protected override void Release()
    {
        pool.Dispose();
        queue.Dispose();
        if (ownsCard)
        {
            card.Dispose();
        }
    }

    private sealed class PooledBuffer(AcceleratorDevice device, int length) : DeviceBuffer
    {
        private MemoryBuffer1D<double, Stride1D.Dense>? memory = device.pool.Take(length);

        public View View => (memory ?? throw new ObjectDisposedException(nameof(DeviceBuffer))).View.BaseView.SubView(0, length);

        public override void Write(ReadOnlySpan<double> values, int offset = 0)
        {
            if (!values.IsEmpty)
            {
                device.queue.Write(values, Part(offset, values.Length));
            }
        }

        public override void Read(Span<double> values, int offset = 0)
        {
            if (!values.IsEmpty)
            {
                device.queue.Read(Part(offset, values.Length), values);
            }
        }

        public override void Dispose()
        {
            if (Interlocked.Exchange(ref memory, null) is { } unused)
            {
                device.pool.Return(unused);
            }
        }

        /// <summary>The driver knows only the capacity, so it would let a copy pass the length.</summary>
        private View Part(int offset, int count)
        {
            ObjectDisposedException.ThrowIf(device.card.Accelerator.IsDisposed, typeof(Device));
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)offset + (uint)count, (uint)length);
            return View.SubView(offset, count);
        }
    }
}
