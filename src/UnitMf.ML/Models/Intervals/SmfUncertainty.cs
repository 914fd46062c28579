using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>SMF's link bounds its variances, and its solver measures noise as a dispersion.</summary>
internal sealed class SmfUncertainty(SmfModelParameters model) : Uncertainty(model)
{
    protected override double Inflation => 1.15;

    protected override double NoiseUnit => 1;

    /// <summary>The first factor is the user's bias. In its place a 1 meets the item's.</summary>
    protected override float[] UserFeatures(float[] factors)
    {
        factors[0] = 1;
        return factors;
    }

    protected override Forecast OfAffinity(double score, double variance) =>
        new(score, ProbitNormal.Variance(score, variance));
}
