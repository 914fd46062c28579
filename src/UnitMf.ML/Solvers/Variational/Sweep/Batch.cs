using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>The Newton steps of as many members as a vector has lanes, one member a lane.</summary>
internal sealed class Batch<T>(int rank)
    where T : unmanaged, ILanes<T>
{
    public readonly AlignedBuffer<T> Parameters = new(rank);

    /// <summary>The gradient of the log posterior at the parameters.</summary>
    public readonly AlignedBuffer<T> Descent = new(rank);

    /// <summary>The posterior precision before a step, and the posterior covariance after it.</summary>
    public readonly LaneMatrix<T> Hessian = new(rank);

    public readonly AlignedBuffer<T> Scratch = new(rank);

    public int Rank => rank;
}
