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

    /// <summary>Over cells: the normal equations of the dispersion y, regressed on x = 1 / trials.</summary>
    FitWeight,
    FitX,
    FitXX,
    FitY,
    FitXY,

    /// <summary>Over members: reliability × spread.</summary>
    Spread,

    /// <summary>Over members: the number of cells × spread.</summary>
    CellSpread,

    Count,
}

/// <summary>The small statistics that a block of a half sweep returns, or those of all blocks added up.</summary>
/// <param name="prior">The prior that the half sweep ran under.</param>
/// <param name="values">The totals, then the lower triangles of the covariance and of the moments.</param>
internal sealed class SweepSums(Prior prior, double[] values)
{
    /// <summary>The coefficients of the prior mean that <see cref="Moments"/> are taken around.</summary>
    public Matrix<double> PriorSlopes => prior.Slopes;

    private int MomentsStart => (int)Total.Count + (prior.Rank * (prior.Rank + 1) / 2);

    /// <summary>Over members: reliability × posterior covariance.</summary>
    public Matrix<double> Covariance => Symmetric.FromLower(prior.Rank, values[(int)Total.Count..MomentsStart]);

    /// <summary>Over members: reliability × yyᵀ, where y is 1, the covariates, and θ less its prior mean.</summary>
    public Matrix<double> Moments => Symmetric.FromLower(Prior.Terms + prior.Rank, values[MomentsStart..]);

    public double this[Total total] => values[(int)total];

    /// <summary>Adds up the blocks in order, so that the bits do not depend on which finished first.</summary>
    public static SweepSums Add(Prior prior, double[][] blocks)
    {
        foreach (double[] block in blocks.AsSpan(1))
        {
            TensorPrimitives.Add<double>(blocks[0], block, blocks[0]);
        }

        return new SweepSums(prior, blocks[0]);
    }
}
