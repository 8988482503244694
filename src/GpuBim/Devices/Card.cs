using System.Runtime.CompilerServices;
using GpuBim.Kernels.Launching;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Util;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

/// <summary>
/// An accelerator that ILGPU has opened, and the kernels compiled for it. Several queues may share one. Every call to its driver
/// goes through here, so that a failure becomes a <see cref="DeviceException"/>.
/// </summary>
internal sealed class Card : IDisposable
{
    /// <summary>
    /// Two warps, or one of AMD's wavefronts. A group keeps its registers until its longest warp ends and runs on one
    /// multiprocessor, so small groups spread a small launch further. ILGPU's own choice is several hundred.
    /// </summary>
    private const int GroupSize = 64;

    /// <summary>ILGPU compiles one kernel at a time, and OpenCL keeps a launch's arguments in the shared kernel.</summary>
    private readonly Lock gate = new();
    private readonly OrderedDictionary<Type, Delegate> launchers = [];
    private readonly Context context;
    private readonly string name;
    private volatile bool hasFailed;

    /// <summary>Opens the accelerator, and takes over its context.</summary>
    public Card(string name, Context context, Func<Accelerator> create)
    {
        this.name = name;
        this.context = context;
        try
        {
            Accelerator = create();
        }
        catch (Exception error) when (DriverErrors.Covers(error))
        {
            context.Dispose();
            throw DriverErrors.CannotOpen(name, error);
        }
    }

    public Accelerator Accelerator { get; }

    /// <summary>The kernels that have been compiled, in that order. Each is compiled when it is first launched.</summary>
    public IReadOnlyList<Type> Kernels => launchers.Keys;

    /// <summary>
    /// Calls the driver. Left to itself, ILGPU binds a thread for one call and then goes back to the accelerator that the thread
    /// had before, which fails if another thread has disposed of that one. So every call starts by binding for good.
    /// </summary>
    public TResult Call<TResult>(Func<TResult> call)
    {
        ObjectDisposedException.ThrowIf(Accelerator.IsDisposed, typeof(Device));
        try
        {
            Accelerator.Bind();
            return call();
        }
        catch (Exception error) when (DriverErrors.Covers(error))
        {
            hasFailed = true;
            throw DriverErrors.Failed(name, error);
        }
    }

    /// <inheritdoc cref="Call{TResult}"/>
    public void Call(Action call) => Call(() =>
    {
        call();
        return true;
    });

    /// <summary>Makes a call that cleans up. After a fault CUDA refuses those too, which must not hide the fault.</summary>
    public void CleanUp(Action call)
    {
        try
        {
            Call(call);
        }
        catch (Exception error) when (error is DeviceException or ObjectDisposedException)
        {
            // The driver frees what is left with the context.
        }
    }

    /// <summary>Queues a kernel for so many blocks from the first.</summary>
    public void Launch<TKernel>(AcceleratorStream stream, TKernel kernel, Operands<View> data, int firstBlock, int blocks)
        where TKernel : unmanaged, IKernel
    {
        lock (gate)
        {
            int threads = blocks * Block.Size;
            Call(() => Launcher<TKernel>()(
                stream, threads, data.Geometry, data.Plan, data.Weights, data.Input, data.Output, firstBlock, kernel));
        }
    }

    /// <summary>
    /// ILGPU's own Dispose throws at the first buffer or kernel that the driver refuses to free, and so never destroys the
    /// context that holds the card's memory. After a failure we take its finalizer's path, which ignores the driver's errors.
    /// </summary>
    public void Dispose()
    {
        CleanUp(hasFailed ? () => DisposeDriver(Accelerator, disposing: false) : Accelerator.Dispose);
        context.Dispose();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void DisposeDriver(DisposeBase target, bool disposing);

    private Action<AcceleratorStream, Index1D, View, View, View, View, View, int, TKernel> Launcher<TKernel>()
        where TKernel : unmanaged, IKernel
    {
        if (!launchers.TryGetValue(typeof(TKernel), out Delegate? launcher))
        {
            using var log = new CompilerLog();
            try
            {
                int groupSize = Math.Min(GroupSize, Accelerator.MaxNumThreadsPerGroup);
                launcher = Accelerator.LoadImplicitlyGroupedKernel(EntryPoint.For<TKernel>(), groupSize);
            }
            catch (Exception error) when (DriverErrors.Covers(error))
            {
                hasFailed = true;
                throw DriverErrors.CannotCompile(name, error, log.Text);
            }

            launchers.Add(typeof(TKernel), launcher);
        }

        return (Action<AcceleratorStream, Index1D, View, View, View, View, View, int, TKernel>)launcher;
    }
}
