using System.Numerics.Tensors;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Half an epoch of BMF. Each factor of each row moves towards its least-squares value on the known cells, as far as
/// the row's predictions for <em>all</em> cells allow. Only one row's predictions are held at a time.
/// </summary>
/// <remarks>
/// A prediction that sits on a bound blocks every factor of its user and of its item in one direction, so plain
/// coordinate descent soon jams. A barrier that fades over the epochs keeps predictions off the bounds until the end.
/// </remarks>
/// <param name="cells">The cells, grouped by the side being solved.</param>
/// <param name="others">The other side.</param>
/// <param name="ridge">The penalty on the side being solved.</param>
/// <param name="barrier">The weight of −log p − log(1 − p), summed over all predictions p.</param>
/// <param name="rows">That side, which is refitted in place.</param>
/// <param name="context">The threads.</param>
internal sealed class BoundedSweep(
    CellGroups cells, FactorTable others, double ridge, double barrier, FactorTable rows, SolverContext context)
    : IVectorized<FactorTable>
{
    /// <summary>The share of the way to a bound that one move may take, so that it ends strictly inside.</summary>
    private const double Reach = 0.5;

    private readonly FactorTable _columns = Transpose(others);

    public FactorTable Run<T>()
        where T : unmanaged, ILanes<T>
    {
        MemberBlocks.ForEach(cells, context, (first, end) =>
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

    /// <summary>
    /// One row for each factor, holding its value for all of the table's rows, padded to whole vectors.
    /// </summary>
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
            double descent = -ridge * factors[k], curvature = ridge;
            for (int cell = cells.Starts[row]; cell < cells.Starts[row + 1]; cell++)
            {
                int other = cells.Others[cell];
                float weighted = (cells.Weights?[cell] ?? 1) * column[other];
                descent += weighted * (cells.Values[cell] - predictions[other]);
                curvature += weighted * column[other];
            }

            if (curvature > 1e-12)
            {
                var room = BoundedRoom.Along<T>(predictions, column);
                double wanted =
                    (descent - (barrier * room.BarrierSlope)) / (curvature + (barrier * room.BarrierCurvature));
                float move = (float)Math.Clamp(wanted, Reach * room.Least, Reach * room.Greatest);
                factors[k] += move;
                TensorPrimitives.MultiplyAdd(column, move, predictions, predictions);
            }
        }
    }
}
