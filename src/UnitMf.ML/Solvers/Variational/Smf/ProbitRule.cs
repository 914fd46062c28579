using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.StepConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Either side of SMF. The first parameter is a bias, whose feature on the other side is 1. A cell's log likelihood
/// is x log Φ(t) + (1 − x) log Φ(−t).
/// </summary>
internal readonly unsafe struct ProbitRule : ISideRule
{
    public static float Overlap => 1;

    public static (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank) => (
        CreateMatrix.DenseDiagonal(rank, rank, k => k == 0 ? 0.0 : 1.0),
        CreateVector.Dense(rank, k => k == 0 ? 1.0 : 0.0));

    public static T Split<T>(Span<T> vector)
        where T : unmanaged, ILanes<T>
    {
        T bias = vector[0];
        vector[0] = 1f;
        return bias;
    }

    public static void Join<T>(Span<T> vector, T offset)
        where T : unmanaged, ILanes<T> => vector[0] = offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellTerms<T> Evaluate<T>(T affinity, T value)
        where T : unmanaged, ILanes<T>
    {
        // Mirrored so that t ≥ 0: the rarer outcome then has the small probability, which keeps its precision.
        T t = T.Min(T.Abs(affinity), Reach), sign = T.IfNegative(affinity, -1f, 1f);
        T rareShare = T.IfNegative(affinity, value, 1f - value), commonShare = 1f - rareShare;
        T density = Gaussian.Density(t), mills = Gaussian.MillsRatio(t);
        T rare = density * mills, common = 1f - rare;
        T rareHazard = 1f / mills, commonHazard = density / common;
        T up = commonShare * commonHazard, down = rareShare * rareHazard;
        return new CellTerms<T>(
            Slope: sign * (up - down),
            Curvature: T.MultiplyAdd(up, commonHazard + t, down * (rareHazard - t)),
            Residual: sign * (rare - rareShare),
            Sensitivity: density,
            Variance: rare * common);
    }

    [MethodImpl(Hot.Loop)]
    public static void Step<T>(Batch<T> batch)
        where T : unmanaged, ILanes<T>
    {
        T* step = batch.Overshoot.Pointer;
        T totalCurvature = batch.Hessian[0, 0], squaredLength = 1e-30f;
        batch.Hessian.Invert();
        batch.Hessian.Multiply(batch.Descent.Pointer, step);
        for (int k = 0; k < batch.Rank; k++)
        {
            squaredLength = T.MultiplyAdd(step[k], batch.Descent[k], squaredLength);
        }

        T share = T.Min(batch.Relaxation, LongestStep * T.Sqrt(totalCurvature / T.Abs(squaredLength)));
        T toOptimum = T.Min(share, 1f);
        for (int k = 0; k < batch.Rank; k++)
        {
            batch.Parameters[k] = T.MultiplyAdd(toOptimum, step[k], batch.Parameters[k]);
            step[k] *= share - toOptimum;
        }
    }
}
