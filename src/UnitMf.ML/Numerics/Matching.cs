using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The heaviest set of (row, column) pairs in which each row and each column stays within its limit, found exactly by
/// successive shortest paths. The paths run over the columns alone, so those should be the smaller side.
/// </summary>
/// <remarks>
/// Each column has a price, and each row always sits in the columns where its weight less the price is highest. A row
/// that takes fewer than its limit also sits in the <em>pool</em>, one more column, of weight and price 0. The set is
/// the heaviest once no column is overfull and each that has a price is full. Each path mends one such fault: it moves
/// rows from column to column at the least loss, and raises the prices by just enough to keep them content.
/// </remarks>
internal sealed class Matching
{
    /// <summary>The greatest size of a weight. Prices and lengths are sums of a few, and cannot overflow.</summary>
    public const long MostWeight = 1L << 56;

    private const long Unreachable = long.MaxValue / 4;
    private const int Nobody = -1, SampleStep = 4;

    private readonly long[][] _weights;
    private readonly int[] _columnLimits;
    private readonly int _pool;
    private readonly long[] _prices;
    private readonly MoveTable _moves;

    /// <summary>How many rows each column is meant to have: its limit, unless it has no price.</summary>
    private readonly int[] _targets;

    /// <summary>The rows that each column has over its target. The pool's makes the sum 0.</summary>
    private readonly int[] _excess;

    private readonly long[] _distances;
    private readonly int[] _previous;

    /// <summary>All columns, those whose distance is final first.</summary>
    private readonly int[] _order;

    private Matching(long[][] weights, int[] rowLimits, int[] columnLimits, CancellationToken cancellation)
    {
        (_weights, _columnLimits, _pool) = (weights, columnLimits, columnLimits.Length);
        (_distances, _previous) = (new long[_pool + 1], new int[_pool + 1]);
        _order = [.. Enumerable.Range(0, _pool + 1)];
        _prices = GuessPrices(rowLimits, cancellation);
        _moves = new MoveTable(weights, _pool);
        for (int row = 0; row < weights.Length; row++)
        {
            _moves.Seat(row, rowLimits[row], _prices);
        }

        (_targets, _excess) = (new int[_pool], new int[_pool + 1]);
        for (int column = 0; column < _pool; column++)
        {
            int load = _moves.RowsIn(column).Count;
            _targets[column] = _prices[column] > 0 ? columnLimits[column] : Math.Min(load, columnLimits[column]);
            _excess[column] = load - _targets[column];
            _excess[_pool] -= _excess[column];
        }

        for (int source = 0; source <= _pool; source++)
        {
            while (_excess[source] > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                Augment(source, FindPath(source));
            }
        }
    }

    /// <param name="weights">For each row, its weight in each column. A pair of negative weight is never taken.</param>
    /// <param name="rowLimits">The most columns for each row.</param>
    /// <param name="columnLimits">The most rows for each column.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static IEnumerable<(int Row, int Column)> Solve(
        long[][] weights, int[] rowLimits, int[] columnLimits, CancellationToken cancellation = default)
    {
        MoveTable seats = new Matching(
            weights,
            Array.ConvertAll(rowLimits, limit => Math.Min(limit, columnLimits.Length)),
            Array.ConvertAll(columnLimits, limit => Math.Min(limit, rowLimits.Length)),
            cancellation)._moves;
        return Enumerable.Range(0, columnLimits.Length).SelectMany(seats.RowsIn, (column, row) => (row, column));
    }

    /// <summary>
    /// The prices of a sample of the rows. Any prices give the same total, but from 0 there would be a long path for
    /// nearly every row wherever the rows agree on which columns are good.
    /// </summary>
    private long[] GuessPrices(int[] rowLimits, CancellationToken cancellation)
    {
        if (_weights.Length <= SampleStep * SampleStep)
        {
            return new long[_pool + 1];
        }

        // Each remainder is carried on, so that the sample's limits add up to their share of the whole.
        int[] columnLimits = new int[_pool];
        for (int column = 0, carried = 0; column < _pool; column++)
        {
            (columnLimits[column], carried) = Math.DivRem(_columnLimits[column] + carried, SampleStep);
        }

        var sample = new Matching(Thin(_weights), Thin(rowLimits), columnLimits, cancellation);
        return Array.ConvertAll(sample._prices, price => Math.Max(price, 0));

        static T[] Thin<T>(T[] rows) => [.. rows.Where((_, row) => row % SampleStep == 0)];
    }

    /// <summary>Dijkstra's search for the nearest column that lacks a row. It also sets the prices.</summary>
    [MethodImpl(Hot.Loop)]
    private int FindPath(int source)
    {
        Array.Fill(_distances, Unreachable);
        (_distances[source], _previous[source]) = (0, Nobody);
        int settled = 0, column;
        while (true)
        {
            int nearest = Nearest(settled), from = _previous[column = _order[nearest]];
            if (from != Nobody && !IsFree(from, column) && _moves.Refresh(from, column))
            {
                // That step was dearer than it seemed, so the column's distance is open again.
                _distances[column] = Unreachable;
                foreach (int other in _order.AsSpan(0, settled))
                {
                    Relax(other, column);
                }

                continue;
            }

            if (_excess[column] < 0)
            {
                break;
            }

            (_order[nearest], _order[settled]) = (_order[settled], column);
            foreach (int other in _order.AsSpan(++settled))
            {
                Relax(column, other);
            }
        }

        foreach (int passed in _order.AsSpan(0, settled))
        {
            _prices[passed] += _distances[column] - _distances[passed];
        }

        TensorPrimitives.Subtract(_prices, _prices[_pool], _prices);
        return column;
    }

    /// <summary>The place in the order of the nearest unsettled column; of equals, one that ends the search.</summary>
    [MethodImpl(Hot.Loop)]
    private int Nearest(int settled)
    {
        (int nearest, long least) = (settled, long.MaxValue);
        for (int place = settled; place < _order.Length; place++)
        {
            long distance = _distances[_order[place]];
            if (distance <= least && (distance < least || _excess[_order[place]] < 0))
            {
                (nearest, least) = (place, distance);
            }
        }

        return nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int from, int to)
    {
        long loss = IsFree(from, to) ? 0 : _moves.LeastLoss(from, to);
        long distance = _distances[from] + loss + _prices[to] - _prices[from];
        if (loss != MoveTable.NoMove && distance < _distances[to])
        {
            (_distances[to], _previous[to]) = (distance, from);
        }
    }

    /// <summary>Whether a step can change a column's target and move no row, which is then best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFree(int from, int to) =>
        (to == _pool ? _targets[from] < _columnLimits[from] : from == _pool && _targets[to] > 0)
        && _moves.LeastLoss(from, to) >= 0;

    private void Augment(int source, int end)
    {
        (_excess[source], _excess[end]) = (_excess[source] - 1, _excess[end] + 1);
        List<(int Row, int From, int To)> moves = [];
        for (int to = end, from; (from = _previous[to]) != Nobody; to = from)
        {
            moves.Add((IsFree(from, to) ? Nobody : _moves.BestRow(from, to), from, to));
        }

        foreach ((int row, int from, int to) in moves)
        {
            if (row != Nobody)
            {
                _moves.Move(row, from, to);
            }
            else
            {
                _targets[to == _pool ? from : to] += to == _pool ? 1 : -1;
            }
        }
    }
}
