using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace GpuBim.Devices;

/// <summary>
/// A pool of threads that take independent solves from a queue and run them in parallel. This keeps the cores busier than
/// dividing one solve at a time among them, and lets small solves fill a GPU together. It uses every card that
/// the name of the device allowed.
/// </summary>
internal sealed class WorkerPool(Device device)
{
    /// <summary>What a solve of two bodies may need, at the finest.</summary>
    private const long BytesPerSolve = 1L << 30;

    /// <summary>How far the solves may run ahead of a slow disk.</summary>
    private const int MaxWaiting = 4096;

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
        using var session = new Session<TTask, TResult>(Seats(count), tasks, count, solve, cancellation);
        session.Run(keep);
    }

    /// <summary>Returns the device of each worker. The cards take turns, and each gets one however few the threads.</summary>
    private Device[] Seats(int tasks)
    {
        Device[] cards = [device, .. tasks > 1 ? device.OtherCards.Value : []];
        static int Room(Device card) => (int)Math.Clamp(card.FreeBytes / BytesPerSolve, 1, card.MaxSolves);
        IEnumerable<Device> seats =
            from card in cards
            from turn in Enumerable.Range(0, Room(card))
            orderby turn
            select card;
        return [.. seats.Take(Math.Clamp(tasks, 1, Math.Max(device.Workers.Threads, cards.Length)))];
    }

    /// <summary>The threads of one run, with the queue that they take from and the one that they fill.</summary>
    private sealed class Session<TTask, TResult>(
        Device[] seats,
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
            Thread[] workers = [.. seats.Select(seat => new Thread(() => Work(seat)) { IsBackground = true })];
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

        private void Work(Device device)
        {
            try
            {
                int neighbours = seats.Count(seat => seat == device);
                using Device? share = seats.Length > 1 ? device.OpenShare(neighbours) : null;
                while (Next() is var (index, task))
                {
                    stop.Token.ThrowIfCancellationRequested();

                    // The last tasks may use every core, since the other workers are about to fall idle.
                    bool takesAll = device is VectorCpuDevice && count - index <= seats.Length;
                    Device where = takesAll ? device : share ?? device;
                    results.Add(solve(task, where, stop.Token), CancellationToken.None);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                stop.Cancel();
            }

            if (Interlocked.Increment(ref finished) == seats.Length)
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
