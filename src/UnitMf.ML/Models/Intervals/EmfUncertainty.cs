using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace UnitMf.ML.Models;

/// <summary>
/// EMF's solver takes the noise to be the same at every score, and knows nothing of the ends of [0,1]. Here its
/// variances narrow toward the ends, as those of real values do.
/// </summary>
internal sealed class EmfUncertainty : Uncertainty
{
    /// <summary>
    /// A score may sit on its constraint at 0 or 1. A normal variable that is cut off at its centre has its mean this
    /// many deviations inside.
    /// </summary>
    private const double Inside = 0.4;

    /// <summary>A constraint that is active can leave the scores more varied than the values.</summary>
    private const double LeastUnit = 0.1;

    public EmfUncertainty(EmfModelParameters model)
        : base(model)
    {
        double ofScores = StandIns(IdMap.Unknown, IdMap.Unknown)
            .Select(pair => (double)model.Score(pair.User, pair.Item)).PopulationVariance();
        NoiseUnit = Math.Max(Room(model.OverallRate) - ofScores, LeastUnit * Room(model.OverallRate));
    }

    protected override double Inflation => 1.05;

    /// <summary>The mean of p (1 − p).</summary>
    protected override double NoiseUnit { get; }

    /// <summary>The needs' sum is fixed, so only the differences between a user's skills meet their errors.</summary>
    protected override float[] UserFeatures(float[] factors)
    {
        TensorPrimitives.Subtract(factors, factors.Average(), factors);
        return factors;
    }

    protected override Forecast OfAffinity(double score, double variance)
    {
        double margin = Math.Min(0.5, Inside * Math.Sqrt(variance)), mean = Math.Clamp(score, margin, 1 - margin);

        // Half of the variance follows the room that the mean leaves: all of it made the ends too sure.
        return new(mean, Math.Min(variance * (1 + (Room(mean) / NoiseUnit)) / 2, Room(mean)));
    }
}
