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

    /// <summary>How many more columns each row may take. It is in the pool while there are any.</summary>
    private readonly int[] _spare;

    /// <param name="weights">For each row, its weight in each column but the pool.</param>
    /// <param name="pool">The pool's index, which follows the last column's.</param>
    public MoveTable(long[][] weights, int pool)
    {
        (_weights, _pool, _spare) = (weights, pool, new int[weights.Length]);
        _losses = ForEachColumn<long[]>(() => [.. Enumerable.Repeat(NoMove, pool + 1)]);
        _movers = ForEachColumn(() => new int[pool + 1]);
        _rows = ForEachColumn(() => new List<int>());
        _holds = ForEachColumn(() => new BitArray(weights.Length));

        T[] ForEachColumn<T>(Func<T> create) => [.. Enumerable.Range(0, pool + 1).Select(_ => create())];
    }

    public List<int> RowsIn(int column) => _rows[column];

    /// <summary>At most the least weight that a move loses; exactly that after <see cref="Refresh"/>.</summary>
    public long LeastLoss(int from, int to) => _losses[from][to];

    public int BestRow(int from, int to) => _movers[from][to];

    /// <summary>Puts a new row in the columns that are worth most to it at these prices.</summary>
    [MethodImpl(Hot.Loop)]
    public void Seat(int row, int limit, long[] prices)
    {
        long[] weights = _weights[row];
        List<int> taken = [];
        while (taken.Count < limit)
        {
            (int best, long most) = (_pool, 0);
            for (int column = 0; column < weights.Length; column++)
            {
                if (weights[column] - prices[column] > most && !_holds[column][row])
                {
                    (best, most) = (column, weights[column] - prices[column]);
                }
            }

            Enter(row, best);
            taken.Add(best);
            if (best == _pool)
            {
                _spare[row] += limit - taken.Count;
                break;
            }
        }

        foreach (int column in taken)
        {
            OfferAll(row, column);
        }
    }

    public void Move(int row, int from, int to)
    {
        if (from != _pool || --_spare[row] == 0)
        {
            List<int> rows = _rows[from];
            rows[rows.LastIndexOf(row)] = rows[^1];
            rows.RemoveAt(rows.Count - 1);
            _holds[from][row] = false;
        }

        Enter(row, to);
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
        if (_holds[from][noted] && MayEnter(noted, to))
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

    private void Enter(int row, int column)
    {
        if (column != _pool || _spare[row]++ == 0)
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
        long[] weights = _weights[row];
        long loss = (from == _pool ? 0 : weights[from]) - (to == _pool ? 0 : weights[to]);
        if (loss < _losses[from][to] && MayEnter(row, to))
        {
            (_losses[from][to], _movers[from][to]) = (loss, row);
        }
    }

    private bool MayEnter(int row, int column) => column == _pool || !_holds[column][row];
}
