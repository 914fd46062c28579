using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Some users' cells added up by pair, and what the repeats among them say of luck.</summary>
internal sealed record RecordTally(PairList Pairs, RepeatSums Repeats)
{
    /// <summary>Tallies of consecutive users, end to end.</summary>
    public static RecordTally Join(RecordTally[] parts) => new(
        PairList.Join([.. parts.Select(part => part.Pairs)]),
        parts.Aggregate(default(RepeatSums), (sum, part) => sum + part.Repeats));

    /// <summary>Adds up a matrix's cells, for a model of so many items.</summary>
    [MethodImpl(Hot.Loop)]
    public static RecordTally Of(SparseMatrix matrix, int itemCount)
    {
        // Within an item a user's repeats are neighbours, and going item by item leaves each user's pairs in order.
        CellGroups byItem = matrix.ByItem;
        int[] lengths = matrix.ByUser.CellCounts(), next = new int[lengths.Length];
        byItem.ForEachRepeat(cell => lengths[byItem.Others[cell]]--);
        int count = 0;
        for (int user = 0; user < lengths.Length; count += lengths[user++])
        {
            next[user] = count;
        }

        int[] items = new int[count], cells = count < matrix.CellCount ? new int[count] : [];
        var records = new RecordColumns(new float[count], new float[count]);
        RepeatSums repeats = default;
        for (int item = 0, first = 0; item < byItem.Count; item++)
        {
            for (int end; first < byItem.Starts[item + 1]; first = end)
            {
                int user = byItem.Others[first], entry = next[user]++;
                for (end = first + 1; end < byItem.Starts[item + 1] && byItem.Others[end] == user;)
                {
                    end++;
                }

                (_, int pairCells, records.Successes[entry], records.Trials[entry]) =
                    Sum(byItem, item, first, end, ref repeats);
                items[entry] = item;
                if (cells.Length > 0)
                {
                    cells[entry] = pairCells;
                }
            }
        }

        var pairs = new PairList(lengths, PackedIntegers.Pack(items, itemCount));
        return new(pairs with { Cells = PairList.PackCells(cells), Records = records }, repeats);
    }

    /// <summary>Adds up one pair's cells. Unequal example weights make them worth fewer trials (Kish's rule).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TriedPair Sum(CellGroups cells, int item, int first, int end, ref RepeatSums repeats)
    {
        double successes = 0, trials = 0, weighted = 0, squares = 0;
        for (int cell = first; cell < end; cell++)
        {
            // Beside a huge weight, a tiny one has been scaled to 0.
            double weight = end - first > 1 ? Math.Max(cells.Weights?[cell] ?? 1, float.Epsilon) : 1;
            double count = cells.Trials?[cell] ?? 1;
            successes += weight * TriedPair.SuccessesOf(cells.Values[cell], count);
            (trials, weighted, squares) =
                (trials + count, weighted + (weight * count), squares + (weight * weight * count));
        }

        if (end - first > 1)
        {
            double rate = successes / weighted, scatter = 0;
            for (int cell = first; cell < end; cell++)
            {
                double gap = cells.Values[cell] - rate;
                scatter += (cells.Trials?[cell] ?? 1) * gap * gap;
            }

            int more = end - first - 1;
            repeats += new RepeatSums(more, scatter, (more * rate * (1 - rate)) + (scatter / trials), end - first);
        }

        double worth = weighted / squares;
        return new TriedPair(item, Cells: 0).Add(end - first, worth * successes, worth * weighted);
    }
}

/// <summary>How far repeated cells scatter around their pairs' rates.</summary>
/// <param name="Count">The cells that repeat a pair.</param>
/// <param name="Scatter">Σ trials × (value − rate)².</param>
/// <param name="Binomial">What that sum would be on average if all trials were independent successes.</param>
/// <param name="MostCells">The most cells of one pair; 0 if none repeats.</param>
internal readonly record struct RepeatSums(long Count, double Scatter, double Binomial, int MostCells)
{
    public static RepeatSums operator +(RepeatSums left, RepeatSums right) => new(
        left.Count + right.Count,
        left.Scatter + right.Scatter,
        left.Binomial + right.Binomial,
        Math.Max(left.MostCells, right.MostCells));
}
