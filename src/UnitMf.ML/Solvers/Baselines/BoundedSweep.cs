using System.Numerics.Tensors;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;
using UnitMf.ML.Solvers.Penalized;

namespace UnitMf.ML.Solvers.Baselines;

/// <summary>
/// Half an epoch of BMF. Each factor of each row moves towards its least-squares value on the known cells, as far as
/// the row's predictions for <em>all</em> cells allow. Only one row's predictions are held at a time.
/// </summary>
/// <param name="cells">The cells, grouped by the side being solved.</param>
/// <param name="others">The other side.</param>
/// <param name="ridge">The penalty on the side being solved.</param>
/// <param name="rows">That side, which is refitted in place.</param>
/// <param name="context">The threads.</param>
internal sealed unsafe class BoundedSweep(
    CellGroups cells, FactorTable others, double ridge, FactorTable rows, SolverContext context)
    : IVectorized<FactorTable>
{
    /// <summary>
    /// The share of the way to a bound that one move may take. A prediction that sits on a bound blocks every factor of
    /// its user and of its item in one direction, and moves that go all the way soon block each other for good.
    /// </summary>
    private const float Reach = 0.1f;

    /// <summary>Predictions stop this far from 0 and 1, which is more than their rounding error.</summary>
    public const float Margin = 1e-5f;

    private readonly FactorTable _columns = Transpose(others);

    public FactorTable Run<T>()
        where T : unmanaged, ILanes<T>
    {
        RowBlocks.ForEach(cells, context, (first, end) =>
        {
            float[] predictions = new float[_columns.Rank];
            for (int row = first; row < end; row++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Refit<T>(row, predictions);
            }
        });
        return rows;
    }

    /// <summary>The least and the greatest multiple of the column that keeps all predictions within the bounds.</summary>
    internal static (float Least, float Greatest) Room<T>(ReadOnlySpan<float> predictions, ReadOnlySpan<float> column)
        where T : unmanaged, ILanes<T>
    {
        // As reciprocals of the room, so that a zero in the column limits nothing.
        T up = 0f, down = 0f;
        fixed (float* values = predictions, slopes = column)
        {
            for (int n = 0; n < column.Length; n += T.Count)
            {
                T value = T.Load(values + n), slope = T.Load(slopes + n);
                T toOne = slope / T.Max(1 - Margin - value, 1e-20f), toZero = slope / T.Min(Margin - value, -1e-20f);
                up = T.Max(up, T.Max(toOne, toZero));
                down = T.Max(down, 0f - T.Min(toOne, toZero));
            }
        }

        return (-1 / Largest(down), 1 / Largest(up));
    }

    private static float Largest<T>(T values)
        where T : unmanaged, ILanes<T>
    {
        float* lanes = stackalloc float[VectorWidths.MaxLanes];
        values.Store(lanes);
        return Math.Abs(TensorPrimitives.Max(new ReadOnlySpan<float>(lanes, T.Count)));
    }

    /// <summary>One row for each factor, holding its value for all of the table's rows, padded to whole vectors.</summary>
    private static FactorTable Transpose(FactorTable table)
    {
        var columns = new FactorTable(table.Rank, VectorWidths.Pad(table.Count));
        for (int row = 0; row < table.Count; row++)
        {
            for (int k = 0; k < table.Rank; k++)
            {
                columns[k][row] = table[row][k];
            }
        }

        return columns;
    }

    private void Refit<T>(int row, Span<float> predictions)
        where T : unmanaged, ILanes<T>
    {
        Span<float> factors = rows[row];
        predictions.Clear();
        for (int k = 0; k < factors.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(_columns[k], factors[k], predictions, predictions);
        }

        for (int k = 0; k < factors.Length; k++)
        {
            ReadOnlySpan<float> column = _columns[k];
            double pull = -ridge * factors[k], curvature = ridge;
            for (int cell = cells.Starts[row]; cell < cells.Starts[row + 1]; cell++)
            {
                int other = cells.Others[cell];
                float weighted = (cells.Weights?[cell] ?? 1) * column[other];
                pull += weighted * (cells.Values[cell] - predictions[other]);
                curvature += weighted * column[other];
            }

            if (curvature > 1e-12)
            {
                (float least, float greatest) = Room<T>(predictions, column);
                float move = Math.Clamp((float)(pull / curvature), Reach * least, Reach * greatest);
                factors[k] += move;
                TensorPrimitives.MultiplyAdd(column, move, predictions, predictions);
            }
        }
    }
}
