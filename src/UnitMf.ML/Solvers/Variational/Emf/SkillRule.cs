using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.StepConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// EMF's users, whose parameters are the skills s = β + w in [0,1]ᴷ. Since an item's weights sum to 1, the mean skill
/// can be the offset; that keeps the items' sums of squares free of a large common term.
/// </summary>
internal readonly unsafe struct SkillRule : ISideRule
{
    public static float Overlap => 0;

    public static (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank) =>
        (Centring(rank), CreateVector.Dense(rank, 1.0 / rank));

    /// <summary>The matrix that takes a vector's mean from each of its elements.</summary>
    public static Matrix<double> Centring(int rank) => CreateMatrix.DenseIdentity<double>(rank) - (1.0 / rank);

    [MethodImpl(Hot.Loop)]
    public static T Split<T>(Span<T> vector)
        where T : unmanaged, ILanes<T>
    {
        T mean = default;
        foreach (T skill in vector)
        {
            mean += skill;
        }

        mean /= vector.Length;
        Join(vector, 0f - mean);
        return mean;
    }

    [MethodImpl(Hot.Loop)]
    public static void Join<T>(Span<T> vector, T offset)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref T skill in vector)
        {
            skill += offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellTerms<T> Evaluate<T>(T affinity, T value)
        where T : unmanaged, ILanes<T> =>
        new(Slope: value - affinity, Curvature: 1f, Residual: value - affinity, Sensitivity: 1f, Variance: 1f);

    public static void Step<T>(Batch<T> batch)
        where T : unmanaged, ILanes<T>
    {
        CoordinateDescent.DescendInBox(batch.Hessian, batch.Parameters.Pointer, batch.Descent.Pointer, DescentPasses);
        batch.Hessian.Invert();
    }
}
