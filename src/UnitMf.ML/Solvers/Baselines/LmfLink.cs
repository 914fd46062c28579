using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>LMF: logistic(γ) × logistic(β + w·z). An item's bias is γ, which is free of penalty as in SMF.</summary>
internal readonly struct LmfLink : ILink
{
    public static BiasUse UserBiases => BiasUse.Penalized;

    public static BiasUse ItemBiases => BiasUse.Free;

    public static double PenaltyStrength => 0.05;

    public static double Predict(double userTerm, double itemBias, double[] constants) =>
        Logistic.Of(itemBias) * Logistic.Of(userTerm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Prediction<T> Differentiate<T>(T userTerm, T itemBias, float global)
        where T : unmanaged, ILanes<T>
    {
        (T quality, T qualitySlope) = Logistic.WithSlope(userTerm);
        (T leniency, T leniencySlope) = Logistic.WithSlope(itemBias);
        return new(leniency * quality, leniency * qualitySlope, leniencySlope * quality, 0f);
    }
}
