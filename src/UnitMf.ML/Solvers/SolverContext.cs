using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers;

/// <summary>What every solver gets beside the matrix: a seed, threads, and a line back to the caller.</summary>
internal sealed record SolverContext(int Seed, int Threads) : Workers(Threads)
{
    public VectorWidth Width { get; init; } = VectorWidths.Best;

    /// <summary>Takes the iteration's number, from 1, and its loss.</summary>
    public Action<int, double>? OnIteration { get; init; }

    /// <summary>Takes a message about something that the caller may not have meant.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Reports a finished iteration, and stops training if the caller has asked for that.</summary>
    public void Report(int iteration, double loss)
    {
        OnIteration?.Invoke(iteration, loss);
        Cancellation.ThrowIfCancellationRequested();
    }
}
