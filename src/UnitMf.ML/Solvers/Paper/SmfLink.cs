using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>SMF: Φ((w·z − γ) / σ). An item's bias is −γ, and the global is log σ, which keeps σ positive.</summary>
internal readonly struct SmfLink : ILink
{
    /// <summary>
    /// Beyond this Φ is within 3e-7 of 0 or 1. The slope is held there, since at a high rank the paper's start values
    /// lie so far out that it would underflow.
    /// </summary>
    private const float Reach = 5;

    private const float MaxLogSigma = 10;

    public static BiasUse UserBiases => BiasUse.None;

    public static BiasUse ItemBiases => BiasUse.Free;

    public static double PenaltyStrength => 0.1;

    public static double[] Constants(float global) => [Sigma(global)];

    public static double Predict(double userTerm, double itemBias, double[] constants) =>
        Gaussian.Cdf((userTerm + itemBias) / constants[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Prediction<T> Differentiate<T>(T userTerm, T itemBias, float global)
        where T : unmanaged, ILanes<T>
    {
        float precision = 1 / Sigma(global);
        T t = T.Min(T.Max((userTerm + itemBias) * precision, -Reach), Reach);
        T density = Gaussian.Density(t), tail = density * Gaussian.MillsRatio(T.Abs(t));
        T slope = density * precision;
        return new(T.IfNegative(t, tail, 1f - tail), slope, slope, 0f - (density * t));
    }

    private static float Sigma(float global) => MathF.Exp(Math.Clamp(global, -MaxLogSigma, MaxLogSigma));
}
