using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// Small convex quadratic programs, one in each lane, by exact line searches from a feasible point. Each takes the
/// Hessian, the point, and the negative gradient there, and updates the last two.
/// </summary>
internal static unsafe class CoordinateDescent
{
    /// <summary>Descends within [0,1]ⁿ, one coordinate at a time.</summary>
    [MethodImpl(Hot.Loop)]
    public static void DescendInBox<T>(in LaneMatrix<T> hessian, T* point, T* descent, int passes)
        where T : unmanaged, ILanes<T>
    {
        int size = hessian.Size;
        for (int pass = 0; pass < passes; pass++)
        {
            for (int k = 0; k < size; k++)
            {
                T moved = T.Min(T.Max(point[k] + (descent[k] / hessian[k, k]), 0f), 1f);
                T back = point[k] - moved;
                point[k] = moved;
                for (int j = 0; j < size; j++)
                {
                    descent[j] = T.MultiplyAdd(back, hessian[k, j], descent[j]);
                }
            }
        }
    }

    /// <summary>Descends within the simplex, by moving weight between each pair of coordinates in turn.</summary>
    [MethodImpl(Hot.Loop)]
    public static void DescendInSimplex<T>(in LaneMatrix<T> hessian, T* point, T* descent, int passes)
        where T : unmanaged, ILanes<T>
    {
        int size = hessian.Size;
        for (int pass = 0; pass < passes; pass++)
        {
            for (int to = 1; to < size; to++)
            {
                for (int from = 0; from < to; from++)
                {
                    T diagonal = hessian[to, to] + hessian[from, from];
                    T curvature = T.Max(T.MultiplyAdd(hessian[to, from], -2f, diagonal), diagonal * 1e-6f);
                    T shift = T.Min(T.Max((descent[to] - descent[from]) / curvature, 0f - point[to]), point[from]);
                    point[to] += shift;
                    point[from] -= shift;
                    for (int j = 0; j < size; j++)
                    {
                        descent[j] = T.MultiplyAdd(shift, hessian[from, j] - hessian[to, j], descent[j]);
                    }
                }
            }
        }
    }
}
