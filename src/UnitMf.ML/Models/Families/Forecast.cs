using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What is known of a pair's rate.</summary>
internal readonly record struct Forecast(double Mean, double Variance)
{
    /// <summary>The variance that a dispersion of 1 adds.</summary>
    public double Noise { get; init; }

    /// <summary>The most variance that anything in [0,1] can have around this mean, p (1 − p); never quite 0.</summary>
    public static double Room(double mean) => Math.Max(mean * (1 - mean), ProbitNormal.Margin);

    public double VarianceWith(double dispersion) =>
        Math.Clamp(Variance + (dispersion * Noise), double.Epsilon, Room(Mean));
}
