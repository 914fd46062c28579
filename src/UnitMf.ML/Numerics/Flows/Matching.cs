using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The heaviest way to put the rows' units into the columns within all quotas: a min-cost flow, found exactly by
/// successive shortest paths. The paths run over the columns alone, so those should be the smaller side.
/// </summary>
/// <remarks>
/// Each column has a price, and each row always sits in the columns where its weight less the price is highest. A row
/// that keeps some of its units also sits in the <em>pool</em>, one more column, of weight and price 0, which is the
/// parent of all columns that have no other. The set is the heaviest once every column is within its quota: full if its
/// price is above its parent's, and at its minimum if it is below. Each path mends one such fault: it moves rows from
/// column to column at the least loss, and raises the prices by just enough to keep them content.
/// </remarks>
internal sealed class Matching
{
    /// <summary>Stands for no row, or no column.</summary>
    public const int Nobody = -1;

    private const long Unreachable = long.MaxValue / 4;

    private readonly Quota[] _quotas;
    private readonly int[] _parents;
    private readonly long[] _prices;

    /// <summary>How many units each column is meant to have, its children's included. It is within the quota.</summary>
    private readonly int[] _targets;

    /// <summary>The units that each column has over its target. The pool's makes the sum 0.</summary>
    private readonly long[] _excess;

    private readonly long[] _distances;
    private readonly int[] _previous;

    /// <summary>All columns, those whose distance is final first.</summary>
    private readonly int[] _order;

    private Matching(MatchingProblem problem, CancellationToken cancellation)
    {
        (_quotas, Pool) = (problem.Columns, problem.Columns.Length);
        _parents = [.. _quotas.Select(quota => quota.Parent ?? Pool), Nobody];
        (_distances, _previous) = (new long[Pool + 1], new int[Pool + 1]);
        _order = [.. Enumerable.Range(0, Pool + 1)];
        _prices = GuessPrices(problem, cancellation);
        Moves = new MoveTable(problem);
        for (int row = 0; row < problem.RowLimits.Length; row++)
        {
            Moves.Seat(row, problem.RowLimits[row], _prices);
        }

        (_targets, _excess) = (new int[Pool], new long[Pool + 1]);
        SetTargets();
        IsFeasible = Enumerable.Range(0, Pool + 1).All(source => Drain(source, cancellation));
    }

    /// <summary>Whether the minimums can be met. If not, nothing else here has a meaning.</summary>
    public bool IsFeasible { get; }

    /// <summary>The pool's index, which follows the last column's.</summary>
    public int Pool { get; }

    public MoveTable Moves { get; }

    /// <summary>The pairs that are taken, column by column.</summary>
    public IEnumerable<(int Row, int Column, int Units)> Pairs => Enumerable.Range(0, Pool)
        .SelectMany(Moves.RowsIn, (column, row) => (row, column, Moves.UnitsOf(row, column)));

    /// <summary>For each column, the least that a step into it loses from each other one. Made on first use.</summary>
    public long[][] StepsInto => field ??=
    [
        .. Enumerable.Range(0, Pool + 1).Select(to => Enumerable.Range(0, Pool + 1)
            .Select(from => Math.Min(Moves.Cheapest(from, to).Loss, SlackOf(from, to) > 0 ? 0 : MoveTable.NoMove))
            .ToArray()),
    ];

    public static Matching Solve(MatchingProblem problem, CancellationToken cancellation = default) =>
        new(problem.Trim(), cancellation);

    /// <summary>A column's price. No step loses less than the price of where it starts, less that of its end.</summary>
    public long PriceOf(int column) => _prices[column];

    /// <summary>How many units can go between a column and its parent by a change of its target, with no row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlackOf(int from, int to) =>
        to == _parents[from] ? _quotas[from].Most - _targets[from]
        : from == _parents[to] ? _targets[to] - _quotas[to].Least
        : 0;

    /// <summary>
    /// The prices of a sample of the rows. Any prices give the same total, but from 0 there would be a long path for
    /// nearly every row wherever the rows agree on which columns are good.
    /// </summary>
    private long[] GuessPrices(MatchingProblem problem, CancellationToken cancellation)
    {
        long[] prices =
            problem.Sample() is { } sample ? new Matching(sample, cancellation)._prices : new long[Pool + 1];
        for (int column = 0; column < Pool; column++)
        {
            long lowest = _quotas[column].Least > 0 ? -MatchingProblem.MostLoss : prices[_parents[column]];
            prices[column] = Math.Clamp(prices[column], lowest, MatchingProblem.MostLoss);
        }

        return prices;
    }

