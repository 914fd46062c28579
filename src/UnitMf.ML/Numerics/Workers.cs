using System.Runtime.ExceptionServices;

namespace UnitMf.ML.Numerics;

/// <summary>The threads that a computation may use, and the token that stops it.</summary>
internal record Workers(int Threads)
{
    private const int IntsPerCacheLine = 16;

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
    /// <remarks>
    /// Each worker starts on its own stretch of the blocks, and then helps with the others'. So from one loop over the
    /// same data to the next, most of it stays in the cache of the same core.
    /// </remarks>
    public void ForEachBlock(int blockCount, Action<int, int> body)
    {
        int workers = Math.Max(1, Math.Min(Threads, blockCount));
        int[] taken = new int[workers * IntsPerCacheLine];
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
            for (int turn = 0; turn < workers; turn++)
            {
                int stretch = (worker + turn) % workers, first = StartOf(stretch), end = StartOf(stretch + 1);
                ref int counter = ref taken[stretch * IntsPerCacheLine];
                for (int block; (block = first + Interlocked.Increment(ref counter) - 1) < end;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(block, worker);
                }
            }
        }

        int StartOf(int stretch) => (int)((long)blockCount * stretch / workers);
    }

    /// <summary>Runs independent jobs side by side.</summary>
    public void Invoke(params Action[] jobs) => ForEachBlock(jobs.Length, job => jobs[job]());
}
