using System.Collections;
using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// Where the rows of a <see cref="Matching"/> sit, and for each two columns the row that loses least by moving from one
/// to the other. When that row leaves, its loss stays as a lower bound until a search needs the true one.
/// </summary>
internal sealed class MoveTable
{
    public const long NoMove = long.MaxValue / 4;

    private readonly long[][] _weights, _losses;
    private readonly int[][] _movers;
    private readonly int _pool;
    private readonly List<int>[] _rows;
    private readonly BitArray[] _holds;

    /// <summary>Each row's units in a column that may have several of them, as the pool may; else null.</summary>
    private readonly int[]?[] _units;

    public MoveTable(MatchingProblem problem)
    {
        (_weights, _pool, int rows) = (problem.Weights, problem.Columns.Length, problem.Weights.Length);
        _losses = ForEachColumn<long[]>(_ => [.. Enumerable.Repeat(NoMove, _pool + 1)]);
        _movers = ForEachColumn(_ => new int[_pool + 1]);
        _rows = ForEachColumn(_ => new List<int>());
        _holds = ForEachColumn(_ => new BitArray(rows));
        _units = ForEachColumn(column => problem.AllowsRepeats || column == _pool ? new int[rows] : null);

        T[] ForEachColumn<T>(Func<int, T> create) => [.. Enumerable.Range(0, _pool + 1).Select(create)];
    }

    public List<int> RowsIn(int column) => _rows[column];

    /// <summary>The units that a row has in a column where it sits.</summary>
    public int UnitsOf(int row, int column) => _units[column]?[row] ?? 1;

    /// <summary>How many of those can move to a column that the row may enter.</summary>
    public int Movable(int row, int from, int to) => _units[to] is null ? 1 : UnitsOf(row, from);

    /// <summary>The weight that one row's move loses, or <see cref="NoMove"/> if it may not enter.</summary>
    public long LossOf(int row, int from, int to) => MayEnter(row, to) ? Math.Min(Fall(row, from, to), NoMove) : NoMove;

    /// <summary>At most the least weight that a move to each column loses; exactly that after a refresh.</summary>
    public ReadOnlySpan<long> LeastLosses(int from) => _losses[from];

    public int BestRow(int from, int to) => _movers[from][to];

    /// <summary>The move that loses least, or <see cref="NoMove"/> and any row.</summary>
    public (long Loss, int Row) Cheapest(int from, int to)
    {
        Refresh(from, to);
        return (_losses[from][to], BestRow(from, to));
    }

    /// <summary>Puts a new row in the columns that are worth most to it at these prices.</summary>
    [MethodImpl(Hot.Loop)]
    public void Seat(int row, int limit, long[] prices)
    {
        long[] weights = _weights[row];
        List<int> taken = [];
        while (limit > 0)
        {
            (int best, long most) = (_pool, 0);
            for (int column = 0; column < weights.Length; column++)
            {
                if (weights[column] - prices[column] > most && !_holds[column][row])
                {
                    (best, most) = (column, weights[column] - prices[column]);
                }
            }

            int units = _units[best] is null ? 1 : limit;
            Enter(row, best, units);
            taken.Add(best);
            limit -= units;
        }

        foreach (int column in taken)
        {
            OfferAll(row, column);
        }
    }

    public void Move(int row, int from, int to, int units)
    {
        if (_units[from] is not { } held || (held[row] -= units) == 0)
        {
            List<int> rows = _rows[from];
            rows[rows.LastIndexOf(row)] = rows[^1];
            rows.RemoveAt(rows.Count - 1);
            _holds[from][row] = false;
        }

        Enter(row, to, units);
        OfferAll(row, to);

        // From its other columns, it may now move to the one that it left.
        for (int column = 0; column <= _pool; column++)
        {
            if (_holds[column][row])
            {
                Offer(row, column, from);
            }
        }
    }

    /// <summary>Finds the best row anew if the noted one can no longer move, and says whether the loss rose.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Refresh(int from, int to)
    {
        (long bound, int noted) = (_losses[from][to], _movers[from][to]);
        if (bound == NoMove || (_holds[from][noted] && MayEnter(noted, to)))
        {
            return false;
        }

        // Where many rows tie, the first one that meets the bound ends the search.
        _losses[from][to] = NoMove;
        List<int> rows = _rows[from];
        for (int index = rows.Count - 1; index >= 0 && _losses[from][to] > bound; index--)
        {
            Offer(rows[index], from, to);
        }

        return _losses[from][to] > bound;
    }

    private void Enter(int row, int column, int units)
    {
        if (_units[column] is not { } held || (held[row] += units) == units)
        {
            _rows[column].Add(row);
            _holds[column][row] = true;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void OfferAll(int row, int from)
    {
        for (int to = 0; to <= _pool; to++)
        {
            Offer(row, from, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int row, int from, int to)
    {
        // A move to a forbidden column loses more than NoMove, and so is never noted.
        long loss = Fall(row, from, to);
        if (loss < _losses[from][to] && MayEnter(row, to))
        {
            (_losses[from][to], _movers[from][to]) = (loss, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Fall(int row, int from, int to)
    {
        long[] weights = _weights[row];
        return (from == _pool ? 0 : weights[from]) - (to == _pool ? 0 : weights[to]);
    }

    private bool MayEnter(int row, int column) => _units[column] is not null || !_holds[column][row];
}
