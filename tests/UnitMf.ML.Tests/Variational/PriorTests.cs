using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Variational;

/// <summary>
/// Members that are each measured once with Gaussian noise, so that their posteriors have a closed form.
/// </summary>
public class PriorTests
{
    private const int Count = 2000, Rank = 3, Width = 4;

    private readonly Random _random = new(1);
    private readonly Matrix<double> _terms, _covariance;

    public PriorTests() => (_terms, _covariance) =
        (CreateMatrix.Dense(Count, 1, 1.0).Append(_random.NextMatrix(Count, 2 * Width)), _random.NextCovariance(Rank));

    [Theory, InlineData(0.01), InlineData(2)]
    public void Refits_find_the_planted_prior_and_the_ridge_of_each_group(double noise)
    {
        // The first group's slopes are drawn at a ridge of 5, and the second has none.
        Matrix<double> root = _covariance.Cholesky().Factor;
        Matrix<double> slopes = _random.NextMatrix(Rank, 1)
            .Append(root * _random.NextMatrix(Rank, Width, Math.Sqrt(0.2))).Append(
                CreateMatrix.Dense<double>(Rank, Width));
        Matrix<double> measured = (_terms * slopes.Transpose()) + (_random.NextMatrix(Count, Rank) * root.Transpose())
            + _random.NextMatrix(Count, Rank, Math.Sqrt(noise));
        var prior = new Prior(
            CreateVector.Dense<double>(Rank), Symmetric.Identity(Rank), [new("real", Width), new("idle", Width)]);

        for (int round = 0; round < 150; round++)
        {
            prior = PriorUpdate.Refit(prior, Sum(prior, measured, noise), Count, VectorWidths.Best);
        }

        Matrix<double> real = slopes.SubMatrix(0, Rank, 1, Width);
        double ridge = Rank * Width / (real.Transpose() * _covariance.Solve(real)).Trace();
        AssertClose(slopes, prior.Slopes, 0.1);
        AssertClose(_covariance, prior.Covariance, 0.2);
        Assert.InRange(prior.Groups[0].Ridge, 0.7 * ridge, 1.4 * ridge);
        Assert.InRange(prior.Groups[1].Ridge, 200 * ridge, double.MaxValue);
    }

    /// <summary>With little noise, each of a group's twelve slopes has a whole degree of freedom.</summary>
    [Theory, InlineData("pattern from 0", 1 - 0.45), InlineData("attribute age", (12 + 2) / 12.0)]
    public void A_patterns_ridge_is_lowered_and_an_attributes_is_raised(string name, double factor)
    {
        Matrix<double> measured =
            (_terms * _random.NextMatrix(_terms.ColumnCount, Rank)) + _random.NextMatrix(Count, Rank);

        Assert.Equal(factor, RidgeOf(name) / RidgeOf("other"), tolerance: 0.01);

        double RidgeOf(string group) => Enumerable.Range(0, 30).Aggregate(
            new Prior(CreateVector.Dense<double>(Rank), _covariance, [new("first", Width), new(group, Width)]),
            (prior, _) => PriorUpdate.Refit(prior, Sum(prior, measured, noise: 0.001), Count, VectorWidths.Best))
            .Groups[1].Ridge;
    }

    [Fact]
    public void Regressing_members_is_a_ridge_regression()
    {
        Matrix<double> parameters =
            _random.NextMatrix(Count, Rank) + (_terms * _random.NextMatrix(_terms.ColumnCount, Rank));
        Matrix<double> joint = _terms.Append(parameters);
        CovariateGroup[] groups = [new("loose", Width, Ridge: 3), new("tight", Width, Ridge: 4000)];

        (Prior prior, Matrix<double> scatter) =
            new Prior(CreateVector.Dense<double>(Rank), _covariance, groups).Regress(joint.Transpose() * joint);

        Matrix<double> ridges = CreateMatrix.DenseOfDiagonalArray<double>([0, 3, 3, 3, 3, 4000, 4000, 4000, 4000]);
        Matrix<double> slopes = ((_terms.Transpose() * _terms) + ridges).Solve(_terms.Transpose() * parameters);
        Matrix<double> residuals = parameters - (_terms * slopes);
        AssertClose(slopes.Transpose(), prior.Slopes, 1e-9);
        AssertClose(residuals.Transpose() * residuals, scatter, 1e-9);
    }

    private SweepSums Sum(Prior prior, Matrix<double> measured, double noise)
    {
        Matrix<double> posterior = (prior.Covariance.Inverse() + (Symmetric.Identity(Rank) / noise)).Inverse();
        Matrix<double> joint = _terms.Append((measured - (_terms * prior.Slopes.Transpose())) * posterior / noise);
        var sums = new SweepSums(Rank, prior.Terms);
        Lower(Count * posterior).Concat(Lower(joint.Transpose() * joint)).ToArray().CopyTo(
            sums.Values, (int)Total.Count);
        sums.Values[(int)Total.HasAttributes] = Count;
        return sums;
    }
}
