using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What is known of some members apart from their own values, and what their prior means are linear in: who is seen
/// where is rarely random.
/// </summary>
/// <param name="First">The number of the first member among all users, or all items.</param>
/// <param name="Table">For each member: 1, the four of <see cref="Groups"/>, its pattern and its attributes.</param>
/// <param name="CellCounts">Each member's cells.</param>
/// <param name="Levels">Each member's <see cref="MemberTotals.LevelOf"/>.</param>
/// <param name="LacksAttributes">Null if the side has no attributes.</param>
internal sealed record Covariates(int First, RowTable Table, int[] CellCounts, float[] Levels, bool[]? LacksAttributes)
{
    public const int PatternStart = 5;

    private const int LogCells = 1, LogTrials = 4;

    /// <summary>Starts the name of each group that comes from attributes.</summary>
    private const string AttributePrefix = "attribute ";

    /// <summary>The groups that follow the intercept.</summary>
    public static CovariateGroup[] Groups(int patternWidth, AttributeEncoder? attributes) =>
    [
        new("log cells", 1),
        new("log cells of those met", 1),
        new("level of those met", 1),
        new("log trials", 1),
        .. Patterns.Groups(patternWidth),
        .. from each in attributes?.Groups ?? []
           where each.Centre.Length > 0
           select new CovariateGroup(AttributePrefix + each.Name, each.Centre.Length),
    ];

    public static bool IsAttribute(CovariateGroup group) =>
        group.Name.StartsWith(AttributePrefix, StringComparison.Ordinal);

    /// <summary>Members with an intercept alone.</summary>
    public static Covariates None(int count) =>
        new(First: 0, RowTable.Of(count, 1, (_, _) => 1), new int[count], new float[count], LacksAttributes: null);

    /// <summary>The covariates of members, with those from cells not yet standardised.</summary>
    /// <param name="first">The number of the first member.</param>
    /// <param name="totals">The members' own cells.</param>
    /// <param name="met">Their <see cref="Profiles.SumOver"/>.</param>
    /// <param name="mean">The overall rate.</param>
    /// <param name="attributes">Their attributes, if the side has any.</param>
    /// <param name="workers">The threads.</param>
    public static Covariates Of(
        int first, MemberTotals totals, RowTable met, float mean, IMemberFeatures? attributes, Workers workers)
    {
        int count = met.Count, attributeStart = PatternStart + met.Width - Profiles.VectorStart;
        var result = new Covariates(
            first,
            new RowTable(count, attributeStart + (attributes?.Width ?? 0)),
            totals.Counts,
            new float[count],
            attributes is null ? null : new bool[count]);
        MemberBlocks.ForEach(new Block(0, count), workers, [MethodImpl(Hot.Loop)] (block) =>
        {
            for (int member = block.First; member < block.End; member++)
            {
                Span<float> row = result.Table[member];
                Write(row, met[member], totals.Counts[member], totals.Trials?[member]);
                result.Levels[member] = totals.LevelOf(member, mean);
                result.LacksAttributes?[member] = !attributes!.Describes(member);
                if (result.LacksAttributes?[member] == false)
                {
                    attributes!.Encode(member, row[attributeStart..]);
                }
            }
        });
        return result;
    }

    /// <summary>Writes the intercept and one member's covariates from cells, not yet standardised.</summary>
    /// <param name="row">Takes them.</param>
    /// <param name="sums">The sum of the profiles that the member meets.</param>
    /// <param name="cells">Its cells.</param>
    /// <param name="trials">The sum of their trials, if they have any.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(Span<float> row, ReadOnlySpan<float> sums, float cells, double? trials)
    {
        row[0] = 1;
        row[LogCells] = MathF.Log(cells);
        row[2] = sums[Profiles.LogCells] / cells;
        row[3] = (sums[Profiles.Level] - sums[Profiles.Share]) / cells;
        row[LogTrials] = trials is double all ? (float)Math.Log(all / cells) : 0;
        Patterns.FromSum(sums[Profiles.VectorStart..], cells, row[PatternStart..]);
    }

