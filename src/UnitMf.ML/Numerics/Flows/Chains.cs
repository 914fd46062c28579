using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// In a solved <see cref="Matching"/>, the cheapest chain of moves that takes a unit from each column and brings one to
/// a given column, the <em>end</em>. It is Dijkstra's search, run backwards from there.
/// </summary>
internal sealed class Chains
{
    private const long None = MoveTable.NoMove;

    private readonly Matching _matching;
    private readonly int _end, _barredRow, _keptFull;

    /// <summary>For each column: what its chain loses, and the rows that make its first and last moves.</summary>
    private readonly (long Loss, int FirstRow, int LastRow)[] _chains;

    /// <param name="matching">The matching, which stays as it is.</param>
    /// <param name="end">The column that is to get a unit.</param>
    /// <param name="barredRow">A row that may not be the one to bring it, if any.</param>
    /// <param name="keptFull">A column that may not give up a place to the pool instead, if any.</param>
    public Chains(Matching matching, int end, int barredRow, int keptFull)
    {
        (_matching, _end, _barredRow, _keptFull) = (matching, end, barredRow, keptFull);
        _chains = [.. Enumerable.Repeat((None, Matching.Nobody, Matching.Nobody), matching.Pool + 1)];
        _chains[end].Loss = 0;
        Search();
    }

    /// <summary>Whether a row is the one that some chain brings to the end.</summary>
    public bool Brings(int row) => Array.Exists(_chains, chain => chain.LastRow == row);

    /// <summary>The cheapest way to take one of a row's units out of the end; null if there is none.</summary>
    /// <returns>The weight that is lost, the column that the row goes to, and the row that moves last.</returns>
    public (long Loss, int Column, int LastRow)? Replace(int row)
    {
        (long Loss, int Column, int LastRow)? best = null;
        foreach ((int column, (long rest, int firstRow, int lastRow)) in _chains.Index())
        {
            // A chain that moves the same row on again is also found from the column where it arrives.
            long first = column == _end || firstRow == row ? None : _matching.Moves.LossOf(row, _end, column);
            if (first != None && rest != None && first + rest < (best?.Loss ?? None))
            {
                best = (first + rest, column, lastRow);
            }
        }

        return best;
    }

    [MethodImpl(Hot.Loop)]
    private void Search()
    {
        int[] open = [.. Enumerable.Range(0, _chains.Length)];
        for (int count = open.Length, nearest = _end; nearest != Matching.Nobody;)
        {
            int to = open[nearest];
            (open[nearest], nearest, long least) = (open[--count], Matching.Nobody, None);
            (long[] steps, long rest) = (_matching.StepsInto[to], _chains[to].Loss);
            for (int place = 0; place < count; place++)
            {
                int from = open[place];
                if (steps[from] != None && steps[from] + rest < _chains[from].Loss)
                {
                    Extend(from, to);
                }

                // Less the prices no step gains, as the search needs.
                long length = _chains[from].Loss - _matching.PriceOf(from);
                if (_chains[from].Loss != None && length < least)
                {
                    (nearest, least) = (place, length);
                }
            }
        }
    }

    /// <summary>Gives a column the chain that starts with a step to another, unless a bar makes it dearer.</summary>
    private void Extend(int from, int to)
    {
        ((long loss, int row), (long rest, _, int last)) = (Step(from, to), _chains[to]);
        if (loss != None && loss + rest < _chains[from].Loss)
        {
            _chains[from] = (loss + rest, row, last == Matching.Nobody ? row : last);
        }
    }

    /// <summary>The cheapest way for one unit from a column to another, and its row if it needs one.</summary>
    private (long Loss, int Row) Step(int from, int to)
    {
        MoveTable moves = _matching.Moves;
        (long Loss, int Row) best = moves.Cheapest(from, to);
        if (to == _end && best.Row == _barredRow)
        {
            best = moves.RowsIn(from).Where(row => row != _barredRow)
                .Select(row => (moves.LossOf(row, from, to), row)).Append((None, Matching.Nobody)).Min();
        }

        bool isFree = best.Loss > 0 && _matching.SlackOf(from, to) > 0 && (from, to) != (_matching.Pool, _keptFull);
        return isFree ? (0, Matching.Nobody) : best;
    }
}
