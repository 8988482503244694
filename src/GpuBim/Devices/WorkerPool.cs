using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace GpuBim.Devices;

/// <summary>
/// A pool of threads that take independent solves from a queue and run them in parallel. This keeps the cores busier than
/// dividing one solve at a time among them.
/// </summary>
internal sealed class WorkerPool(Device device)
{
    /// <summary>What a solve of two bodies may need, at the finest.</summary>
    private const long BytesPerSolve = 1L << 30;

    /// <summary>Enough for the host to plan some solves while a GPU works on another.</summary>
    private const int MaxOnAccelerator = 4;

    /// <summary>How far the solves may run ahead of a slow disk.</summary>
    private const int MaxWaiting = 4096;

    private int Size => (int)Math.Clamp(
        device.FreeBytes / BytesPerSolve,
        1,
        device is VectorCpuDevice ? device.Workers.Threads : Math.Min(device.Workers.Threads, MaxOnAccelerator));

    /// <summary>
    /// Solves <paramref name="count"/> tasks, and calls <paramref name="keep"/> on this thread with whichever results have come
    /// since its last call. The first error stops the rest, and is thrown once the results before it are kept.
    /// </summary>
    public void Run<TTask, TResult>(
        IEnumerable<TTask> tasks,
        int count,
        Func<TTask, Device, CancellationToken, TResult> solve,
        Action<List<TResult>> keep,
        CancellationToken cancellation)
    {
        using var session = new Session<TTask, TResult>(device, Math.Clamp(count, 1, Size), tasks, count, solve, cancellation);
        session.Run(keep);
    }

    /// <summary>The threads of one run, with the queue that they take from and the one that they fill.</summary>
    private sealed class Session<TTask, TResult>(
        Device device,
        int size,
        IEnumerable<TTask> tasks,
        int count,
        Func<TTask, Device, CancellationToken, TResult> solve,
        CancellationToken cancellation) : IDisposable
    {
        private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        private readonly BlockingCollection<TResult> results = new(MaxWaiting);
        private readonly IEnumerator<(int Index, TTask Task)> queue = tasks.Index().GetEnumerator();
        private Exception? failure;
        private int finished;

        public void Run(Action<List<TResult>> keep)
        {
            Thread[] workers = [.. Enumerable.Range(0, size).Select(_ => new Thread(Work) { IsBackground = true })];
            Array.ForEach(workers, worker => worker.Start());
            try
            {
                while (results.TryTake(out TResult? first, Timeout.Infinite, CancellationToken.None))
                {
                    keep([first, .. results.GetConsumingEnumerable(CancellationToken.None).Take(results.Count)]);
                }
            }
            finally
            {
                stop.Cancel();

                // Frees a worker that waits for room, if keeping has failed.
                _ = results.GetConsumingEnumerable(CancellationToken.None).Count();
                Array.ForEach(workers, worker => worker.Join());
            }

            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        public void Dispose()
        {
            queue.Dispose();
            results.Dispose();
            stop.Dispose();
        }

        private void Work()
        {
            try
            {
                using Device? share = device is VectorCpuDevice && size > 1
                    ? Device.Open("cpu", device.Workers.Threads / size)
                    : null;
                while (Next() is var (index, task))
                {
                    stop.Token.ThrowIfCancellationRequested();

                    // The last tasks may use every thread, since the other workers are about to fall idle.
                    Device where = count - index <= size ? device : share ?? device;
                    results.Add(solve(task, where, stop.Token), CancellationToken.None);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                stop.Cancel();
            }

            if (Interlocked.Increment(ref finished) == size)
            {
                results.CompleteAdding();
            }
        }

        private (int, TTask)? Next()
        {
            lock (queue)
            {
                return queue.MoveNext() ? queue.Current : null;
            }
        }
    }
}
