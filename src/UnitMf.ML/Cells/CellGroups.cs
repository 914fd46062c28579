using System.Numerics;
using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>A matrix's cells, grouped by the users or by the items that own them (compressed sparse rows).</summary>
/// <param name="Starts">Owner <c>n</c> has the cells from <c>Starts[n]</c> up to <c>Starts[n + 1]</c>.</param>
/// <param name="Others">Each cell's index on the other side of the matrix.</param>
/// <param name="Values">Each cell's value, in [0,1].</param>
/// <param name="Trials">The trials behind each value, at least 1; null where they are not known.</param>
/// <param name="Weights">Each cell's positive example weight, scaled to a mean of 1; null for all ones.</param>
internal sealed record CellGroups(int[] Starts, int[] Others, float[] Values, float[]? Trials, float[]? Weights)
{
    /// <summary>The number of owners.</summary>
    public int Count => Starts.Length - 1;

    public int CellCount => Starts[^1];

    public Range CellsOf(int owner) => Starts[owner]..Starts[owner + 1];

    public int CellCountOf(int owner) => Starts[owner + 1] - Starts[owner];

    public int[] CellCounts() => [.. Enumerable.Range(0, Count).Select(CellCountOf)];

    /// <summary>The number of cells of each index on the other side.</summary>
    public int[] CountOthers(int otherCount)
    {
        int[] counts = new int[otherCount];
        new ByOther(this).Count(part: 0, parts: 1, counts);
        return counts;
    }

    /// <summary>
    /// Visits each cell that has the same owner and partner as the one before it. After <see cref="Transpose"/> those
    /// are all the repeats.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void ForEachRepeat(Action<int> visit)
    {
        int lanes = Vector<int>.Count;
        for (int cell = 1, owner = 0; cell < CellCount; cell++)
        {
            while (cell < CellCount - lanes && !Vector.EqualsAny(new Vector<int>(Others, cell), new(Others, cell - 1)))
            {
                cell += lanes;
            }

            if (Others[cell] == Others[cell - 1])
            {
                while (Starts[owner] < cell)
                {
                    owner++;
                }

                if (Starts[owner] != cell)
                {
                    visit(cell);
                }
            }
        }
    }

    /// <summary>A copy with only some of the owners.</summary>
    public CellGroups Take(int[] owners)
    {
        int end = 0;
        CellGroups taken = Allocate(
            [0, .. owners.Select(owner => end += CellCountOf(owner))], Trials is not null, Weights is not null);
        foreach ((int index, int owner) in owners.Index())
        {
            Copy(Others, taken.Others);
            Copy(Values, taken.Values);
            Copy(Trials, taken.Trials);
            Copy(Weights, taken.Weights);

            void Copy<T>(T[]? from, T[]? to)
            {
                if (from is not null)
                {
                    from.AsSpan(CellsOf(owner)).CopyTo(to.AsSpan(taken.Starts[index]));
                }
            }
        }

        return taken;
    }

    /// <summary>Makes room for groups that start at the given places; the caller fills every cell.</summary>
    public static CellGroups Allocate(int[] starts, bool hasTrials, bool hasWeights)
    {
        return new(starts, Column<int>(), Column<float>(), Optional(hasTrials), Optional(hasWeights));

        T[] Column<T>() => GC.AllocateUninitializedArray<T>(starts[^1]);

        float[]? Optional(bool present) => present ? Column<float>() : null;
    }

    /// <summary>Groups the same cells by the other side, each group in order of this side's index.</summary>
    public CellGroups Transpose(int otherCount, Workers? workers = null) =>
        CountingSort.Group(new ByOther(this), otherCount, workers ?? Workers.One);

    private sealed class ByOther(CellGroups cells) : ICellSource
    {
        public int CellCount => cells.CellCount;

        public bool HasTrials => cells.Trials is not null;

        public bool HasWeights => cells.Weights is not null;

        [MethodImpl(Hot.Loop)]
        public void Count(int part, int parts, int[] sizes)
        {
            (int first, int end) = CountingSort.Bounds(CellCount, part, parts);
            foreach (int other in cells.Others.AsSpan(first..end))
            {
                sizes[other]++;
            }
        }

        [MethodImpl(Hot.Loop)]
        public void Scatter(int part, int parts, int[] next, CellGroups target)
        {
            (int first, int end) = CountingSort.Bounds(CellCount, part, parts);
            (int[] starts, int[] others, float[] values, float[]? trials, float[]? weights) = cells;
            for (int cell = first, owner = 0; cell < end; cell++)
            {
                while (starts[owner + 1] <= cell)
                {
                    owner++;
                }

                int place = next[others[cell]]++;
                target.Others[place] = owner;
                target.Values[place] = values[cell];
                target.Trials?[place] = trials![cell];
                target.Weights?[place] = weights![cell];
            }
        }
    }
}
