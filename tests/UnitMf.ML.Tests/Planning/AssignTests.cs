using Google.OrTools.Graph;
using UnitMf.ML.Models;
using UnitMf.ML.Tests.Answers;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Planning;

public class AssignTests
{
    private static readonly Lazy<UnitMfModelParameters> s_fitted = new(() => Fitting.Fit(
        Fitting.Smf, Synthetic.Plant(Fitting.Smf, 40, 12, density: 0.3, trials: [2, 50]).Train, Fitting.UseTrials));

    [Theory, InlineData("ties"), InlineData("signed"), InlineData("tiny"), InlineData("fitted")]
    public void Small_plans_equal_brute_force(string kind) => Assert.All(Enumerable.Range(0, 600), seed =>
    {
        var random = new Random(seed);
        UnitMfModelParameters model = kind == "fitted" ? s_fitted.Value : OfScores(5, 5, () => kind switch
        {
            "ties" => random.Next(3) / 2f,
            "signed" => random.Next(-3, 9) / 4f,
            _ => random.NextSingle() * 1e-20f,
        });
        (Dictionary<string, int> places, AssignmentOptions options) =
            Demand(model, random, users: 4, items: 4, most: 3);

        AssignmentPlan plan = model.Assign(places, options);

        (double total, int count) = BruteForce(model, places, options);
        Assert.Equal(total, Check(model, places, options, plan), tolerance: 1e-14 * Math.Abs(total));
        Assert.Equal(count, plan.Placements.Count);
    });

    [Theory]
    [InlineData(3000, 40, 150, "smf"), InlineData(3000, 40, 8, "smf"), InlineData(30, 900, 2, "smf")]
    [InlineData(300, 300, 2, "smf"), InlineData(2000, 30, 120, "alike"), InlineData(1500, 20, 200, "ties")]
    [InlineData(90, 6, 25, "smf"), InlineData(90, 6, 25, "ties"), InlineData(40, 30, 3, "ties")]
    public void Large_plans_have_the_total_of_an_independent_solver(int users, int items, int most, string kind) =>
        Assert.All(Enumerable.Range(0, users * items < 2000 ? 150 : 2), seed =>
        {
            var random = new Random(seed);
            UnitMfModelParameters model = kind switch
            {
                "smf" => RandomModels.Smf(users, items, rank: 4),
                "alike" => RandomModels.Smf(users, items, rank: 1),
                _ => OfScores(users, items, () => random.Next(5) / 4f),
            };
            (Dictionary<string, int> places, AssignmentOptions options) = Demand(model, random, users, items, most);

            double total = Check(model, places, options, model.Assign(places, options));

            Assert.Equal(MinCostFlow(model, places, options), total, tolerance: 1e-8);
        });

    [Fact]
    public void By_default_each_known_user_takes_one_item_and_the_star_is_not_given_to_all()
    {
        var scores = new Queue<float>([0.9f, 0.8f, 0.7f, 0.1f, 0.2f, 0.3f]);
        UnitMfModelParameters model = OfScores(3, 2, scores.Dequeue);

        AssignmentPlan plan = model.Assign(new Dictionary<string, int> { ["i0"] = 1, ["i1"] = 1 });

        Assert.Equal(
            "i0: u1, 0.7\ni1: u0, 0.8\nTotal score 1.5. Users without a place: 1. Open places: 0.", plan.ToString());
    }

    [Fact]
    public void Limits_may_be_huge_and_sides_empty()
    {
        UnitMfModelParameters model = s_fitted.Value;
        var places = model.Items.ToDictionary(item => item, _ => int.MaxValue);

        AssignmentPlan everything = model.Assign(places, new() { ItemsPerUser = int.MaxValue });

        Assert.Equal(model.Users.Count * model.Items.Count, everything.Placements.Count);
        Assert.Equal(places, model.Assign(places, new() { Users = [] }).OpenPlaces);
        Assert.Equal(model.Users, model.Assign(new Dictionary<string, int>()).UnplacedUsers);
    }

