using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>The scalar sums of a half sweep. Those over cells are under the example weights.</summary>
internal enum Total
{
    /// <summary>Over cells: 1.</summary>
    Cells,

    /// <summary>Over cells: the squared error, expected under the posterior.</summary>
    SquaredError,

    /// <summary>Over cells: the posterior variance of the affinity.</summary>
    AffinityVariance,

    /// <summary>Over cells: the curvature of the log likelihood.</summary>
    Curvature,

    /// <summary>Over cells: the squared error over its dispersion, before the member's own scale.</summary>
    Misfit,

    /// <summary>Over cells: the variance at a dispersion of 1.</summary>
    Variance,

    /// <summary>Over cells: the normal equations of the dispersion, regressed on 1 / trials.</summary>
    NoiseWeight,
    InverseTrials,
    SquaredInverseTrials,
    Dispersion,
    DispersionOverTrials,

    /// <summary>Over members: prior weight × spread.</summary>
    Spread,

    /// <summary>Over members: the number of cells × spread.</summary>
    CellSpread,

    /// <summary>Over members that have attributes: prior weight.</summary>
    HasAttributes,

    Count,
}

/// <summary>
/// The small statistics that a block of a half sweep returns, or those of many added up. A member's prior weight is
/// what multiplies its prior precision.
/// </summary>
/// <param name="rank">The parameters of a member.</param>
/// <param name="covariateCount">Its covariates, the intercept included.</param>
internal sealed class SweepSums(int rank, int covariateCount)
{
    /// <summary>The totals, then the lower triangles of the covariance and of the moments.</summary>
    public double[] Values { get; } =
        new double[(int)Total.Count + Symmetric.LowerLength(rank) + Symmetric.LowerLength(covariateCount + rank)];

    /// <summary>Over members: prior weight × posterior covariance.</summary>
    public Matrix<double> Covariance => field ??= Symmetric.FromLower(rank, Values.AsSpan((int)Total.Count));

    /// <summary>Over members: prior weight × yyᵀ, where y is the covariates, then θ less its prior mean.</summary>
    public Matrix<double> Moments => field ??= Symmetric.FromLower(covariateCount + rank, Values.AsSpan(MomentsStart));

    private int MomentsStart => (int)Total.Count + Symmetric.LowerLength(rank);

    public double this[Total total] => Values[(int)total];

    /// <summary>Adds all to the first, in order, so that the bits do not depend on which finished first.</summary>
    public static SweepSums Add(IEnumerable<SweepSums> parts) => parts.Aggregate((sum, part) =>
    {
        TensorPrimitives.Add<double>(sum.Values, part.Values, sum.Values);
        return sum;
    });
}
