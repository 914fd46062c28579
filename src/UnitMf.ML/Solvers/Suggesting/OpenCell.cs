using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>An untried cell of one user or item, the <em>subject</em>, as a linear function of that id.</summary>
/// <param name="Features">What the partner gives the affinity (z).</param>
/// <param name="SquaredSlope">What turns a variance of the affinity into one of the score.</param>
/// <param name="Noise">The variance with which a value shows the subject's part of the affinity (1 / h).</param>
/// <param name="OwnError">The squared error that stays however well the subject is known, until it is measured.</param>
internal sealed record OpenCell(float[] Features, double SquaredSlope, double Noise, double OwnError)
{
    /// <summary>Rounding must not leave a measurement less noise than this share of the affinity's variance.</summary>
    private const double LeastNoise = 1 - UpdateConstants.MostExplained;

    /// <summary>The five-point Gauss–Hermite rule for a mean over a standard normal variable.</summary>
    private static readonly (double Node, double Weight)[] s_rule =
        [(-2.85697, 0.011257), (-1.35563, 0.222076), (0, 0.533334), (1.35563, 0.222076), (2.85697, 0.011257)];

    /// <param name="side">The subject's side.</param>
    /// <param name="subject">The subject, with its posterior.</param>
    /// <param name="partner">The partner's index, or <see cref="IdMap.Unknown"/> for a typical one.</param>
    public static OpenCell Of(SideView side, MovingId subject, int partner)
    {
        (float[] features, float offset, IdPosterior other) = Read(side.Other, partner);
        double mean = offset + PortableDot.Of(features, subject.Parameters!.Mean);
        double variance = subject.Parameters.Project(features);
        double dispersion = side.Beliefs.Noise.Typical / ((double)subject.Reliability * other.Reliability);

        // A newcomer's affinity may lie anywhere on the link's curve, so everything is a mean over where it may be.
        double squaredSlope = 0, ownError = 0, precision = 0;
        foreach ((double node, double weight) in s_rule)
        {
            (double slope, double noiseShape) = side.Family.ResponseAt(mean + (node * Math.Sqrt(variance)));
            double square = slope * slope, own = (dispersion * noiseShape) + (square * other.Spread);
            squaredSlope += weight * square;
            ownError += weight * own;
            precision += weight * square / ((square * variance) + own);
        }

        return new(features, squaredSlope, Math.Max((1 / precision) - variance, LeastNoise * variance), ownError);
    }

    private static (float[] Features, float Offset, IdPosterior Posterior) Read(SideView side, int index)
    {
        float[] features = [.. side.Population.Mean];
        return index == IdMap.Unknown
            ? (features, side.Layout.ToFeatures(features),
                new(SidePrior.Of(side).SpreadOf(side.Population.Covariance), Reliability: 1, Level: 0))
            : (features, side.ReadFeatures(index, features), side.Population[index]);
    }
}
