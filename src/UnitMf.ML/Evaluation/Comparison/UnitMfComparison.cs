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

    /// <summary>The number of rows left out for a NaN label, a missing id or, in a back-test, a missing date.</summary>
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

    /// <summary>Says whether a method beats the biases and the runner-up by more than the noise of the folds.</summary>
    /// <param name="method">One of the <see cref="Methods"/>; by default, the <see cref="Best"/>.</param>
    /// <exception cref="InvalidOperationException">
    /// There is only one split, or the method or the one named <c>Biases</c> has no result.
    /// </exception>
    public ComparisonVerdict GetVerdict(MethodResult? method = null)
    {
        method ??= Best;
        bool hasBiases = Methods.Any(each => each is { Name: BiasesModelParameters.Name, Error: null });
        return hasBiases && method is { Error: null } && Methods.Contains(method) && Protocol.SplitCount > 1
            ? new(method, this)
            : throw new InvalidOperationException(
                "A verdict needs the results of the method and of 'Biases', on two or more splits. Add that method " +
                "to the comparison, raise its number of splits, or mend what a method's Error names.");
    }

    /// <summary>The paper's tables in Markdown: errors and fit times, then test and training rankings.</summary>
    public string ToMarkdown() => ComparisonMarkdown.Write(this);

    /// <summary>Every mean and standard error at full precision as CSV, one line a method.</summary>
    public string ToCsv() => ComparisonCsv.Write(this);
}
