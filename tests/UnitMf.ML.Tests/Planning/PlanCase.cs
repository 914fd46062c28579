using UnitMf.ML.Models;
using UnitMf.ML.Tests.Answers;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Planning;

/// <summary>Demands on a plan, and what they mean in terms of the model's other public answers.</summary>
internal sealed class PlanCase
{
    private const double Level = 0.97;

    private static readonly Lazy<UnitMfModelParameters> s_fitted = new(() => Fitting.Fit(
        Fitting.Smf, Synthetic.Plant(Fitting.Smf, 40, 12, density: 0.3, trials: [2, 50]).Train, Fitting.UseTrials));

    private readonly HashSet<(string User, string Item)> _previous;
    private readonly HashSet<string> _placedBefore;

    /// <summary>Draws demands that have an unknown id on each side, and use each option now and then.</summary>
    /// <param name="model">The model.</param>
    /// <param name="random">The source of all choices.</param>
    /// <param name="size">The most users and items, and the most places in one.</param>
    /// <param name="isPlain">Whether to keep to limits, fixed and forbidden pairs, and bounds.</param>
    public PlanCase(UnitMfModelParameters model, Random random, (int Users, int Items, int Places) size, bool isPlain)
    {
        bool Uses() => !isPlain && random.Next(3) > 0;
        string[] Some(IReadOnlyList<string> ids, int count) =>
            [.. ids.Append("?").OrderBy(_ => random.Next()).Take(count - random.Next(count > 3 ? 3 : 2))];
        Dictionary<string, T> Rule<T>(IEnumerable<string> ids, Func<string, T> value) =>
            ids.Where(_ => random.Next(2) == 0).ToDictionary(id => id, value);

        (Model, Users) = (model, Some(model.Users, size.Users));
        Places = Some(model.Items, size.Items).ToDictionary(item => item, _ => random.Next(size.Places + 1));
        string[] before = [.. Places.Keys, "closed"];
        _previous = Uses()
            ? [.. Users.Append("left").SelectMany(user => random.GetItems(before, random.Next(3)), (u, i) => (u, i))]
            : [];
        _placedBefore = [.. _previous.Select(pair => pair.User)];

        // Costs and priorities are sums of powers of two, so that ties stay exact.
        (bool isPartTime, bool isCapped, int usual) = (!isPlain && random.Next(2) == 0, Uses(), random.Next(1, 3));
        Dictionary<string, int> limits = Rule(Users, _ => random.Next(4));
        List<(string User, string Item)> required = [], forbidden = [];
        Options = new()
        {
            Users = [.. Users, Users[0]],
            ItemsPerUser = isPartTime ? 1 : usual,
            ItemsByUser = isPartTime ? null : limits,
            UnitsPerUser = isPartTime ? usual : null,
            UnitsByUser = isPartTime ? limits : null,
            FixedPairs = required,
            ForbiddenPairs = forbidden,
            MinimumByItem = Uses() ? Rule(Places.Keys, item => random.Next(Places[item] + 1)) : null,
            PriorityByItem = Uses() ? Rule(Places.Keys, _ => random.Next(7) / 2.0) : null,
            UntriedPerItem = isCapped && random.Next(2) == 0 ? random.Next(size.Places) : null,
            UntriedByItem = isCapped ? Rule(Places.Keys, item => random.Next(Places[item] + 1)) : null,
            PreviousPlan = _previous,
            MoveCost = Math.ScaleB(random.Next(5), Math.ILogB(Math.Max(Math.Abs(model.OverallRate), 1e-21)) - 1),
            PlanOn = model.HasIntervals ? (ScoreBasis)random.Next(isPlain ? 3 : 4) : ScoreBasis.Score,
            Seed = random.Next(),
            IntervalLevel = Level,
            FindAlternatives = Uses(),
        };
        foreach ((string user, string item) in Users.SelectMany(_ => Places.Keys, (user, item) => (user, item)))
        {
            bool fix = random.Next(8 * size.Items) < 3 && IsWithinLimits([.. required, (user, item)]);
            (fix ? required : random.Next(6) == 0 ? forbidden : []).Add((user, item));
        }

        Pairs = [.. Users.SelectMany(_ => Places.Keys, (user, item) => (user, item)).Except(forbidden)];
        Worths = WorthsOf(Pairs);
    }

    public static UnitMfModelParameters Fitted => s_fitted.Value;

    public UnitMfModelParameters Model { get; }

    public string[] Users { get; }

    public Dictionary<string, int> Places { get; }

    public AssignmentOptions Options { get; }

    /// <summary>The pairs that are not forbidden.</summary>
    public (string User, string Item)[] Pairs { get; }

