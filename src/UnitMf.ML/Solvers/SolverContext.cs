using System.Runtime.ExceptionServices;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers;

/// <summary>What every solver gets beside the matrix: a seed, threads, and a line back to the caller.</summary>
internal sealed record SolverContext(int Seed, int Threads)
{
    public VectorWidth Width { get; init; } = VectorWidths.Best;

    /// <summary>Takes the iteration's number, from 1, and its loss.</summary>
    public Action<int, double>? OnIteration { get; init; }

    /// <summary>Takes a message about something that the caller may not have meant.</summary>
    public Action<string>? OnWarning { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Reports a finished iteration, and stops training if the caller has asked for that.</summary>
    public void Report(int iteration, double loss)
    {
        OnIteration?.Invoke(iteration, loss);
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Runs the body for each block, in any order. The bits do not depend on the thread count as long as the blocks do
    /// not, each block writes only its own results, and the caller adds those up in block order.
    /// </summary>
    public void ForEachBlock(int blockCount, Action<int> body) => ForEachBlock(blockCount, (block, _) => body(block));

    /// <summary>As above; the body also gets a worker number below <see cref="Threads"/>, to pick its scratch space.</summary>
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
}
