using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Turns one column's values into sparse terms that are about 1 in size, whatever the unit.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Kind">What it held in training.</param>
internal abstract record ColumnEncoder(string Name, AttributeKind Kind)
{
    /// <summary>The number of terms; 0 if training found nothing in the column to tell members apart.</summary>
    public abstract int Width { get; }

    /// <summary>Adds a row's terms that are not 0, numbering this column's from the given one.</summary>
    public abstract void Encode(AttributeColumn column, int row, int first, SparseRow terms);
}

/// <summary>The entries of a sparse row, or of several end to end, while they are collected.</summary>
internal sealed class SparseRow
{
    public List<int> Slots { get; } = [];

    public List<float> Values { get; } = [];

    public void Add(int slot, double value)
    {
        Slots.Add(slot);
        Values.Add((float)value);
    }

    /// <summary>
    /// Ends one vector, whose items that are not 0 have been added. A blank has no entries, so a vector that is all NaN
    /// loses them, and one that is all 0 gets one.
    /// </summary>
    public void EndVector(int length)
    {
        if (Values.Count == length && Values.TrueForAll(float.IsNaN))
        {
            Clear();
        }
        else if (Values.Count == 0)
        {
            Add(0, 0);
        }
    }

    /// <summary>Adds another row's entries after these.</summary>
    public void Append(SparseRow row)
    {
        Slots.AddRange(row.Slots);
        Values.AddRange(row.Values);
    }

    /// <summary>Cuts the entries into rows that start at the given places.</summary>
    public CellGroups ToGroups(int[] starts) => new(starts, [.. Slots], [.. Values], Trials: null, Weights: null);

    public void Clear()
    {
        Slots.Clear();
        Values.Clear();
    }
}

/// <summary>
/// A number or a date goes by its rank, so that neither its scale nor its outliers matter. The terms are a mark for a
/// blank, the rank's normal score, and hat functions of the rank, from which any curve can be made.
/// </summary>
/// <param name="Name">The column's name.</param>
/// <param name="Kind">What it held in training.</param>
/// <param name="Values">Quantiles of the training values, rising.</param>
/// <param name="Ranks">The share of the training values below each, with ties counted half.</param>
/// <param name="Knots">The ranks at which the hats peak, rising.</param>
internal sealed record NumberEncoder(string Name, AttributeKind Kind, float[] Values, float[] Ranks, float[] Knots)
    : ColumnEncoder(Name, Kind)
{
    /// <summary>Gives the hats together about half the deviation of the normal score.</summary>
    private const double HatHeight = 0.7;

    public override int Width => Values.Length == 0 ? 0 : 2 + Knots.Length;

    public override void Encode(AttributeColumn column, int row, int first, SparseRow terms)
    {
        if (Width == 0)
        {
            return;
        }

        if (column.ValuesOf(row) is not [float value])
        {
            terms.Add(first, 1);
            return;
        }

        (int below, int above, double share) = Locate(Values, value);
        double rank = double.Lerp(Ranks[below], Ranks[above], share);
        terms.Add(first + 1, Gaussian.Quantile(rank));
        if (Knots.Length > 0)
        {
            (below, above, share) = Locate(Knots, (float)rank);
            terms.Add(first + 2 + below, HatHeight * (1 - share));
            terms.Add(first + 2 + above, HatHeight * share);
        }
    }

    /// <summary>The points on either side of a value, and how far it lies between them. The ends hold it in.</summary>
    private static (int Below, int Above, double Share) Locate(float[] points, float value)
    {
        int found = Array.BinarySearch(points, value);
        int above = Math.Min(found < 0 ? ~found : found, points.Length - 1), below = Math.Max(above - 1, 0);
        double gap = (double)points[above] - points[below];
        return (below, above, gap > 0 ? Math.Clamp(((double)value - points[below]) / gap, 0, 1) : 0);
    }
}

/// <summary>A boolean, a category or some tags: an indicator for each known word, over √(the row's words).</summary>
internal sealed record WordEncoder(string Name, AttributeKind Kind, IdMap Words) : ColumnEncoder(Name, Kind)
{
    public override int Width => Words.Count;

    public override void Encode(AttributeColumn column, int row, int first, SparseRow terms)
    {
        ReadOnlySpan<int> slots = column.SlotsOf(row);
        foreach (int slot in slots)
        {
            if (Words.IndexOf(column.Words.GetSpan(slot)) is not IdMap.Unknown and int word)
            {
                terms.Add(first + word, 1 / Math.Sqrt(slots.Length));
            }
        }
    }
}

/// <summary>
/// A vector: each slot in use, standardised. NaN stands for the slot's mean, and a blank for all means.
/// </summary>
/// <param name="Name">The column's name.</param>
/// <param name="Length">The vectors' length in training; 0 if it varied.</param>
/// <param name="Slots">The slots in use, rising.</param>
/// <param name="Scales">Their scales.</param>
internal sealed record VectorEncoder(string Name, int Length, int[] Slots, CovariateScale[] Scales)
    : ColumnEncoder(Name, AttributeKind.Vectors)
{
    public override int Width => Slots.Length;

    public override void Encode(AttributeColumn column, int row, int first, SparseRow terms)
    {
        ReadOnlySpan<int> slots = column.SlotsOf(row);
        ReadOnlySpan<float> values = column.ValuesOf(row);
        for (int term = 0; slots.IsEmpty && term < Scales.Length; term++)
        {
            terms.Add(first + term, -Scales[term].Apply(0));
        }

        for (int entry = 0; entry < slots.Length; entry++)
        {
            if (Array.BinarySearch(Slots, slots[entry]) is >= 0 and int term)
            {
                // Measured from 0, so that a sparse vector stays sparse.
                CovariateScale scale = Scales[term];
                terms.Add(first + term, (float.IsNaN(values[entry]) ? 0 : scale.Apply(values[entry])) - scale.Apply(0));
            }
        }
    }
}
