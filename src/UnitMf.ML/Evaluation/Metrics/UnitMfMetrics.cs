using System.Collections.Immutable;
using UnitMf.ML.Evaluation;

namespace UnitMf.ML;

/// <summary>How well scores match true values: their errors, their intervals, and how they rank.</summary>
/// <remarks>
/// Ranking figures are keyed by N. Each is a mean over the groups (items, or users) that have more than N cells, and
/// is NaN where there is no such group. Where values or scores tie, a figure is its exact mean over every way of
/// breaking the ties, so the order of the rows does not matter.
/// </remarks>
public sealed class UnitMfMetrics
{
    internal UnitMfMetrics(IReadOnlyList<RankingSummary> rankings, bool includeNdcg)
    {
        IReadOnlyList<RankingSummary> graded = includeNdcg ? rankings : [];
        PrecisionAt = ByCutoff(rankings, at => at.Scored.Precision);
        RecallAt = ByCutoff(rankings, at => at.Scored.Recall);
        NdcgAt = ByCutoff(graded, at => at.Scored.Ndcg);
        RandomPrecisionAt = ByCutoff(rankings, at => at.Random.Precision);
        RandomRecallAt = ByCutoff(rankings, at => at.Random.Recall);
        RandomNdcgAt = ByCutoff(graded, at => at.Random.Ndcg);
        RankedGroupCountAt = ByCutoff(rankings, at => at.RankedGroups);
        SkippedGroupCountAt = ByCutoff(rankings, at => at.SkippedGroups);
    }

    /// <summary>The root of the mean squared difference between score and value (RMSE).</summary>
    public double RootMeanSquaredError { get; internal init; }

    /// <summary>The mean absolute difference between score and value (MAE).</summary>
    public double MeanAbsoluteError { get; internal init; }

    /// <summary>The mean of score less value: above 0 if the scores are too high on the whole.</summary>
    public double MeanError { get; internal init; }

    /// <summary>RMSE with each cell counted once for each of its trials. With no trials column, plain RMSE.</summary>
    public double TrialWeightedRootMeanSquaredError { get; internal init; }

    /// <summary>The share of values within their bounds, ends included. NaN if the data has no bounds.</summary>
    public double IntervalCoverage { get; internal init; }

    /// <summary>The mean distance between the bounds. NaN if the data has none.</summary>
    public double MeanIntervalWidth { get; internal init; }

    /// <summary>
    /// The mean of the width plus 2 / (1 − level) times any miss; lower is better. NaN if the data has no bounds, or
    /// <see cref="UnitMfMetricOptions.IntervalLevel"/> is not set.
    /// </summary>
    public double IntervalScore { get; internal init; }

    /// <summary>The number of cells that the errors are measured on.</summary>
    public long CellCount { get; internal init; }

    /// <summary>The number of rows left out because their label is NaN.</summary>
    public long NaNLabelCount { get; internal init; }

    /// <summary>The number of cells whose score was NaN, whether they were left out or given another score.</summary>
    public long NaNScoreCount { get; internal init; }

    /// <summary>The number of scores below 0 or above 1. They are measured as they are, not clipped.</summary>
    public long OutOfRangeScoreCount { get; internal init; }

    /// <summary>The share of a group's N best-scored cells that are relevant.</summary>
    public IReadOnlyDictionary<int, double> PrecisionAt { get; }

    /// <summary>
    /// The number of relevant cells among a group's N best-scored, over the group's number of cells. With a
    /// <see cref="UnitMfMetricOptions.RelevanceThreshold"/>, over its number of relevant cells, among groups with any.
    /// </summary>
    public IReadOnlyDictionary<int, double> RecallAt { get; }

    /// <summary>
    /// Normalised discounted cumulative gain, among groups with any gain. A cell's gain is its value, or 0 or 1 with a
    /// <see cref="UnitMfMetricOptions.RelevanceThreshold"/>. Empty unless
    /// <see cref="UnitMfMetricOptions.IncludeNdcg"/> is set.
    /// </summary>
    public IReadOnlyDictionary<int, double> NdcgAt { get; }

    /// <summary>The expected <see cref="PrecisionAt"/> of random scores on the same cells.</summary>
    public IReadOnlyDictionary<int, double> RandomPrecisionAt { get; }

    /// <summary>The expected <see cref="RecallAt"/> of random scores on the same cells.</summary>
    public IReadOnlyDictionary<int, double> RandomRecallAt { get; }

    /// <summary>The expected <see cref="NdcgAt"/> of random scores on the same cells.</summary>
    public IReadOnlyDictionary<int, double> RandomNdcgAt { get; }

    /// <summary>The number of groups with more than N cells.</summary>
    public IReadOnlyDictionary<int, int> RankedGroupCountAt { get; }

    /// <summary>The number of groups left out for having at most N cells, all of which are in any top N.</summary>
    public IReadOnlyDictionary<int, int> SkippedGroupCountAt { get; }

    private static ImmutableSortedDictionary<int, T> ByCutoff<T>(
        IEnumerable<RankingSummary> rankings, Func<RankingSummary, T> figure) =>
        rankings.ToImmutableSortedDictionary(at => at.Cutoff, figure);
}
