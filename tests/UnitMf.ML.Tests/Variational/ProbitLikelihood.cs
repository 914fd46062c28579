using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Variational;

/// <summary>The derivatives of x log Φ(t) + (1 − x) log Φ(−t), by central differences.</summary>
internal static class ProbitLikelihood
{
    private const double Step = 1e-3;

    public static double Slope(double t, double value) => (Log(t + Step, value) - Log(t - Step, value)) / (2 * Step);

    /// <summary>The second derivative, negated.</summary>
    public static double Curvature(double t, double value) =>
        ((2 * Log(t, value)) - Log(t + Step, value) - Log(t - Step, value)) / (Step * Step);

    private static double Log(double t, double value) =>
        (value * Math.Log(Normal.CDF(0, 1, t))) + ((1 - value) * Math.Log(Normal.CDF(0, 1, -t)));
}
