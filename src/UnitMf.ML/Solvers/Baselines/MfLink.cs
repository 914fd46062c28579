using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>MF: μ + b_u + b_i + w·z. The global is the training mean μ, which is not learned.</summary>
internal readonly struct MfLink : ILink
{
    public static BiasUse UserBiases => BiasUse.Penalized;

    public static BiasUse ItemBiases => BiasUse.Penalized;

    public static double PenaltyStrength => 0.5;

    public static float StartGlobal(SparseMatrix matrix) => (float)matrix.Mean;

    public static double[] Constants(float global) => [global];

    public static double Predict(double userTerm, double itemBias, double[] constants) =>
        constants[0] + userTerm + itemBias;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Prediction<T> Differentiate<T>(T userTerm, T itemBias, float global)
        where T : unmanaged, ILanes<T> => new(userTerm + itemBias + global, 1f, 1f, 0f);
}
