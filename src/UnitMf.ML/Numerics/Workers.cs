using System.Runtime.ExceptionServices;

namespace UnitMf.ML.Numerics;

/// <summary>The threads that a computation may use, and the token that stops it.</summary>
internal record Workers(int Threads)
{
    public static Workers One { get; } = new(1);

    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Runs the body for each block, in any order. The bits do not depend on the thread count as long as the blocks do
    /// not, each block writes only its own results, and the caller adds those up in block order.
    /// </summary>
    public void ForEachBlock(int blockCount, Action<int> body) => ForEachBlock(blockCount, (block, _) => body(block));

    /// <summary>
    /// As above; the body also gets a worker number below <see cref="Threads"/>, for its scratch space.
    /// </summary>
    public void ForEachBlock(int blockCount, Action<int, int> body)
    {
        int taken = 0;
        int workers = Math.Min(Threads, blockCount);
        if (workers <= 1)
        {
            Work(0);
            return;
        }

        try
        {
            Parallel.For(0, workers, Work);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        void Work(int worker)
        {
            for (int block; (block = Interlocked.Increment(ref taken) - 1) < blockCount;)
            {
                Cancellation.ThrowIfCancellationRequested();
                body(block, worker);
            }
        }
    }

    /// <summary>Runs independent jobs side by side.</summary>
    public void Invoke(params Action[] jobs) => ForEachBlock(jobs.Length, job => jobs[job]());
}
