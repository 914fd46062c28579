using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What updates need of a side's prior, worked out once. Below, P is the prior's precision, and G the second moment of
/// the partners' features.
/// </summary>
internal sealed class SidePrior
{
    private const int NewtonSteps = 12;

    /// <summary>A model and all that are updated from it share their shapes, and so this object.</summary>
    private static readonly ConditionalWeakTable<float[], SidePrior> s_byShape = [];

    /// <summary>The rows are directions in which P is the identity and G is diagonal.</summary>
    private readonly RowTable _directions;

    /// <summary>That diagonal.</summary>
    private readonly double[] _strengths;

    /// <summary>G, as a lower triangle whose entries off the diagonal count twice.</summary>
    private readonly float[] _moment;

    private SidePrior(SideView side)
    {
        (Population own, Population partners, SideLayout ofPartners) =
            (side.Population, side.Other.Population, side.Other.Layout);
        int rank = own.Mean.Length;
        float[] features = [.. partners.Mean];
        ofPartners.ToFeatures(features);
        Vector<double> mean = CreateVector.Dense<double>([.. features]);
        Matrix<double> moment = mean.OuterProduct(mean) + Symmetric.Transform(
            Symmetric.FromLower(rank, [.. partners.Covariance]), SideKind.Of(ofPartners).SplitMap(rank).Features);
        _moment = Symmetric.ToLower(moment.MapIndexed((row, column, entry) => row == column ? entry : 2 * entry));

        (double[] variances, Matrix<double> axes) =
            Symmetric.Eigen(Symmetric.FromLower(rank, [.. own.Regression?.Covariance ?? own.Covariance]));
        Matrix<double> root = Symmetric.ScaleColumns(axes, variances, 0.5);
        (_strengths, Matrix<double> turn) = Symmetric.Eigen(Symmetric.Transform(moment, root.Transpose()));
        _directions = RowTable.Of(rank, rank, (root * turn).Transpose().At);

        int width = side.Beliefs.PatternVectors?.Width ?? 0;
        float[] slopes = own.Regression?.Slopes ?? [];
        Matrix<double> ofPattern = CreateMatrix.Dense(
            rank, width, (k, column) => (double)slopes[((Covariates.PatternStart + column) * rank) + k]);
        Matrix<double> pulls = Symmetric.ScaleColumns(axes, variances, -1) * axes.TransposeThisAndMultiply(ofPattern);
        PatternPulls = Array.ConvertAll(pulls.ToColumnMajorArray(), pull => (float)pull);
    }

    /// <summary>P times the prior's slopes on the pattern, column by column.</summary>
    public float[] PatternPulls { get; }

    public static SidePrior Of(SideView side) => s_byShape.GetOrAdd(side.Population.Shape, (_, of) => new(of), side);

    /// <summary>The variance that a covariance (a lower triangle) gives the affinity with a typical partner.</summary>
    public float SpreadOf(float[] covariance) => (float)Math.Max(0, PortableDot.Of(covariance, _moment));

    /// <summary>
    /// Estimates the covariance of a trained id from its spread and its number of cells, as (r P + c G)⁻¹ for its
    /// reliability r. Few cells leave it near the prior, and many give it the partners' shape.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void EstimateCovariance(IdPosterior id, int cells, NormalVector target)
    {
        // With any partner, the variance is s(c) = Σ λ / (r + c λ). The spread s₀ is less, since it is the variance
        // with the id's own n partners, each of which has had its say: c s(c) = n (1 − s₀ / s(c)). The difference of
        // the two sides is concave in c, so Newton's steps from 0 rise to the root.
        double weight = 0;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double spread = 0, fall = 0;
            foreach (double strength in _strengths)
            {
                double part = strength / (id.Reliability + (weight * strength));
                (spread, fall) = (spread + part, fall + (part * part));
            }

            double own = (double)cells * id.Spread / spread;
            double rise = (cells - own - (weight * spread)) / (spread + (((own / spread) - weight) * fall));
            if (!(rise > 0.01 * weight && double.IsFinite(rise)))
            {
                break;
            }

            weight += rise;
        }

        Span<float> variances = stackalloc float[_strengths.Length];
        for (int k = 0; k < variances.Length; k++)
        {
            variances[k] = (float)(1 / (id.Reliability + (weight * _strengths[k])));
        }

        target.SetCovariance(_directions, variances);
    }
}
