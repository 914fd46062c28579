using System.Globalization;

namespace UnitMf.ML;

/// <summary>Who works where, and who and what is left over.</summary>
public sealed class AssignmentPlan
{
    internal AssignmentPlan(
        IReadOnlyList<Placement> placements,
        IReadOnlyList<string> unplacedUsers,
        IReadOnlyDictionary<string, int> openPlaces) =>
        (Placements, UnplacedUsers, OpenPlaces) = (placements, unplacedUsers, openPlaces);

    /// <summary>The placements: item by item in the order of the places, each from its highest score.</summary>
    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>The sum of the placements' scores, whatever was planned on.</summary>
    public double TotalScore => Placements.Sum(placement => (double)placement.Score);

    /// <summary>The available users who got no item.</summary>
    public IReadOnlyList<string> UnplacedUsers { get; }

    /// <summary>The items that are not full, each with the number of its places that stay open.</summary>
    public IReadOnlyDictionary<string, int> OpenPlaces { get; }

    /// <summary>The plan as lines of English, for people to read. The wording may change.</summary>
    public override string ToString() => string.Join('\n', [
        .. Placements,
        string.Create(
            CultureInfo.InvariantCulture,
            $"Total score {TotalScore:G5}. Users without a place: {UnplacedUsers.Count}. " +
            $"Open places: {OpenPlaces.Values.Sum(places => (long)places)}."),
    ]);
}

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

    /// <summary>
    /// Where the long-run rate lies, as <see cref="UnitMfModelParameters.PredictRateInterval"/> gives it; null if the
    /// model has no intervals.
    /// </summary>
    public ScoreInterval? Interval { get; internal init; }

    /// <summary>Whether it is one of the <see cref="AssignmentOptions.FixedPairs"/>.</summary>
    public bool IsFixed { get; internal init; }

    /// <summary>Whether an id is unknown, so that the score is an average and says nothing of that id.</summary>
    public bool IsFallback { get; internal init; }

    /// <summary>The placement as a line of English, for people to read. The wording may change.</summary>
    public override string ToString() =>
        $"{Item}: {User}, {Interval?.ToString() ?? Score.ToString("G3", CultureInfo.InvariantCulture)}" +
        (IsFixed ? ", fixed" : "") + (IsFallback ? ", for an unknown id" : "");
}
