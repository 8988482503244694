using GpuBim.Devices;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;

namespace GpuBim.Tests.Devices;

/// <summary>
/// The processor posing as a GPU. It records what is asked of it, and can be made to get one kernel slightly wrong.
/// </summary>
internal sealed class WatchedDevice(DeviceInfo? info = null)
    : Device(info ?? new("gpu", "made up", memoryBytes: 4L << 30), threads: 2)
{
    private readonly VectorCpuDevice cpu = new(threads: 2, VectorCpuDevice.WidestBits);
    private readonly List<DeviceBuffer> buffers = [];

    /// <summary>
    /// The start of the name of the kernel whose every other block gives results that are too large by <see cref="Fault"/>.
    /// </summary>
    public string? FaultyKernel { get; set; }

    /// <summary>Whether every buffer starts as zeros, and no kernel runs.</summary>
    public bool GivesZeros { get; init; }

    public bool PosesAsGpu { get; init; }

    public bool PosesAsSlowInDoubles { get; init; }

    public double Fault { get; init; }

    public List<(string Kernel, int Items)> Launches { get; } = [];

    public List<int> Allocations { get; } = [];

    /// <summary>How many of its buffers have not been freed.</summary>
    public int LiveBuffers => buffers.Count(IsAllocated);

    internal override bool IsGpu => PosesAsGpu;

    internal override bool HasSlowDoubles => PosesAsSlowInDoubles;

    internal override int ItemsToFill => LaunchCuts.ItemsToFillGpu;

    internal override DeviceBuffer Allocate(int length)
    {
        Allocations.Add(length);
        DeviceBuffer buffer = cpu.Allocate(length);
        buffers.Add(buffer);
        buffer.Write(new double[GivesZeros ? length : 0]);
        return buffer;
    }

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        string name = kernel is IInFloatPairs
            ? $"{typeof(TKernel).GenericTypeArguments[0].Name.Split('`')[0]} in pairs"
            : typeof(TKernel).Name;
        lock (Launches)
        {
            Launches.Add((name, blocks * Block.Size));
        }

        if (GivesZeros)
        {
            return;
        }

        if (FaultyKernel is not null && typeof(TKernel).Name.StartsWith(FaultyKernel, StringComparison.Ordinal))
        {
            cpu.Launch(new Faulty<TKernel>(kernel, Fault), operands, blocks, pairs, cancellation);
        }
        else
        {
            cpu.Launch(kernel, operands, blocks, pairs, cancellation);
        }
    }

    private static unsafe bool IsAllocated(DeviceBuffer buffer) => ((HostBuffer)buffer).Start is not null;

    private readonly struct Faulty<TKernel>(TKernel kernel, double fault) : IKernel
        where TKernel : unmanaged, IKernel
    {
        public void Run<T, TView>(int block, int lane, Operands<TView> data)
            where T : struct, ILane<T>
            where TView : struct, IView<T>
        {
            double factor = block % 2 == 0 ? 1 + fault : 1;
            Scaled<T, TView> Wrap(TView view) => new(view, factor);
            kernel.Run<T, Scaled<T, TView>>(
                block, lane, new(Wrap(data.Geometry), Wrap(data.Plan), Wrap(data.Weights), Wrap(data.Input), Wrap(data.Output)));
        }
    }

    private readonly struct Scaled<T, TView>(TView view, double factor) : IView<T>
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        public double this[int index] => view[index];

        public int Integer(int index) => view.Integer(index);

        public T Shared(int index, int offset) => view.Shared(index, offset);

        public T Load(int index) => view.Load(index);

        public T LoadFloats(int index) => view.LoadFloats(index);

        public void Scatter(int index, int stride, T value) => view.Scatter(index, stride, value * factor);

        public void Store(int index, T value) => view.Store(index, value * factor);
    }
}
