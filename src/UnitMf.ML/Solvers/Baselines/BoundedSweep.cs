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
/// <param name="rows">That side, which is refitted in place.</param>
/// <param name="context">The threads.</param>
internal sealed class BoundedSweep(
    CellGroups cells, FactorTable others, double ridge, FactorTable rows, SolverContext context)
    : IVectorized<FactorTable>
{
    /// <summary>The share of the way to a bound that one move may take, so that it ends strictly inside.</summary>
    private const double Reach = 0.5;

    /// <summary>One row for each factor, holding its value for all of the other side.</summary>
    private readonly RowTable _columns = new(others.Rank, others.Count);

    private readonly int[] _everyFactor = [.. Enumerable.Range(0, others.Rank)];

    private double _barrier;

    /// <param name="barrier">The weight of −log p − log(1 − p), summed over all predictions p.</param>
    public void Refit(double barrier)
    {
        _barrier = barrier;
        for (int other = 0; other < others.Count; other++)
        {
            for (int k = 0; k < others.Rank; k++)
            {
                _columns[k][other] = others[other][k];
            }
        }

        context.Width.Run(this);
    }

    public FactorTable Run<T>()
        where T : unmanaged, ILanes<T>
    {
        Block[] blocks = MemberBlocks.Split(cells.Starts);
        var predictions = new RowTable(Math.Min(context.Threads, blocks.Length), others.Count);
        context.ForEachBlock(blocks.Length, (block, worker) =>
        {
            for (int row = blocks[block].First; row < blocks[block].End; row++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                RefitRow<T>(row, predictions, worker);
            }
        });
        return rows;
    }

    private unsafe void RefitRow<T>(int row, RowTable scratch, int worker)
        where T : unmanaged, ILanes<T>
    {
        Span<float> predictions = scratch.Rows(worker, 1);
        Span<float> factors = rows[row];
        ReadOnlySpan<int> met = cells.Others.AsSpan(cells.CellsOf(row));
        ReadOnlySpan<float> values = cells.Values.AsSpan(cells.CellsOf(row));
        ReadOnlySpan<float> weights = cells.Weights is null ? default : cells.Weights.AsSpan(cells.CellsOf(row));
        RowKernel<T>.Instance.Sum(_columns, _everyFactor, factors, predictions);
        float* all = scratch.Address(worker);
        for (int k = 0; k < factors.Length; k++)
        {
            float* column = _columns.Address(k);
            double descent = -ridge * factors[k], curvature = ridge;
            for (int cell = 0; cell < met.Length; cell++)
            {
                float feature = column[met[cell]], weighted = weights.IsEmpty ? feature : weights[cell] * feature;
                descent += weighted * (values[cell] - all[met[cell]]);
                curvature += weighted * feature;
            }

            if (curvature > 1e-12)
            {
                var room = BoundedRoom.Along<T>(predictions, _columns.Rows(k, 1));
                double wanted =
                    (descent - (_barrier * room.BarrierSlope)) / (curvature + (_barrier * room.BarrierCurvature));
                float move = (float)Math.Clamp(wanted, Reach * room.Least, Reach * room.Greatest);
                factors[k] += move;
                for (int n = 0; n < predictions.Length; n += T.Count)
                {
                    T.MultiplyAdd(T.Load(column + n), move, T.Load(all + n)).Store(all + n);
                }
            }
        }
    }
}
