using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Variational;

public class PriorTests
{
    [Theory, InlineData(1, 3), InlineData(4, 50), InlineData(17, 500)]
    public void A_refit_is_the_ridge_regression_of_the_parameters_on_the_covariates(int rank, int count)
    {
        var random = new Random(1);
        Matrix<double> terms = CreateMatrix.Dense(count, 1, 1.0).Append(random.NextMatrix(count, Covariates.Count));
        Matrix<double> parameters = (terms * random.NextMatrix(Prior.Terms, rank)) + random.NextMatrix(count, rank);
        Matrix<double> weights = CreateMatrix.DenseDiagonal(count, count, _ => 0.5 + random.NextDouble());
        Matrix<double> uncertainty = count * random.NextCovariance(rank);
        var old = new Prior(random.NextMatrix(rank, Prior.Terms), random.NextCovariance(rank));
        Matrix<double> joint = terms.Append(parameters - (terms * old.Slopes.Transpose()));
        Matrix<double> moments = joint.Transpose() * weights * joint;
        var sums = new SweepSums(old, [.. new double[(int)Total.Count], .. Lower(uncertainty), .. Lower(moments)]);

        Prior refitted = old.Refit(sums, count);

        // The penalty is the solver's own affair: one normal equation gives it, and all others must then agree.
        Matrix<double> weighted = terms.Transpose() * weights;
        Matrix<double> pull = weighted * (parameters - (terms * refitted.Slopes.Transpose()));
        double penalty = pull[1, 0] / refitted.Slopes[0, 1];
        Matrix<double> ridge = CreateMatrix.DenseDiagonal(Prior.Terms, Prior.Terms, term => term == 0 ? 0 : penalty);
        Matrix<double> slopes = ((weighted * terms) + ridge).Solve(weighted * parameters);
        Matrix<double> residuals = parameters - (terms * slopes);
        Assert.InRange(penalty, 0.1, 1000);
        AssertClose(slopes.Transpose(), refitted.Slopes, 1e-9);
        AssertClose(((residuals.Transpose() * weights * residuals) + uncertainty) / count, refitted.Covariance, 1e-9);
    }

    private static IEnumerable<double> Lower(Matrix<double> matrix) =>
        matrix.EnumerateRows().SelectMany((entries, row) => entries.Take(row + 1));
}