    [Fact]
    public void Demands_that_contradict_each_other_are_all_named() => Views.AssertRefused(
        () => RandomModels.Smf(5, 5, 2).Assign(
            new Dictionary<string, int> { ["i0"] = 1, ["i1"] = 2, ["i2"] = -1 },
            new()
            {
                Users = ["u0", "u1", "u2"],
                ItemsByUser = new Dictionary<string, int> { ["Anna"] = 2, ["u4"] = 2 },
                FixedPairs = [("u0", "i0"), ("u1", "i0"), ("u1", "i1"), ("u3", "i1"), ("u2", "i4")],
                ForbiddenPairs = [("u0", "i0"), ("u4", "i3"), ("u0", "lihgting")],
            }),
        "'u0' in 'i0' is both fixed and forbidden.",
        "'u3' in 'i1' is fixed, but that user is not available.",
        "'u2' in 'i4' is fixed, but that item is not among the places.",
        "The user 'u1' has a limit of 1, but is fixed with 'i0', 'i1'.",
        "The item 'i0' has a limit of 1, but is fixed with 'u0', 'u1'.",
        "The item 'i2' has a limit of -1",
        "the user 'Anna', which neither",
        "the item 'lihgting', which neither");

    [Fact]
    public void Null_ids_too_many_pairs_and_cancellation_stop_it()
    {
        UnitMfModelParameters model = RandomModels.Smf(16_000, 16_000, rank: 1);
        var one = new Dictionary<string, int> { ["i0"] = 1 };

        Views.AssertRefused(() => model.Assign(one, new() { Users = [null!] }), "null");
        Views.AssertRefused(() => model.Assign(one, new() { FixedPairs = [("u0", null!)] }), "null");
        Views.AssertRefused(() => model.Assign(one, new() { ItemsPerUser = -1 }), "ItemsPerUser");
        Views.AssertRefused(() => model.Assign(model.Items.ToDictionary(item => item, _ => 1)), "plan in parts");
        Assert.Throws<OperationCanceledException>(() => model.Assign(one, new() { CancellationToken = new(true) }));
    }

    /// <summary>A model with any scores at all: a user's factors are their scores, and each item picks one.</summary>
    private static NmfModelParameters OfScores(int users, int items, Func<float> next)
    {
        FactorTable scores = new(items, [.. Enumerable.Range(0, users * items).Select(_ => next())], new float[users]);
        FactorTable picks = new(items, items);
        Enumerable.Range(0, items).ToList().ForEach(item => picks[item][item] = 1);
        return new(RandomModels.State(scores, picks) with { OverallRate = scores.Factors[0] });
    }

    /// <summary>Random demands that use every option, and an unknown id on each side.</summary>
    private static (Dictionary<string, int>, AssignmentOptions) Demand(
        UnitMfModelParameters model, Random random, int users, int items, int most)
    {
        string[] Some(IReadOnlyList<string> ids, int count) =>
            [.. ids.Append("?").OrderBy(_ => random.Next()).Take(count - random.Next(3))];
        string[] available = Some(model.Users, users);
        var places = Some(model.Items, items).ToDictionary(item => item, _ => random.Next(most + 1));
        var limits = available.Where(_ => random.Next(4) == 0).ToDictionary(user => user, _ => random.Next(4));
        int usual = random.Next(1, 3);
        List<(string User, string Item)> required = [], forbidden = [];
        foreach ((string user, string item) in available.SelectMany(_ => places.Keys, (user, item) => (user, item)))
        {
            bool fix = random.Next(8 * items) < 3
                && required.Count(pair => pair.User == user) < limits.GetValueOrDefault(user, usual)
                && required.Count(pair => pair.Item == item) < places[item];
            (fix ? required : random.Next(6) == 0 ? forbidden : []).Add((user, item));
        }

        return (places, new()
        {
            Users = [.. available, available[0]],
            ItemsPerUser = usual,
            ItemsByUser = limits,
            FixedPairs = required,
            ForbiddenPairs = forbidden,
            PlanOn = model.HasIntervals ? (ScoreBasis)random.Next(3) : ScoreBasis.Score,
            IntervalLevel = 0.97,
        });
    }

    private static int LimitOf(AssignmentOptions options, string user) =>
        options.ItemsByUser!.GetValueOrDefault(user, options.ItemsPerUser);

    private static double Worth(
        UnitMfModelParameters model, AssignmentOptions options, (string User, string Item) pair) =>
        options.PlanOn switch
        {
            ScoreBasis.Score => model.Predict(pair.User, pair.Item),
            ScoreBasis.LowerBound => model.PredictRateInterval(pair.User, pair.Item, 0.97).Lower,
            _ => model.PredictRateInterval(pair.User, pair.Item, 0.97).Upper,
        };