    /// <summary>What one unit of each of those adds to a plan.</summary>
    public Dictionary<(string User, string Item), double> Worths { get; }

    public bool IsPartTime => Options.UnitsPerUser is not null;

    /// <summary>A model with any scores at all: a user's factors are their scores, and each item picks one.</summary>
    public static NmfModelParameters OfScores(int users, int items, Func<float> next)
    {
        FactorTable scores = new(items, [.. Enumerable.Range(0, users * items).Select(_ => next())], new float[users]);
        FactorTable picks = new(items, items);
        Enumerable.Range(0, items).ToList().ForEach(item => picks[item][item] = 1);
        return new(RandomModels.State(scores, picks) with { OverallRate = scores.Factors.Max() });
    }

    public AssignmentPlan Assign() => Model.Assign(Places, Options);

    public int LimitOf(string user) => (Options.UnitsByUser ?? Options.ItemsByUser!)
        .GetValueOrDefault(user, Options.UnitsPerUser ?? Options.ItemsPerUser);

    public int MinimumOf(string item) => Options.MinimumByItem?.GetValueOrDefault(item) ?? 0;

    public int CapOf(string item) =>
        Options.UntriedByItem?.TryGetValue(item, out int cap) == true ? cap : Options.UntriedPerItem ?? int.MaxValue;

    public bool IsUntried((string User, string Item) pair) =>
        !_previous.Contains(pair) && !Model.WasTried(pair.User, pair.Item);

    /// <summary>Whether some units, each given as its pair, keep to every upper limit.</summary>
    public bool IsWithinLimits((string User, string Item)[] units) =>
        (IsPartTime || units.Distinct().Count() == units.Length)
        && units.CountBy(pair => pair.User).All(user => user.Value <= LimitOf(user.Key))
        && units.CountBy(pair => pair.Item).All(item => item.Value <= Places[item.Key])
        && units.Where(IsUntried).CountBy(pair => pair.Item).All(item => item.Value <= CapOf(item.Key));

    /// <summary>The units that the minimums still lack.</summary>
    public int ShortfallOf((string User, string Item)[] units) =>
        Places.Keys.Sum(item => Math.Max(0, MinimumOf(item) - units.Count(pair => pair.Item == item)));

    /// <summary>Asserts that a plan meets its demands and describes itself truly, and returns its units.</summary>
    public (string User, string Item)[] Check(AssignmentPlan plan)
    {
        (string User, string Item)[] pairs = [.. plan.Placements.Select(each => (each.User, each.Item))];
        (string User, string Item)[] units =
            [.. pairs.SelectMany((pair, n) => Enumerable.Repeat(pair, plan.Placements[n].Units))];
        Assert.Distinct(pairs);
        Assert.Equal(pairs, units.Distinct());
        Assert.Empty(pairs.Except(Pairs));
        Assert.True(IsWithinLimits(units));
        Assert.Equal(0, ShortfallOf(units));
        Assert.Equal(Options.FixedPairs!.Order(), pairs.Where((_, n) => plan.Placements[n].IsFixed).Order());
        Assert.Equal(Users.Except(pairs.Select(pair => pair.User)), plan.UnplacedUsers);
        Assert.All(Places, item => Assert.Equal(
            item.Value, units.Count(pair => pair.Item == item.Key) + plan.OpenPlaces.GetValueOrDefault(item.Key)));
        Assert.Equal(units.Sum(pair => (double)Model.Predict(pair.User, pair.Item)), plan.TotalScore, 1e-9);
        Assert.All(plan.Placements, each => Assert.Equal(
            (Model.HasIntervals ? Model.PredictRateInterval(each.User, each.Item, Level) : null,
                "?" == each.User || "?" == each.Item,
                IsMove((each.User, each.Item))),
            (each.Interval, each.IsFallback, each.IsMove)));
        return units;
    }

    private bool IsMove((string User, string Item) pair) =>
        _placedBefore.Contains(pair.User) && !_previous.Contains(pair);

    /// <summary>A plan goes by the same figures as each user's ranking of its items.</summary>
    private Dictionary<(string, string), double> WorthsOf((string User, string Item)[] pairs) => (
        from row in pairs.GroupBy(pair => pair.User, pair => pair.Item)
        let options = new RecommendationOptions
        {
            Candidates = row,
            RankBy = Options.PlanOn,
            IntervalLevel = Level,
            Seed = Options.Seed,
        }
        from item in Model.RecommendItems(row.Key, Places.Count, options)
        let priority = Options.PriorityByItem?.GetValueOrDefault(item.Id, 1) ?? 1
        select ((row.Key, item.Id), (priority * item.Score) - (IsMove((row.Key, item.Id)) ? Options.MoveCost : 0)))
        .ToDictionary();
}
