using UnitMf.ML.Evaluation;

namespace UnitMf.ML;

/// <summary>How several methods did on the same splits of the same cells.</summary>
public sealed class UnitMfComparison
{
    internal UnitMfComparison(IReadOnlyList<MethodResult> methods, UnitMfComparisonOptions options)
    {
        Methods = methods;
        Protocol = options.Protocol;
        RankPer = options.RankPer;
        RelevanceThreshold = options.RelevanceThreshold;
        IntervalLevel = options.IntervalLevel;
    }

    /// <summary>The methods' results, in the order in which they were given, failed ones included.</summary>
    public IReadOnlyList<MethodResult> Methods { get; }

    /// <summary>The method with the lowest mean test RMSE, or null if all failed.</summary>
    public MethodResult? Best => Methods
        .Where(method => method.Error is null)
        .MinBy(method => method.Test(metrics => metrics.RootMeanSquaredError).Mean);

    /// <summary>How the cells were divided.</summary>
    public SplitProtocol Protocol { get; }

    /// <summary>The number of rows that took part.</summary>
    public int CellCount { get; internal init; }

    /// <summary>The number of users in those rows.</summary>
    public int UserCount { get; internal init; }

    /// <summary>The number of items in those rows.</summary>
    public int ItemCount { get; internal init; }

    /// <summary>The number of rows left out for a NaN label or a missing id.</summary>
    public long SkippedRowCount { get; internal init; }

    internal double MeanValue { get; init; }

    internal RankingGroup RankPer { get; }

    internal double? RelevanceThreshold { get; }

    internal double? IntervalLevel { get; }

    /// <summary>The result of the method with this name.</summary>
    /// <exception cref="KeyNotFoundException">No method has this name.</exception>
    public MethodResult this[string name] =>
        Methods.FirstOrDefault(method => method.Name == name) ?? throw new KeyNotFoundException(
            $"No method is named '{name}'. Use one of: {string.Join(", ", Methods.Select(method => method.Name))}.");

    /// <summary>The paper's tables in Markdown: errors and fit times, then test and training rankings.</summary>
    public string ToMarkdown() => ComparisonMarkdown.Write(this);

    /// <summary>Every mean and standard error at full precision as CSV, one line a method.</summary>
    public string ToCsv() => ComparisonCsv.Write(this);
}
