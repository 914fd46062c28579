using System.Globalization;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Report;

/// <summary>A plan with what it was made from, and what there is to say of it in plain words.</summary>
internal sealed record PlanStory(
    UnitMfModelParameters Model, PlacesFile Places, AssignmentOptions Options, AssignmentPlan Plan)
{
    private readonly ILookup<string, string> _before = ByUser(Options.PreviousPlan);
    private readonly ILookup<string, string> _forbidden = ByUser(Options.ForbiddenPairs);
    private readonly ILookup<string, string> _now = ByUser(Plan.Placements.Select(each => (each.User, each.Item)));
    private readonly ILookup<string, Placement> _byItem = Plan.Placements.ToLookup(each => each.Item);

    public long Filled => Plan.Placements.Sum(each => (long)each.Units);

    public long Open => Plan.OpenPlaces.Values.Sum(open => (long)open);

    /// <summary>The users who have a place.</summary>
    public int People => _now.Count;

    /// <summary>Those of them who were in the previous plan.</summary>
    public int Returning => _now.Count(user => _before.Contains(user.Key));

    /// <summary>Those of them who have an item that they did not have then.</summary>
    public int Movers => Plan.Placements.Where(each => each.IsMove).DistinctBy(each => each.User).Count();

    /// <summary>The items that have places, and nobody in them.</summary>
    public string[] EmptyItems =>
        [.. Plan.OpenPlaces.Where(item => item.Value == Places.Places[item.Key]).Select(item => item.Key)];

    /// <summary>The items that take no more users who have never worked there.</summary>
    private HashSet<string> ItemsAtCap =>
        field ??= [.. Places.Places.Keys.Where(item => CapOf(item) is int cap && UntriedIn(item) == cap)];

    /// <summary>A rate as a percentage, with as many digits as keep it apart from 0% and 100%.</summary>
    public static string Percent(double rate) => $"{Points(rate)}%";

    /// <summary>"3 places", or in a part-time plan "1 day".</summary>
    public string Count(long places) => Words.Count(places, Places.Unit?.TrimEnd('s') ?? "place");

    public IEnumerable<Placement> PlacementsIn(string item) => _byItem[item];

    /// <summary>The most places of an item for users who have never worked there; null for any number.</summary>
    public int? CapOf(string item) => Places.UntriedCaps.TryGetValue(item, out int own) ? own : Options.UntriedPerItem;

    /// <summary>The items that a user had in the previous plan.</summary>
    public string[] ItemsBefore(string user) => [.. _before[user].Distinct()];

    public string DescribeMove(Placement placed) => ItemsBefore(placed.User) switch
    {
        [] => "New to the plan",
        _ when !placed.IsMove => "Stays",
        var items => $"Moves from {string.Join(", ", items)}",
    };

    public string DescribeRecord(Placement placed) =>
        Model.GetRecord(placed.User, placed.Item) is { } record ? $"{record} ({Percent(record.Rate)})"
        : !Model.HasSeenPairs ? "Not known"
        : Model.WasTried(placed.User, placed.Item) ? "Has worked here"
        : _before[placed.User].Contains(placed.Item) ? "No results yet"
        : "Never worked here";

    /// <summary>Who else could take the place, how well they would do, and where the plan has them now.</summary>
    public (string User, string Detail)? DescribeNextBest(Placement placed)
    {
        if (placed.Alternative?.NextBestUser is not { } user)
        {
            return null;
        }

        string now = _now.Contains(user) ? $"is planned for {string.Join(", ", _now[user])}" : "has no place";
        return (user, $"{Percent(Model.Predict(user, placed.Item))} here; {now}");
    }

    /// <summary>Why this item suits the user, and how much the choice matters.</summary>
    public string Explain(Placement placed)
    {
        // Of a toss-up it would mislead to say why the plan chose as it did.
        string fit = placed.IsFallback ? DescribeFallback(placed)
            : placed.Alternative?.IsTossUp == true ? ""
            : DescribeFit(placed);
        string stakes = placed.Alternative switch
        {
            null => "Without them here, a minimum could not be met.",
            { IsTossUp: true, OtherItem: null } => "The plan is about as good without them here.",
            { IsTossUp: true, OtherItem: var other } => $"The plan is about as good with them in {other}.",
            { Loss: var loss } => $"Any other choice loses at least {Points(loss)} percentage points.",
        };
        return placed.IsFixed ? "Fixed in advance." : $"{fit} {stakes}".TrimStart();
    }

    /// <summary>The same without the sign: percentage points.</summary>
    public static string Points(double rate)
    {
        double points = 100 * rate, gap = Math.Abs(points < 50 ? points / 10 : 100 - points);
        int decimals = gap > 0 ? (int)Math.Clamp(Math.Ceiling(-Math.Log10(gap)), 0, points < 50 ? 8 : 1) : 0;
        return points.ToString($"0.{new string('#', decimals)}", CultureInfo.InvariantCulture);
    }

    private static ILookup<string, string> ByUser(IEnumerable<(string User, string Item)>? pairs) =>
        (pairs ?? []).ToLookup(pair => pair.User, pair => pair.Item);

    private string DescribeFallback(Placement placed) => Model.ContainsUser(placed.User)
        ? "Nobody has results here yet, so the rate is their usual one."
        : "They have no results yet, so the rate is that of an average person.";

    private string DescribeFit(Placement placed)
    {
        var others = new RecommendationOptions
        {
            Candidates = Places.Places.Where(item => item.Value > 0).Select(item => item.Key),
            Exclusions = _forbidden[placed.User].Concat(_now[placed.User]),
        };
        if (Model.RecommendItems(placed.User, 1, others) is not [(string item, float score)]
            || score <= placed.Score || Percent(score) == Percent(placed.Score))
        {
            return _now[placed.User].Count() > 1 ? "It is among their best fits." : "It is their best fit.";
        }

        bool wouldMove = _before[placed.User].Contains(placed.Item) && !_before[placed.User].Contains(item);
        string obstacle = wouldMove && score - placed.Score <= Options.MoveCost ? "that is not worth a move"
            : ItemsAtCap.Contains(item) && IsUntried(placed.User, item) ? "it takes no more people who are new to it"
            : Options.PlanOn == ScoreBasis.Score || !Plan.OpenPlaces.ContainsKey(item) ? "they are needed more here"
            : Options.PlanOn == ScoreBasis.LowerBound ? "the plan goes by what is safe"
            : "the plan also tries things out";
        return $"Their rate would be higher in {item} ({Percent(score)}), but {obstacle}.";
    }

    private bool IsUntried(string user, string item) =>
        Model.HasSeenPairs && !Model.WasTried(user, item) && !_before[user].Contains(item);

    private long UntriedIn(string item) =>
        PlacementsIn(item).Where(each => IsUntried(each.User, item)).Sum(each => (long)each.Units);
}
