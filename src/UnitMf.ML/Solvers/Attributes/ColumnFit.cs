using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using static UnitMf.ML.Solvers.AttributeConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Learns one column's encoder from some of its rows.</summary>
internal static class ColumnFit
{
    /// <param name="column">The column.</param>
    /// <param name="rows">The rows to learn from.</param>
    /// <param name="curves">Whether numbers get hat functions.</param>
    public static ColumnEncoder Fit(AttributeColumn column, int[] rows, bool curves)
    {
        var bySlot = new Dictionary<int, List<float>>();
        foreach (int row in rows)
        {
            ReadOnlySpan<int> slots = column.SlotsOf(row);
            bool isZeroVector = column.Kind == AttributeKind.Vectors && column.ValuesOf(row) is [0];
            for (int entry = 0; entry < slots.Length && !isZeroVector; entry++)
            {
                ref List<float>? values = ref CollectionsMarshal.GetValueRefOrAddDefault(bySlot, slots[entry], out _);
                (values ??= []).Add(column.ValuesOf(row)[entry]);
            }
        }

        // What only one member has cannot be told from that member's own luck.
        int[] shared =
        [
            .. bySlot.Where(slot => slot.Value.Count > 1)
                .OrderByDescending(slot => slot.Value.Count).ThenBy(slot => slot.Key)
                .Take(MostTerms).Select(slot => slot.Key).Order(),
        ];
        int known = rows.Count(row => column.Entries.CellCountOf(row) > 0);
        return column.Kind switch
        {
            AttributeKind.Numbers or AttributeKind.Dates => FitNumbers(column, shared is [0] ? bySlot[0] : [], curves),
            AttributeKind.Vectors =>
                new VectorEncoder(
                    column.Name, column.Length, shared, [.. shared.Select(slot => ScaleOf(bySlot[slot], known))]),
            _ => new WordEncoder(column.Name, column.Kind, IdMap.From(shared.Select(slot => column.Words[slot]))),
        };
    }

    private static NumberEncoder FitNumbers(AttributeColumn column, List<float> values, bool curves)
    {
        values.Sort();
        var levels = new List<(float Value, float Rank)>();
        for (int first = 0, end; first < values.Count; first = end)
        {
            end = values.FindIndex(first, value => value > values[first]) is >= 0 and int next ? next : values.Count;

            // A level is kept if it is the first or last, or starts in another quantile than it ends.
            if (first == 0 || (long)first * Quantiles / values.Count < (long)end * Quantiles / values.Count)
            {
                levels.Add((values[first], (first + end) / (2f * values.Count)));
            }
        }

        // With few levels each has a hat of its own, so numbers that are really codes are read right too.
        float[] ranks = [.. levels.Select(level => level.Rank)];
        float[] knots = ranks.Length < 3 || !curves ? []
            : ranks.Length <= 2 * Hats ? ranks
            : [.. Enumerable.Range(0, Hats).Select(hat => float.Lerp(ranks[0], ranks[^1], hat / (Hats - 1f)))];
        return new NumberEncoder(column.Name, column.Kind, [.. levels.Select(level => level.Value)], ranks, knots);
    }

    /// <summary>A dense slot gets a deviation of 1. A sparse one gets values near 1, as a word has.</summary>
    private static CovariateScale ScaleOf(List<float> nonZero, int rowCount)
    {
        var summary = ColumnSummary.Empty;
        IEnumerable<float> values =
            nonZero.Where(float.IsFinite).Concat(Enumerable.Repeat(0f, rowCount - nonZero.Count));
        foreach (float value in values)
        {
            summary.Add(value);
        }

        if (!(summary.Most > summary.Least))
        {
            return default;
        }

        // Squares are summed around the mean, which may dwarf the deviation.
        double mean = summary.Mean;
        double size = 2 * nonZero.Count > rowCount
            ? Math.Sqrt(values.Average(value => (value - mean) * (value - mean)))
            : Math.Sqrt(summary.Squares / nonZero.Count);
        return new CovariateScale((float)mean, (float)Math.Min(1 / size, 1e30), summary.Least, summary.Most);
    }
}
