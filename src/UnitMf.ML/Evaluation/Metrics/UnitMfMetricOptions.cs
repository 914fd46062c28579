namespace UnitMf.ML;

/// <summary>What evaluation and comparison share: the columns to read, and how to measure a ranking.</summary>
public abstract class UnitMfMetricOptions
{
    private protected UnitMfMetricOptions()
    {
    }

    /// <summary>The column of true values: float, double, integer or bool.</summary>
    public string LabelColumnName { get; set; } = DefaultColumns.Label;

    /// <summary>The column of user ids: text, integers or keys.</summary>
    public string UserColumnName { get; set; } = DefaultColumns.User;

    /// <summary>The column of item ids: text, integers or keys.</summary>
    public string ItemColumnName { get; set; } = DefaultColumns.Item;

    /// <summary>
    /// The column that says how many trials each value rests on, or null. It weighs
    /// <see cref="UnitMfMetrics.TrialWeightedRootMeanSquaredError"/>, and a comparison's own methods train on it.
    /// </summary>
    public string? TrialsColumnName { get; set; }

    /// <summary>
    /// The column of predicted values. Any bounds have its name, and then <c>Lower</c> or <c>Upper</c>.
    /// </summary>
    public string ScoreColumnName { get; set; } = DefaultColumns.Score;

    /// <summary>The values of N in Precision@N, Recall@N and NDCG@N. Leave it empty to measure errors alone.</summary>
    public IReadOnlyList<int> Cutoffs { get; set; } = [2, 3, 5, 10];

    /// <summary>Whether each item ranks its users (the default, as in the paper) or each user their items.</summary>
    public RankingGroup RankPer { get; set; } = RankingGroup.Item;

    /// <summary>
    /// The least value that makes a cell relevant. When null, as in the paper, a group's relevant cells are its N
    /// highest, and recall divides by all of the group's cells.
    /// </summary>
    public double? RelevanceThreshold { get; set; }

    /// <summary>Whether to measure NDCG@N too.</summary>
    public bool IncludeNdcg { get; set; }

    /// <summary>
    /// The level of the bounds, which <see cref="UnitMfMetrics.IntervalScore"/> needs. In a comparison it also makes
    /// the ready-made SMF and EMF give them.
    /// </summary>
    public double? IntervalLevel { get; set; }

    internal virtual void Validate()
    {
        if (IntervalLevel is { } level)
        {
            _ = new Models.IntervalLevel(level, nameof(IntervalLevel));
        }

        ArgumentException.ThrowIfNullOrEmpty(LabelColumnName);
        ArgumentException.ThrowIfNullOrEmpty(UserColumnName);
        ArgumentException.ThrowIfNullOrEmpty(ItemColumnName);
        ArgumentException.ThrowIfNullOrEmpty(ScoreColumnName);
        ArgumentNullException.ThrowIfNull(Cutoffs);
        foreach (int cutoff in Cutoffs)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(cutoff, 1, nameof(Cutoffs));
        }

        if (!Enum.IsDefined(RankPer))
        {
            throw new ArgumentOutOfRangeException(nameof(RankPer), RankPer, "Rank per Item or per User.");
        }

        if (RelevanceThreshold is { } threshold && !double.IsFinite(threshold))
        {
            throw new ArgumentOutOfRangeException(
                nameof(RelevanceThreshold), threshold, "Give a finite threshold, or null for the paper's definition.");
        }
    }
}

/// <summary>Which cells compete with each other in Precision@N, Recall@N and NDCG@N.</summary>
public enum RankingGroup
{
    /// <summary>Each item ranks its users, as in the paper: who should take this department's task?</summary>
    Item,

    /// <summary>Each user ranks their items: what should this viewer watch?</summary>
    User,
}

/// <summary>Options for measuring scored data.</summary>
public sealed class UnitMfEvaluationOptions : UnitMfMetricOptions
{
    /// <summary>
    /// The score to use in place of a NaN, such as the training mean. When null, cells with a NaN score are left out
    /// of every figure. Either way <see cref="UnitMfMetrics.NaNScoreCount"/> counts them.
    /// </summary>
    public double? NaNScoreReplacement { get; set; }

    internal override void Validate()
    {
        base.Validate();
        if (NaNScoreReplacement is { } replacement && !double.IsFinite(replacement))
        {
            throw new ArgumentOutOfRangeException(
                nameof(NaNScoreReplacement), replacement, "Give a finite score, or null to leave such cells out.");
        }
    }
}