    private static (string User, string Item)[] FreePairs(Dictionary<string, int> places, AssignmentOptions options) =>
    [
        .. options.Users!.SelectMany(_ => places.Keys, (user, item) => (user, item))
            .Except(options.FixedPairs!.Concat(options.ForbiddenPairs!)),
    ];

    /// <summary>Asserts that a plan meets its demands and describes itself truly, and returns its worth.</summary>
    private static double Check(
        UnitMfModelParameters model, Dictionary<string, int> places, AssignmentOptions options, AssignmentPlan plan)
    {
        (string User, string Item)[] pairs = [.. plan.Placements.Select(each => (each.User, each.Item))];
        Assert.Distinct(pairs);
        Assert.Empty(pairs.Except(FreePairs(places, options)).Except(options.FixedPairs!));
        Assert.Equal(options.FixedPairs!.Order(), pairs.Where((_, n) => plan.Placements[n].IsFixed).Order());
        Assert.All(pairs.CountBy(pair => pair.User), user => Assert.InRange(user.Value, 1, LimitOf(options, user.Key)));
        Assert.Equal(options.Users!.Except(pairs.Select(pair => pair.User)), plan.UnplacedUsers);
        Assert.All(places, item => Assert.Equal(
            item.Value, pairs.Count(pair => pair.Item == item.Key) + plan.OpenPlaces.GetValueOrDefault(item.Key)));
        Assert.Equal(pairs.Sum(pair => (double)model.Predict(pair.User, pair.Item)), plan.TotalScore);
        Assert.All(plan.Placements, each => Assert.Equal(
            (model.HasIntervals ? model.PredictRateInterval(each.User, each.Item, 0.97) : null,
                "?" == each.User || "?" == each.Item),
            (each.Interval, each.IsFallback)));
        return pairs.Sum(pair => Worth(model, options, pair));
    }

    /// <summary>The highest total of all plans, and the most placements at that total.</summary>
    private static (double Total, int Count) BruteForce(
        UnitMfModelParameters model, Dictionary<string, int> places, AssignmentOptions options)
    {
        (string User, string Item)[] free = FreePairs(places, options);
        var worth = free.Concat(options.FixedPairs!).ToDictionary(pair => pair, pair => Worth(model, options, pair));
        return Plans([.. options.FixedPairs!], next: 0).Max(plan => (plan.Sum(pair => worth[pair]), plan.Length));

        IEnumerable<(string User, string Item)[]> Plans((string User, string Item)[] taken, int next) =>
            Enumerable.Range(next, free.Length - next)
                .Where(n => taken.Count(pair => pair.User == free[n].User) < LimitOf(options, free[n].User)
                    && taken.Count(pair => pair.Item == free[n].Item) < places[free[n].Item])
                .SelectMany(n => Plans([.. taken, free[n]], n + 1))
                .Append(taken);
    }

    private static double MinCostFlow(
        UnitMfModelParameters model, Dictionary<string, int> places, AssignmentOptions options)
    {
        const double Scale = 1L << 42;
        const int Sink = 0;
        using var flow = new MinCostFlow();
        var users = options.Users!.Distinct().Index().ToDictionary(user => user.Item, user => 1 + user.Index);
        var items = places.Keys.Index().ToDictionary(item => item.Item, item => 1 + users.Count + item.Index);
        var (ofUser, ofItem) =
            (options.FixedPairs!.ToLookup(pair => pair.User), options.FixedPairs!.ToLookup(pair => pair.Item));
        foreach ((string user, string item) in FreePairs(places, options))
        {
            long cost = -(long)(Scale * Worth(model, options, (user, item)));
            flow.AddArcWithCapacityAndUnitCost(users[user], items[item], 1, cost);
        }

        foreach ((string user, int node) in users)
        {
            flow.SetNodeSupply(node, LimitOf(options, user) - ofUser[user].Count());
            flow.AddArcWithCapacityAndUnitCost(node, Sink, flow.Supply(node), 0);
        }

        foreach ((string item, int node) in items)
        {
            flow.AddArcWithCapacityAndUnitCost(node, Sink, places[item] - ofItem[item].Count(), 0);
        }

        flow.SetNodeSupply(Sink, -users.Values.Sum(flow.Supply));
        Assert.Equal(MinCostFlowBase.Status.OPTIMAL, flow.Solve());
        return options.FixedPairs!.Sum(pair => Worth(model, options, pair)) - (flow.OptimalCost() / Scale);
    }
}
