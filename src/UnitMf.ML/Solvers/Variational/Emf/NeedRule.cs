using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.StepConstants;

namespace UnitMf.ML.Solvers;

/// <summary>EMF's items, whose parameters are their needs z, on the simplex. They are their own features.</summary>
internal readonly unsafe struct NeedRule : ISideRule
{
    public static float Overlap => 0;

    /// <summary>The needs' sum is fixed, so only their centred part can vary.</summary>
    public static (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank) =>
        (SkillRule.Centring(rank), CreateVector.Dense<double>(rank));

    public static T Split<T>(Span<T> vector)
        where T : unmanaged, ILanes<T> => default;

    public static void Join<T>(Span<T> vector, T offset)
        where T : unmanaged, ILanes<T>
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellTerms<T> Evaluate<T>(T affinity, T value)
        where T : unmanaged, ILanes<T> => SkillRule.Evaluate(affinity, value);

    public static void Step<T>(Batch<T> batch)
        where T : unmanaged, ILanes<T>
    {
        CoordinateDescent.DescendInSimplex(
            batch.Hessian, batch.Parameters.Pointer, batch.Descent.Pointer, DescentPasses);
        batch.Hessian.Invert();
    }
}
