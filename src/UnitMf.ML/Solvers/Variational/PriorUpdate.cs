using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Numerics.Symmetric;
using static UnitMf.ML.Solvers.PriorConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Refits a side's prior to the posterior that a half sweep has just found under it.</summary>
/// <remarks>
/// It works along directions in which the prior covariance is 1 and the mean posterior covariance is 1 − w. With the
/// members integrated out, the slopes b of such a direction have the gradient Xᵀ(θ − Xb) − Λb and about the precision
/// w XᵀX + Λ, where X holds the covariates and Λ their ridges.
/// </remarks>
internal sealed class PriorUpdate
{
    private readonly Prior _prior;
    private readonly SweepSums _sums;
    private readonly int _memberCount;
    private readonly double[] _ridges;
    private readonly Matrix<double> _whiten, _colour, _design;

    /// <summary>For each direction, w: the share of a member's posterior mean that comes from its own cells.</summary>
    private readonly double[] _information;

    private PriorUpdate(Prior prior, SweepSums sums, int memberCount)
    {
        (_prior, _sums, _memberCount, _ridges) = (prior, sums, memberCount, prior.Ridges);
        (Matrix<double> colour, Matrix<double> whiten) = Roots(prior.Covariance);
        (double[] left, Matrix<double> turn) = Eigen(Transform(sums.Covariance, whiten.Transpose()));
        _information = Array.ConvertAll(left, sum => Math.Clamp(1 - (sum / memberCount), 1e-6, 1));
        (_whiten, _colour) = (whiten.Times(turn).Transpose(), colour.Times(turn));
        _design = sums.Moments.SubMatrix(0, prior.Terms, 0, prior.Terms);
    }

    public static Prior Refit(Prior prior, SweepSums sums, int memberCount, VectorWidth width) =>
        new PriorUpdate(prior, sums, memberCount).Refit(width);

    private Prior Refit(VectorWidth width)
    {
        // The sums are over deviations from the prior's mean, which floats hold more precisely than the parameters.
        Matrix<double> cross = _sums.Moments.SubMatrix(_prior.Terms, _prior.Rank, 0, _prior.Terms);
        Matrix<double> gradient = _whiten.Times(cross - Penalise(_prior.Slopes));
        double[] damped = Array.ConvertAll(_information, share => Math.Max(share, LeastInformation));
        Matrix<double> step = width.Run(new RidgeSystems(_design, _ridges, damped, gradient)).Solutions;
        Matrix<double> freedom = width.Run(new RidgeSystems(_design, _ridges, _information, gradient)).Freedom;
        Matrix<double> slopes = _whiten.Times(_prior.Slopes) + step;

        // The residuals are those that the members will have once they have followed the step.
        Matrix<double> toResiduals = step.MapIndexed((k, _, change) => -damped[k] * change).Append(_whiten);
        Matrix<double> scatter = Transform(_sums.Moments, toResiduals) + Penalise(slopes).TimesTranspose(slopes);
        foreach ((int k, double degrees) in freedom.RemoveColumn(0).RowSums().Index())
        {
            // The members' covariances count again the uncertainty that the slopes have taken over.
            scatter[k, k] -= (1 - _information[k]) * Math.Min(degrees, _memberCount - 1);
        }

        return new Prior(
            _prior.Slopes + _colour.Times(step),
            (Transform(scatter, _colour) + _sums.Covariance) / _memberCount,
            RefitRidges(slopes, freedom))
        {
            Widening = Widening(slopes),
        };
    }

    private Matrix<double> Penalise(Matrix<double> slopes) => ScaleColumns(slopes, _ridges, power: 1);

    /// <summary>
    /// MacKay's update, damped: a group's degrees of freedom over its squared slopes. A group whose slopes are no
    /// larger than chance would make them gets a ridge that grows without end, and so costs nothing.
    /// </summary>
    private CovariateGroup[] RefitRidges(Matrix<double> slopes, Matrix<double> freedom)
    {
        int end = 1;
        return Array.ConvertAll(_prior.Groups, group =>
        {
            int first = (end += group.Width) - group.Width;
            Range columns = (first * _prior.Rank)..(end * _prior.Rank);
            double[] own = freedom.Entries()[columns];
            double degrees = own.Sum()
                - (Patterns.IsPattern(group) ? PatternAllowance * own.Sum(each => each * each) : 0)
                + (Covariates.IsAttribute(group) ? AttributeHandicap : 0);
            double squares = slopes.Entries()[columns].Sum(slope => slope * slope);
            double ridge = Math.Sqrt(group.Ridge * (degrees + 1e-9) / (squares + 1e-15));
            return group with { Ridge = (float)Math.Clamp(ridge, LeastRidge, MostRidgePerMember * _memberCount) };
        });
    }

    /// <summary>1, plus the variance that attributes explain along the directions that cells speak of.</summary>
    private double Widening(Matrix<double> slopes)
    {
        int count = _prior.Groups.Where(Covariates.IsAttribute).Sum(group => group.Width), first = _prior.Terms - count;
        if (count == 0)
        {
            return 1;
        }

        Vector<double> explained = Transform(
            _design.SubMatrix(first, count, first, count), slopes.SubMatrix(0, _prior.Rank, first, count)).Diagonal();
        double informed = Math.Max(0, explained * CreateVector.Dense(_information)) / _information.Sum();
        return 1 + (informed / _sums[Total.HasAttributes]);
    }
}
