using System.Runtime.ExceptionServices;

namespace GpuBim.Devices;

/// <summary>Loops over a fixed number of host threads. Each step writes its own result, so their order never matters.</summary>
internal sealed class Workers(int threads)
{
    public int Threads => threads;

    public void For(int count, Action<int> step, CancellationToken cancellation)
    {
        int next = -1;
        void Work()
        {
            for (int i = Interlocked.Increment(ref next); i < count; i = Interlocked.Increment(ref next))
            {
                cancellation.ThrowIfCancellationRequested();
                step(i);
            }
        }

        if (threads == 1 || count <= 1)
        {
            Work();
            return;
        }

        try
        {
            Parallel.For(0, Math.Min(threads, count), new ParallelOptions { MaxDegreeOfParallelism = threads }, _ => Work());
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    public TResult[] Map<TResult>(int count, Func<int, TResult> step, CancellationToken cancellation)
    {
        var results = new TResult[count];
        For(count, i => results[i] = step(i), cancellation);
        return results;
    }
}
