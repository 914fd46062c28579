using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>PMF: logistic(w·z).</summary>
internal readonly struct PmfLink : ILink
{
    public static BiasUse UserBiases => BiasUse.None;

    public static BiasUse ItemBiases => BiasUse.None;

    public static double PenaltyStrength => 0.05;

    public static double Predict(double userTerm, double itemBias, double[] constants) =>
        Logistic.Of(userTerm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Prediction<T> Differentiate<T>(T userTerm, T itemBias, float global)
        where T : unmanaged, ILanes<T>
    {
        (T value, T slope) = Logistic.WithSlope(userTerm);
        return new(value, slope, 0f, 0f);
    }
}
