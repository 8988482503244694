using GpuBim.Kernels.Launching;
using ILGPU.Runtime;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

/// <summary>
/// Copies and launches that a card does in order while the host goes on. A read waits for them, once. Threads may share a
/// queue, and take turns.
/// </summary>
internal sealed unsafe class WorkQueue : IDisposable
{
    /// <summary>
    /// Uploads wait their turn in 16 MiB of the queue's own, since the caller may reuse its memory at once. That is a choice: the
    /// uploads of most iterations fit, and a larger one waits once for each filling.
    /// </summary>
    private const int StagingLength = 2 << 20;

    /// <summary>The host waits once it is this many full launches ahead, so that Ctrl-C takes a few seconds at most.</summary>
    private const double MaxBacklog = 16;

    private readonly Lock gate = new();
    private readonly Card card;
    private readonly AcceleratorStream stream;
    private readonly HostBuffer staging;

    /// <summary>CUDA copies without waiting only from memory that is page-locked.</summary>
    private readonly PageLockScope<double>? pageLock;
    private int staged;
    private double backlog;
    private bool isDisposed;

    /// <summary>A failed wait may have lost any queued work, so every later use of the queue fails too.</summary>
    private DeviceException? failure;

    public WorkQueue(Card card)
    {
        this.card = card;
        stream = card.Call(card.Accelerator.CreateStream);
        staging = new(StagingLength);
        try
        {
            pageLock = card.Call(() => card.Accelerator.CreatePageLockFromPinned<double>((nint)staging.Start, StagingLength));
        }
        catch (DeviceException)
        {
            // Some systems limit locked memory. Copies from ordinary memory are slower, and just as right.
        }
    }

    public void Write(ReadOnlySpan<double> values, View target)
    {
        lock (gate)
        {
            RequireSound();
            for (int done = 0; done < values.Length;)
            {
                if (staged == StagingLength)
                {
                    Wait();
                }

                int length = Math.Min(values.Length - done, StagingLength - staged);
                View part = target.SubView(done, length);
                staging.Write(values.Slice(done, length), staged);
                card.Call(() => part.CopyFromCPUUnsafeAsync(stream, ref staging.Start[staged], length));
                staged += length;
                done += length;
            }
        }
    }

    public void Read(View source, Span<double> values)
    {
        lock (gate)
        {
            RequireSound();
            fixed (double* pinned = values)
            {
                double* start = pinned;
                card.Call(() => source.CopyToCPUUnsafeAsync(stream, ref *start, source.Length));
                Wait();
            }
        }
    }

    /// <summary>Queues some blocks of a kernel. Their <paramref name="load"/> is their cost over that of a full launch.</summary>
    public void Launch<TKernel>(TKernel kernel, Operands<View> data, int firstBlock, int blocks, double load)
        where TKernel : unmanaged, IKernel
    {
        lock (gate)
        {
            RequireSound();
            if (backlog >= MaxBacklog)
            {
                Wait();
            }

            card.Launch(stream, kernel, data, firstBlock, blocks);
            backlog += load;
        }
    }

    /// <summary>Frees buffers once the work that may use them is done.</summary>
    public void Free(IEnumerable<MemoryBuffer> buffers)
    {
        lock (gate)
        {
            if (!isDisposed)
            {
                card.CleanUp(Wait);
            }

            foreach (MemoryBuffer buffer in buffers)
            {
                card.CleanUp(buffer.Dispose);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!isDisposed)
            {
                card.CleanUp(Wait);
                card.CleanUp(() => pageLock?.Dispose());
                card.CleanUp(stream.Dispose);
                staging.Dispose();
                isDisposed = true;
            }
        }
    }

    private void RequireSound()
    {
        ObjectDisposedException.ThrowIf(isDisposed, typeof(Device));
        if (failure is not null)
        {
            throw new DeviceException(failure.Message, failure.InnerException);
        }
    }

    private void Wait()
    {
        try
        {
            card.Call(stream.Synchronize);
        }
        catch (DeviceException error)
        {
            failure ??= error;
            throw;
        }

        staged = 0;
        backlog = 0;
    }
}
