using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Constrained ridge regressions, one row a lane, as the quadratic programs min ½ vᵀHv − bᵀv over a convex set. They
/// are solved by projected gradient with Nesterov's momentum, which restarts whenever it points uphill.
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

    /// <summary>One row's H as a padded square, and then its b.</summary>
    private readonly RowTable _sums = new(VectorWidths.Pad(size) + 1, size);

    private readonly int[] _places = new GramLayout(size).Places;
    private readonly LaneMatrix<T> _hessian = new(size);
    private readonly AlignedBuffer<T> _linear = new(size), _current = new(size), _ahead = new(size), _next = new(size);

    /// <summary>
    /// Improves feasible rows in place, on ½ Σ c (x − offset − f·v)² + ½ ridge ‖v‖², until their steps are shorter
    /// than the tolerance or none is left.
    /// </summary>
    /// <param name="cells">The cells, grouped by the side being solved.</param>
    /// <param name="features">The other side's f, padded to whole vectors, with the offsets as biases.</param>
    /// <param name="ridge">The penalty.</param>
    /// <param name="table">The side being solved.</param>
    /// <param name="rows">Some of its rows.</param>
    /// <param name="limits">When to stop.</param>
    [MethodImpl(Hot.Loop)]
    public void Refit<TSet>(
        CellGroups cells, FactorTable features, float ridge, FactorTable table, Block rows, StepLimits limits)
        where TSet : struct, IConvexSet
    {
        for (int first = rows.First; first < rows.End; first += T.Count)
        {
            // A spare lane has no cells, and so stands still after one step.
            int count = Math.Min(T.Count, rows.End - first);
            _hessian.Entries.Clear();
            _linear.Span.Clear();
            _current.Span.Clear();
            for (int lane = 0; lane < count; lane++)
            {
                Sum(cells, first + lane, features);
                Load(table[first + lane], ridge, lane);
            }

            Minimize<TSet>(limits);
            for (int lane = 0; lane < count; lane++)
            {
                // Coordinates that decay towards 0 would become subnormal floats, which are very slow.
                Span<float> point = table[first + lane];
                for (int k = 0; k < size; k++)
                {
                    point[k] = Math.Abs(_current[k].Lane(lane)) < 1e-9f ? 0 : _current[k].Lane(lane);
                }
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Sum(CellGroups cells, int row, FactorTable features)
    {
        _sums.Span.Clear();
        int stride = _sums.Stride;
        float** rows = stackalloc float*[Tile];
        float* weights = stackalloc float[Tile], targets = stackalloc float[Tile];
        fixed (float* table = features.Factors)
        {
            for (int first = cells.Starts[row], end = cells.Starts[row + 1]; first < end; first += Tile)
            {
                int count = Math.Min(Tile, end - first);
                for (int cell = 0; cell < count; cell++)
                {
                    int other = cells.Others[first + cell];
                    rows[cell] = table + (other * stride);
                    weights[cell] = cells.Weights?[first + cell] ?? 1;
                    targets[cell] = weights[cell] * (cells.Values[first + cell] - features.Biases[other]);
                }

                new GramKernel(rows, targets, weights, count)
                    .Accumulate<T>(size, _sums.Address(0), _sums.Address(stride));
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Load(ReadOnlySpan<float> point, float ridge, int lane)
    {
        float* square = _sums.Address(0), linear = _sums.Address(_sums.Stride);
        T* entries = _hessian.Row(0);
        for (int entry = 0; entry < _places.Length; entry++)
        {
            entries[entry].Lane(lane) = square[_places[entry]];
        }

        for (int i = 0; i < point.Length; i++)
        {
            _hessian[i, i].Lane(lane) += ridge;
            (_linear[i].Lane(lane), _current[i].Lane(lane)) = (linear[i], point[i]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Minimize<TSet>(StepLimits limits)
        where TSet : struct, IConvexSet
    {
        T* linear = _linear.Pointer, current = _current.Pointer, ahead = _ahead.Pointer, next = _next.Pointer;
        T step = 1f / T.Max(CurvatureBound(), 1e-20f), run = default;
        _current.Span.CopyTo(_ahead.Span);
        for (int taken = 0, count = size; taken < limits.Steps; taken++)
        {
            _hessian.Multiply(ahead, next);
            for (int k = 0; k < count; k++)
            {
                next[k] = T.MultiplyAdd(linear[k] - next[k], step, ahead[k]);
            }

            TSet.Project(_next.Span);
            T moved = default, agreement = default;
            for (int k = 0; k < count; k++)
            {
                T move = next[k] - ahead[k];
                moved = T.MultiplyAdd(move, move, moved);
                agreement = T.MultiplyAdd(move, next[k] - current[k], agreement);
            }

            run = T.IfNegative(agreement, 0f, run + 1f);
            T momentum = T.Max(run - 1f, 0f) / (run + 2f);
            for (int k = 0; k < count; k++)
            {
                ahead[k] = T.MultiplyAdd(next[k] - current[k], momentum, next[k]);
                current[k] = next[k];
            }

            if (T.IfNegative((limits.Tolerance * limits.Tolerance) - moved, 1f, 0f).Sum() == 0)
            {
                break;
            }
        }
    }

    /// <summary>
    /// The largest absolute row sum, which no eigenvalue exceeds: a step of its inverse cannot overshoot.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private T CurvatureBound()
    {
        T bound = default;
        for (int i = 0; i < size; i++)
        {
            T sum = default;
            for (int j = 0; j < size; j++)
            {
                sum += T.Abs(_hessian[i, j]);
            }

            bound = T.Max(bound, sum);
        }

        return bound;
    }
}

/// <summary>The most steps, and the length below which a step is the last.</summary>
internal readonly record struct StepLimits(int Steps, float Tolerance);