    /// <summary>Standardises one member's covariates that come from cells, in place.</summary>
    /// <remarks>
    /// Those that describe its partners keep only the share that is not the partner in the cell to be explained, which
    /// is (cells − 1) / cells on average. Otherwise their slopes would stand in for that partner's own parameters: that
    /// fits the training cells of a sparse matrix, and misleads on every other pair.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StandardiseOne(Span<float> row, CovariateScale[] scales, int cells)
    {
        float ofOthers = 1 - (1f / cells);
        for (int column = 1; column <= scales.Length; column++)
        {
            row[column] = scales[column - 1].Apply(row[column]) * (column is LogCells or LogTrials ? 1 : ofOthers);
        }
    }

    /// <summary>Scales that centre each covariate from cells, and give each group a variance of 1 in all.</summary>
    public static CovariateScale[] ScalesFrom(ColumnSummary[] columns)
    {
        var scales = new List<CovariateScale>();
        foreach (CovariateGroup group in Groups(columns.Length - (PatternStart - 1), attributes: null))
        {
            ColumnSummary[] own = columns[scales.Count..(scales.Count + group.Width)];
            float factor = (float)(1 / Math.Sqrt(own.Sum(column => column.Variance) + NoiseConstants.LeastDispersion));
            scales.AddRange(
                own.Select(column => new CovariateScale((float)column.Mean, factor, column.Least, column.Most)));
        }

        return [.. scales];
    }

    /// <summary>A copy with only some of the members.</summary>
    public Covariates Take(int[] members)
    {
        var table = new RowTable(members.Length, Table.Width);
        foreach ((int row, int member) in members.Index())
        {
            Table[member].CopyTo(table[row]);
        }

        return new(First, table, Of(CellCounts), Of(Levels), LacksAttributes is null ? null : Of(LacksAttributes));

        T[] Of<T>(T[] all) => Array.ConvertAll(members, member => all[member]);
    }

    /// <summary>Summarises the covariates that come from cells.</summary>
    [MethodImpl(Hot.Loop)]
    public ColumnSummary[] Summarise(int patternWidth)
    {
        var columns = new ColumnSummary[PatternStart - 1 + patternWidth];
        Array.Fill(columns, ColumnSummary.Empty);
        for (int member = 0; member < Table.Count; member++)
        {
            ReadOnlySpan<float> row = Table[member][1..];
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Add(row[column]);
            }
        }

        return columns;
    }

    /// <summary>Standardises the covariates that come from cells, in place.</summary>
    public Covariates Standardise(CovariateScale[] scales, Workers workers)
    {
        MemberBlocks.ForEach(new Block(0, Table.Count), workers, [MethodImpl(Hot.Loop)] (block) =>
        {
            for (int member = block.First; member < block.End; member++)
            {
                StandardiseOne(Table[member], scales, CellCounts[member]);
            }
        });
        return this;
    }
}

/// <summary>One covariate over some members. The sums are doubles: floats lose a variance over millions.</summary>
internal record struct ColumnSummary(long Count, double Sum, double Squares, float Least, float Most)
{
    public static ColumnSummary Empty => new(0, 0, 0, float.MaxValue, float.MinValue);

    public readonly double Mean => Sum / Count;

    public readonly double Variance => Math.Max(0, (Squares / Count) - (Mean * Mean));

    public static ColumnSummary operator +(ColumnSummary left, ColumnSummary right) => new(
        left.Count + right.Count,
        left.Sum + right.Sum,
        left.Squares + right.Squares,
        Math.Min(left.Least, right.Least),
        Math.Max(left.Most, right.Most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float value)
    {
        (Count, Sum, Squares) = (Count + 1, Sum + value, Squares + ((double)value * value));
        (Least, Most) = (float.MinNative(Least, value), float.MaxNative(Most, value));
    }
}
