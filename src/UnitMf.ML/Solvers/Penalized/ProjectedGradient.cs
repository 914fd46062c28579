using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// One row's constrained ridge regression, as the quadratic program min ½ vᵀHv − bᵀv over a convex set. It is solved
/// by projected gradient with Nesterov's momentum, which restarts whenever it points uphill.
/// </summary>
/// <remarks>
/// This is the paper's method, and works on any set with a projection. <see cref="CoordinateDescent"/> is faster, but
/// would jam where β + w ≤ 1 ties coordinates together.
/// </remarks>
/// <param name="size">The number of unknowns.</param>
internal sealed unsafe class ProjectedGradient<T>(int size)
    where T : unmanaged, ILanes<T>
{
    private const int Tile = 128;

    private readonly int _stride = VectorWidths.Pad(size);
    private readonly float[] _hessian = new float[VectorWidths.Pad(size) * VectorWidths.Pad(size)];
    private readonly float[] _linear = new float[VectorWidths.Pad(size)];
    private readonly float[] _current = new float[VectorWidths.Pad(size)];
    private readonly float[] _ahead = new float[VectorWidths.Pad(size)];
    private readonly float[] _next = new float[VectorWidths.Pad(size)];

    /// <summary>Poses min ½ Σ c (x − offset − f·v)² + ½ ridge ‖v‖² over one row's cells.</summary>
    /// <param name="cells">The cells, grouped by the side being solved.</param>
    /// <param name="row">The row.</param>
    /// <param name="features">The other side's f, padded to whole vectors, with the offsets as biases.</param>
    /// <param name="ridge">The penalty.</param>
    public void Pose(CellGroups cells, int row, FactorTable features, float ridge)
    {
        Array.Clear(_hessian);
        Array.Clear(_linear);
        Span<nint> rows = stackalloc nint[Tile];
        float* weights = stackalloc float[Tile], targets = stackalloc float[Tile];
        fixed (float* hessian = _hessian, linear = _linear, table = features.Factors)
        {
            for (int first = cells.Starts[row], end = cells.Starts[row + 1]; first < end; first += Tile)
            {
                int count = Math.Min(Tile, end - first);
                for (int cell = 0; cell < count; cell++)
                {
                    int other = cells.Others[first + cell];
                    rows[cell] = (nint)(table + (other * _stride));
                    weights[cell] = cells.Weights?[first + cell] ?? 1;
                    targets[cell] = weights[cell] * (cells.Values[first + cell] - features.Biases[other]);
                }

                GramKernel.Accumulate<T>(rows[..count], targets, weights, size, _stride, hessian, linear);
            }

            for (int k = 0; k < size; k++)
            {
                hessian[(k * _stride) + k] += ridge;
                for (int j = 0; j < k; j++)
                {
                    hessian[(j * _stride) + k] = hessian[(k * _stride) + j];
                }
            }
        }
    }

    /// <summary>
    /// Improves a feasible point in place, until a step is shorter than the tolerance or none is left.
    /// </summary>
    public void Minimize<TSet>(Span<float> point, int maxSteps, float tolerance)
        where TSet : struct, IConvexSet
    {
        float step = 1 / Math.Max(CurvatureBound(), 1e-20f);
        point.CopyTo(_current);
        point.CopyTo(_ahead);
        fixed (float* current = _current, ahead = _ahead, next = _next)
        {
            for (int taken = 0, run = 0; taken < maxSteps; taken++)
            {
                Descend(ahead, step, next);
                TSet.Project(new Span<float>(next, size));

                T moved = 0f, agreement = 0f;
                for (int k = 0; k < size; k += T.Count)
                {
                    T move = T.Load(next + k) - T.Load(ahead + k);
                    moved = T.MultiplyAdd(move, move, moved);
                    agreement = T.MultiplyAdd(move, T.Load(next + k) - T.Load(current + k), agreement);
                }

                run = agreement.Sum() < 0 ? 0 : run + 1;
                float momentum = Math.Max(run - 1, 0) / (run + 2f);
                for (int k = 0; k < size; k += T.Count)
                {
                    T reached = T.Load(next + k);
                    T.MultiplyAdd(reached - T.Load(current + k), momentum, reached).Store(ahead + k);
                    reached.Store(current + k);
                }

                if (moved.Sum() <= tolerance * tolerance)
                {
                    break;
                }
            }
        }

        // Coordinates that decay towards 0 would become subnormal floats, which are very slow.
        for (int k = 0; k < size; k++)
        {
            point[k] = Math.Abs(_current[k]) < 1e-9f ? 0 : _current[k];
        }
    }

    /// <summary>to = from − step × (H from − b).</summary>
    private void Descend(float* from, float step, float* to)
    {
        int stride = _stride, count = size;
        fixed (float* hessian = _hessian, linear = _linear)
        {
            for (int k = 0; k < count; k += T.Count)
            {
                T gradient = 0f - T.Load(linear + k);
                float* entry = hessian + k;
                for (int j = 0; j < count; j++, entry += stride)
                {
                    gradient = T.MultiplyAdd(T.Load(entry), from[j], gradient);
                }

                T.MultiplyAdd(gradient, -step, T.Load(from + k)).Store(to + k);
            }
        }
    }

    /// <summary>
    /// The largest absolute row sum, which no eigenvalue exceeds: a step of its inverse cannot overshoot.
    /// </summary>
    private float CurvatureBound()
    {
        float bound = 0;
        fixed (float* hessian = _hessian)
        {
            for (int j = 0; j < size; j++)
            {
                T sum = 0f;
                for (int k = 0; k < size; k += T.Count)
                {
                    sum += T.Abs(T.Load(hessian + (j * _stride) + k));
                }

                bound = float.MaxNative(bound, sum.Sum());
            }
        }

        return bound;
    }
}
