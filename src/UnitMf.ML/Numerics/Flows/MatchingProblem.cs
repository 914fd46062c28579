namespace UnitMf.ML.Numerics;

/// <summary>What a <see cref="Matching"/> chooses from: rows that each hand out some units, to columns.</summary>
/// <param name="Weights">For each row, the weight of one of its units in each column.</param>
/// <param name="RowLimits">The most units of each row.</param>
/// <param name="Columns">How many units each column takes. A parent comes before its children.</param>
/// <param name="AllowsRepeats">Whether a row may put several units into one column.</param>
internal sealed record MatchingProblem(long[][] Weights, int[] RowLimits, Quota[] Columns, bool AllowsRepeats = false)
{
    /// <summary>The greatest size of the weight that a chain of moves may lose, so that no sum overflows.</summary>
    public const long MostLoss = 1L << 56;

    /// <summary>The weight of a pair that is never taken.</summary>
    public const long Forbidden = long.MinValue / 2;

    private const int SampleStep = 4;

    /// <summary>
    /// The greatest size of a weight. Without minimums a chain can always be cut short, by leaving a unit out; with
    /// them it may have to pass through every column.
    /// </summary>
    public static long MostWeight(Quota[] columns) => Array.Exists(columns, column => column.Least > 0)
        ? MostLoss >> (1 + int.Log2(columns.Length))
        : MostLoss;

    /// <summary>The same problem without limits that are larger than the other side could use.</summary>
    public MatchingProblem Trim() => AllowsRepeats ? this : this with
    {
        RowLimits = Array.ConvertAll(RowLimits, limit => Math.Min(limit, Columns.Length)),
        Columns = Array.ConvertAll(
            Columns, column => column with { Most = Math.Max(column.Least, Math.Min(column.Most, RowLimits.Length)) }),
    };

    /// <summary>A share of the rows, with that share of each column; null if there are too few rows for that.</summary>
    public MatchingProblem? Sample()
    {
        if (Weights.Length <= SampleStep * SampleStep)
        {
            return null;
        }

        // Each remainder is carried on, so that the sample's limits add up to their share of the whole.
        var columns = new Quota[Columns.Length];
        long carriedMost = 0, carriedLeast = 0;
        foreach ((int index, Quota column) in Columns.Index())
        {
            (long most, carriedMost) = Math.DivRem(column.Most + carriedMost, SampleStep);
            (long least, carriedLeast) = Math.DivRem(column.Least + carriedLeast, SampleStep);
            columns[index] = column with { Most = (int)most, Least = (int)Math.Min(least, most) };
        }

        return this with { Weights = Thin(Weights), RowLimits = Thin(RowLimits), Columns = columns };

        static T[] Thin<T>(T[] rows) => [.. rows.Where((_, row) => row % SampleStep == 0)];
    }
}

/// <summary>How many units a column takes.</summary>
/// <param name="Most">Its limit.</param>
/// <param name="Least">Its minimum.</param>
/// <param name="Parent">
/// A column toward whose quota its units count too, if any. That column has no parent, and no row may enter both.
/// </param>
internal readonly record struct Quota(int Most, int Least = 0, int? Parent = null);