    /// <summary>Gives each column the target that its price demands. Children go before their parents.</summary>
    private void SetTargets()
    {
        for (int column = Pool - 1; column >= 0; column--)
        {
            ((int most, int least, _), int parent) = (_quotas[column], _parents[column]);
            long load = _excess[column] + Moves.RowsIn(column).Sum(row => (long)Moves.UnitsOf(row, column));
            long premium = _prices[column] - _prices[parent];
            _targets[column] = premium > 0 ? most : premium < 0 ? least : (int)Math.Clamp(load, least, most);
            _excess[column] = load - _targets[column];
            _excess[parent] += parent == Pool ? 0 : _targets[column];
        }

        _excess[Pool] = -_excess.Sum();
    }

    /// <summary>Passes a column's excess on to those that lack units, and says whether there was a way.</summary>
    private bool Drain(int source, CancellationToken cancellation)
    {
        while (_excess[source] > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = FindPath(source);
            if (end == Nobody)
            {
                return false;
            }

            Augment(source, end);
        }

        return true;
    }

    /// <summary>Dijkstra's search for the nearest column that lacks a unit, if any. It also sets the prices.</summary>
    [MethodImpl(Hot.Loop)]
    private int FindPath(int source)
    {
        Array.Fill(_distances, Unreachable);
        (_distances[source], _previous[source]) = (0, Nobody);
        int settled = 0, column;
        while (true)
        {
            int nearest = Nearest(settled), from = _previous[column = _order[nearest]];
            if (_distances[column] == Unreachable)
            {
                return Nobody;
            }

            if (from != Nobody && !IsFree(from, column) && Moves.Refresh(from, column))
            {
                // That step was dearer than it seemed, so the column's distance is open again.
                Reopen(column, _order.AsSpan(0, settled));
                continue;
            }

            if (_excess[column] < 0)
            {
                break;
            }

            (_order[nearest], _order[settled]) = (_order[settled], column);
            Relax(column, _order.AsSpan(++settled));
        }

        foreach (int passed in _order.AsSpan(0, settled))
        {
            _prices[passed] += _distances[column] - _distances[passed];
        }

        TensorPrimitives.Subtract(_prices, _prices[Pool], _prices);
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

    /// <summary>Shortens the ways to some columns, where a step from a settled one does that.</summary>
    [MethodImpl(Hot.Loop)]
    private void Relax(int from, ReadOnlySpan<int> others)
    {
        ReadOnlySpan<long> losses = Moves.LeastLosses(from), prices = _prices;
        (long[] distances, int[] parents) = (_distances, _parents);
        (long start, int parent) = (distances[from] - prices[from], parents[from]);
        foreach (int to in others)
        {
            long loss = (to == parent || parents[to] == from) && IsFree(from, to) ? 0 : losses[to];
            long distance = start + loss + prices[to];
            if (loss != MoveTable.NoMove && distance < distances[to])
            {
                (distances[to], _previous[to]) = (distance, from);
            }
        }
    }

    /// <summary>Finds a column's distance anew, from all the settled ones.</summary>
    [MethodImpl(Hot.Loop)]
    private void Reopen(int to, ReadOnlySpan<int> settled)
    {
        (long[] distances, long[] prices, int[] parents) = (_distances, _prices, _parents);
        (long least, int parent) = (Unreachable - prices[to], parents[to]);
        foreach (int from in settled)
        {
            long loss = (from == parent || parents[from] == to) && IsFree(from, to) ? 0 : Moves.LeastLosses(from)[to];
            long length = distances[from] - prices[from] + loss;
            if (loss != MoveTable.NoMove && length < least)
            {
                (least, _previous[to]) = (length, from);
            }
        }

        distances[to] = least + prices[to];
    }

    /// <summary>Whether a step can change a column's target and move no row, which is then best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFree(int from, int to) => SlackOf(from, to) > 0 && Moves.LeastLosses(from)[to] >= 0;

    /// <summary>Sends as many units along the path as its narrowest step takes.</summary>
    private void Augment(int source, int end)
    {
        long units = Math.Min(_excess[source], -_excess[end]);
        List<(int Row, int From, int To)> moves = [];
        for (int to = end, from; (from = _previous[to]) != Nobody; to = from)
        {
            int row = IsFree(from, to) ? Nobody : Moves.BestRow(from, to);
            units = Math.Min(units, row == Nobody ? SlackOf(from, to) : Moves.Movable(row, from, to));
            moves.Add((row, from, to));
        }

        (_excess[source], _excess[end]) = (_excess[source] - units, _excess[end] + units);
        foreach ((int row, int from, int to) in moves)
        {
            if (row != Nobody)
            {
                Moves.Move(row, from, to, (int)units);
            }
            else if (to == _parents[from])
            {
                _targets[from] += (int)units;
            }
            else
            {
                _targets[to] -= (int)units;
            }
        }
    }
}
