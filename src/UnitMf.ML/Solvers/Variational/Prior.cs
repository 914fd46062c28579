using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A side's Gaussian prior, whose mean is linear in each member's <see cref="Covariates"/>.</summary>
/// <param name="Slopes">A row for each parameter: the intercept, then a slope for each covariate.</param>
/// <param name="Covariance">The covariance around that mean.</param>
internal sealed record Prior(Matrix<double> Slopes, Matrix<double> Covariance)
{
    /// <summary>The columns of <see cref="Slopes"/>.</summary>
    public const int Terms = Covariates.Count + 1;

    /// <summary>Slopes are shrunk toward 0, as if by this many members who showed none.</summary>
    public const double SlopeRidge = 40;

    public Prior(Vector<double> mean, Matrix<double> covariance)
        : this(CreateMatrix.Dense(mean.Count, Terms, (k, term) => term == 0 ? mean[k] : 0), covariance)
    {
    }

    public int Rank => Covariance.RowCount;

    public Vector<double> Mean => Slopes.Column(0);

    /// <summary>The covariance for a member whose covariates are not known; they have unit variance.</summary>
    public Matrix<double> MarginalCovariance =>
        Covariance + Slopes.TransposeAndMultiply(Slopes) - Mean.OuterProduct(Mean);

    /// <summary>The prior of map × θ + shift.</summary>
    public Prior Transform(Matrix<double> map, Vector<double> shift) => new(
        (map * Slopes).MapIndexed((k, term, slope) => term == 0 ? slope + shift[k] : slope, Zeros.Include),
        Symmetric.Transform(Covariance, map));

    /// <summary>The prior that best explains the side's new posterior: a ridge regression on the covariates.</summary>
    public Prior Refit(SweepSums sums, int memberCount)
    {
        // The sums are over deviations from this prior's mean, which floats hold more precisely than the parameters.
        Matrix<double> moments = sums.Moments;
        Matrix<double> design = moments.SubMatrix(0, Terms, 0, Terms), cross = moments.SubMatrix(Terms, Rank, 0, Terms);
        Matrix<double> ridge = CreateMatrix.DenseDiagonal(Terms, Terms, term => term == 0 ? 0 : SlopeRidge);
        Matrix<double> change = (cross - (Slopes * ridge)) * Symmetric.Invert(design + ridge);

        Matrix<double> explained = change.TransposeAndMultiply(cross);
        Matrix<double> scatter = moments.SubMatrix(Terms, Rank, Terms, Rank)
            - explained - explained.Transpose() + Symmetric.Transform(design, change);
        return new Prior(Slopes + change, (scatter + sums.Covariance) / memberCount);
    }
}
