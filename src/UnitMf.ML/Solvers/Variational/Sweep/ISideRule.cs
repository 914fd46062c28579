using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What sets one side of one model apart in a half sweep. Parameters are stored split into features and an offset, so
/// that a pair's affinity is the inner product of their features plus both offsets, less <see cref="Overlap"/>.
/// </summary>
internal unsafe interface ISideRule
{
    /// <summary>What constant features add to the inner product.</summary>
    static abstract float Overlap { get; }

    /// <summary>The split as a linear map, up to constants: features = Features × θ, and offset = Offset · θ.</summary>
    static abstract (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank);

    /// <summary>Turns parameters into features, in place, and returns the offset.</summary>
    static abstract T Split<T>(Span<T> vector)
        where T : unmanaged, ILanes<T>;

    /// <summary>Turns features back into parameters, in place.</summary>
    static abstract void Join<T>(Span<T> vector, T offset)
        where T : unmanaged, ILanes<T>;

    static abstract CellTerms<T> Evaluate<T>(T affinity, T value)
        where T : unmanaged, ILanes<T>;

    /// <summary>Moves the batch's parameters toward the minimum of its quadratic, and inverts its Hessian.</summary>
    static abstract void Step<T>(Batch<T> batch)
        where T : unmanaged, ILanes<T>;
}

/// <summary>A cell's log likelihood at a dispersion of 1, as a function of its affinity.</summary>
/// <param name="Slope">The first derivative.</param>
/// <param name="Curvature">The second derivative, negated.</param>
/// <param name="Residual">The value less the score.</param>
/// <param name="Sensitivity">The derivative of the score.</param>
/// <param name="Variance">The variance that the model expects of the value.</param>
internal readonly record struct CellTerms<T>(T Slope, T Curvature, T Residual, T Sensitivity, T Variance);

/// <summary>The Newton steps of as many members as a vector has lanes, one member a lane.</summary>
internal sealed class Batch<T>(int rank)
    where T : unmanaged, ILanes<T>
{
    public readonly AlignedBuffer<T> Parameters = new(VectorWidths.Pad(rank));

    /// <summary>The gradient of the log posterior at the parameters.</summary>
    public readonly AlignedBuffer<T> Descent = new(VectorWidths.Pad(rank));

    /// <summary>The posterior precision before a step, and the posterior covariance after it.</summary>
    public readonly LaneMatrix<T> Hessian = new(rank);

    /// <summary>How far past its optimum a member is placed. The prior is refitted to the optimum itself.</summary>
    public readonly AlignedBuffer<T> Overshoot = new(rank);

    /// <summary>The length of a step that has no constraints, in Newton steps.</summary>
    public float Relaxation { get; set; } = 1;

    public int Rank => rank;
}
