using System.Globalization;

namespace UnitMf.ML;

/// <summary>One user in one item.</summary>
public sealed class Placement
{
    internal Placement(string user, string item, float score) => (User, Item, Score) = (user, item, score);

    /// <summary>The user's id.</summary>
    public string User { get; }

    /// <summary>The item's id.</summary>
    public string Item { get; }

    /// <summary>The score, as <see cref="UnitMfModelParameters.Predict"/> gives it.</summary>
    public float Score { get; }

    /// <summary>The places that it fills: 1, unless the plan is in units such as days.</summary>
    public int Units { get; internal init; }

    /// <summary>
    /// Where the long-run rate lies, as <see cref="UnitMfModelParameters.PredictRateInterval"/> gives it; null if the
    /// model has no intervals.
    /// </summary>
    public ScoreInterval? Interval { get; internal init; }

    /// <summary>Whether it is one of the <see cref="AssignmentOptions.FixedPairs"/>.</summary>
    public bool IsFixed { get; internal init; }

    /// <summary>Whether an id is unknown, so that the score is an average and says nothing of that id.</summary>
    public bool IsFallback { get; internal init; }

    /// <summary>Whether the <see cref="AssignmentOptions.PreviousPlan"/> has the user, but not in this item.</summary>
    public bool IsMove { get; internal init; }

    /// <summary>
    /// How the plan would do without it, if <see cref="AssignmentOptions.FindAlternatives"/> asked. It is null for a
    /// fixed pair, and for one without which a minimum cannot be met.
    /// </summary>
    public PlacementAlternative? Alternative { get; internal init; }

    /// <summary>The placement as a line of English, for people to read. The wording may change.</summary>
    public override string ToString() =>
        $"{Item}: {User}, {Interval?.ToString() ?? Score.ToString("G3", CultureInfo.InvariantCulture)}" +
        (Units > 1 ? string.Create(CultureInfo.InvariantCulture, $", {Units} units") : "") + (IsMove ? ", moves" : "") +
        (IsFixed ? ", fixed" : "") + (IsFallback ? ", for an unknown id" : "");
}

/// <summary>The best plan that meets all demands without one placement, or with one unit less of it.</summary>
public sealed class PlacementAlternative
{
    internal PlacementAlternative()
    {
    }

    /// <summary>How much less that plan is worth, in what was planned on, with priorities and move costs.</summary>
    public double Loss { get; internal init; }

    /// <summary>Where the user works instead in that plan; null if nowhere.</summary>
    public string? OtherItem { get; internal init; }

    /// <summary>
    /// Who is next best: the user who gets the place in the best plan that gives it to somebody else. Null if nobody
    /// can take it.
    /// </summary>
    public string? NextBestUser { get; internal init; }

    /// <summary>
    /// Whether the loss is too small for the model to tell the two plans apart: at most the item's priority
    /// times a tenth of the width of the pair's 90% rate interval, or without intervals a hundredth of its score.
    /// </summary>
    public bool IsTossUp { get; internal init; }
}
