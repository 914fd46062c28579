namespace UnitMf.ML.AspNetCore.Tests;

public sealed class RouteTests() : ServiceTest(Zip.Biases.Bytes)
{
    private readonly UnitMfModelParameters _model = Zip.Biases.Model;

    [Fact]
    public async Task Health_describes_the_model() => Assert.Equal(
        $$"""{"status":"ok","model":"{{Zip.Biases.Version}}","method":"Biases","users":20,"items":12,"refusal":null}""",
        await Service.Client.GetStringAsync("/health"));

    [Fact]
    public async Task Scores_come_in_order_and_say_when_they_are_fallbacks()
    {
        var response = await Service.Post<ScoreResponse>(
            "/score", """{"pairs": [{"user": "u2", "item": "i3"}, {"user": 7, "item": "i3"}]}""");

        Assert.Equal(
            [new("u2", "i3", _model.Predict("u2", "i3"), false), new("7", "i3", _model.Predict("7", "i3"), true)],
            response.Scores);
    }

    [Fact]
    public async Task Recommendations_go_both_ways_and_take_options()
    {
        var items = await Service.Get<RecommendResponse>("/recommend?user=u2&excludeSeen=true");
        var users = await Service.Post<RecommendResponse>(
            "/recommend", """{"item": "new", "count": 2, "candidates": ["u1", "u5", "u19"], "exclusions": ["u19"]}""");

        Assert.Equal(_model.RecommendItems("u2", 10, new() { ExcludeSeen = true }), items.Results.Plain());
        Assert.Equal(_model.RecommendUsers("new", 2, new() { Candidates = ["u1", "u5"] }), users.Results.Plain());
        Assert.Equal((false, true), (items.Fallback, users.Fallback));
        Assert.Equal([true, true], users.Results.Select(result => result.Fallback));
    }

    [Theory]
    [InlineData("""{"user": "u2", "candidates": ["i1", "new", "u1"]}""", "u1")]
    [InlineData("""{"item": "i2", "candidates": ["i1", "new", "u1"]}""", "i1")]
    public async Task An_unknown_candidate_is_marked_as_a_fallback(string body, string ofTheOtherSide)
    {
        var response = await Service.Post<RecommendResponse>("/recommend", body);

        Assert.Equal((false, 3), (response.Fallback, response.Results.Count));
        Assert.Equivalent(
            new[] { "new", ofTheOtherSide },
            response.Results.Where(each => each.Fallback).Select(each => each.Id),
            strict: true);
    }

    [Fact]
    public async Task A_batch_has_a_list_for_each_id_in_order()
    {
        var items = await Service.Post<RecommendBatchResponse>(
            "/recommend/batch", """{"users": ["u3", "new", "u1"], "count": 2, "excludeSeen": true}""");
        var users = await Service.Post<RecommendBatchResponse>(
            "/recommend/batch", """{"items": ["i4"], "exclusions": ["u19"]}""");

        Assert.Equal(
            [("u3", false), ("new", true), ("u1", false)], items.Lists.Select(each => (each.Id, each.Fallback)));
        Assert.All(items.Lists, list =>
            Assert.Equal(_model.RecommendItems(list.Id, 2, new() { ExcludeSeen = true }), list.Results.Plain()));
        Assert.Equal(_model.RecommendUsers("i4", 10, new() { Exclusions = ["u19"] }), users.Lists[0].Results.Plain());
    }

    [Theory]
    [InlineData("lowerBound", ScoreBasis.LowerBound), InlineData("UPPERBOUND", ScoreBasis.UpperBound)]
    [InlineData("draw", ScoreBasis.Draw)]
    public async Task Rankings_go_by_a_bound_or_a_draw(string word, ScoreBasis basis)
    {
        UnitMfModelParameters model = await Serve(Zip.Smf);
        var options = new RecommendationOptions { RankBy = basis, IntervalLevel = 0.5, Seed = 7, DrawScale = 1 };

        var one = await Service.Get<RecommendResponse>(
            $"/recommend?item=i2&rankBy={word}&level=0.5&seed=7&drawScale=1");
        var many = await Service.Post<RecommendBatchResponse>(
            "/recommend/batch",
            $$"""{"users": ["u2"], "rankBy": "{{word}}", "level": 0.5, "seed": 7, "drawScale": 1}""");

        Assert.Equal(model.RecommendUsers("i2", 10, options), one.Results.Plain());
        Assert.Equal(model.RecommendItems("u2", 10, options), many.Lists[0].Results.Plain());
    }

    [Fact]
    public async Task Suggestions_go_both_ways_and_take_candidates_costs_and_targets()
    {
        UnitMfModelParameters model = await Serve(Zip.Smf);
        var options = new SuggestionOptions
        {
            Candidates = ["u0", "u3", "u6"],
            Costs = new Dictionary<string, double> { ["u0"] = 100, ["u3"] = 1, ["u6"] = 10, ["u9"] = 0 },
            Targets = ["u3", "u12"],
        };

        var items = await Service.Get<SuggestResponse>("/suggest?user=new");
        var users = await Service.Post<SuggestResponse>(
            "/suggest",
            """
            {"item": "i3", "count": 2, "candidates": ["u0", "u3", "u6"], "targets": ["u3", "u12"],
             "costs": {"u0": 100, "u3": 1, "u6": 10, "u9": 0}}
            """);

        Assert.Equal((true, false), (items.Fallback, users.Fallback));
        Assert.Equal(model.Suggest("new", 5).Select(Describe), items.Suggestions);
        Assert.Equal(model.SuggestUsers("i3", 2, options).Select(Describe), users.Suggestions);

        static Suggested Describe(Suggestion each) =>
            new(each.Id, each.Gain, each.GainElsewhere, each.ErrorBefore, each.ErrorAfter);
    }

    [Fact]
    public async Task Intervals_take_a_level_and_trials_or_are_of_the_long_run()
    {
        UnitMfModelParameters model = await Serve(Zip.Smf);

        var values = await Service.Post<IntervalResponse>(
            "/interval",
            """{"pairs": [{"user": "u2", "item": "i3", "trials": 50}, {"user": "new", "item": "i3"}], "level": 0.5}""");
        var value = await Service.Get<IntervalResponse>("/interval?user=u2&item=i3&trials=50&level=0.5");
        var rate = await Service.Get<IntervalResponse>("/interval?user=u2&item=i3&longRun=true&level=0.8");

        Assert.Equal(
            [(model.PredictInterval("u2", "i3", 0.5, 50), false), (model.PredictInterval("new", "i3", 0.5), true)],
            values.Intervals.Select(interval => (interval.Plain(), interval.Fallback)));
        Assert.Equal(values.Intervals[0], value.Intervals.Single());
        Assert.Equal(
            model.PredictInterval("u2", "i3", trials: 1000),
            (await Service.Get<IntervalResponse>("/interval?user=u2&item=i3&trials=1,000")).Intervals[0].Plain());
        Assert.Equal(model.PredictRateInterval("u2", "i3", 0.8), rate.Intervals.Single().Plain());
    }

    [Fact]
    public async Task An_explanation_has_the_parts_of_its_method()
    {
        var plain = await Service.Get<ExplainResponse>("/explain?user=u2&item=i3");
        await Serve(Zip.Emf);
        var skills = await Service.Get<ExplainResponse>("/explain?user=new&item=i3");
        var smf = (SmfModelParameters)await Serve(Zip.Smf);
        var quality = await Service.Get<ExplainResponse>("/explain?user=u2&item=i3");

        // A third of the cells are left out, by user + item.
        Assert.True(plain is { UserCells: 8, ItemCells: 13, PairCells: 1, Fallback: false, Smf: null, Emf: null });
        Assert.True(skills.Fallback);
        Assert.Equal(skills.Score, skills.Emf!.BaseLevel + skills.Emf.Skills.Sum(each => each.Level * each.Need), 1e-5);
        Assert.Equal(new(smf.Explain("u2", "i3").ExpectedQuality, smf.GetThreshold("i3"), smf.Sigma), quality.Smf);
        Assert.Null(plain.Record);
        Assert.Equal(
            new(smf.GetRecord("u2", "i3")!.Value.Successes, 4, quality.Score - quality.PureScore), quality.Record);
    }

    [Fact]
    public async Task A_plan_meets_every_demand()
    {
        UnitMfModelParameters model = await Serve(Zip.Smf);
        AssignmentPlan expected = model.Assign(new Dictionary<string, int> { ["i1"] = 9, ["i2"] = 2, ["i3"] = 1 }, new()
        {
            Users = ["u1", "u2", "u19", "new"],
            ItemsPerUser = 2,
            ItemsByUser = new Dictionary<string, int> { ["u2"] = 0 },
            FixedPairs = [("u1", "i3")],
            ForbiddenPairs = [("u19", "i2")],
            PlanOn = ScoreBasis.LowerBound,
            IntervalLevel = 0.5,
        });

        var plan = await Service.Post<AssignResponse>(
            "/assign",
            """
            {"places": {"i1": 9, "i2": 2, "i3": 1}, "users": ["u1", "u2", "u19", "new"], "itemsPerUser": 2,
             "itemsByUser": {"u2": 0}, "fixedPairs": [{"user": "u1", "item": "i3"}],
             "forbiddenPairs": [{"user": "u19", "item": "i2"}], "planOn": "lowerBound", "level": 0.5}
            """);

        Assert.Equal(
            from each in expected.Placements
            let rate = model.PredictRateInterval(each.User, each.Item, 0.5)
            let isFixed = each is { User: "u1", Item: "i3" }
            select new Placed(
                each.User, each.Item, rate.Score, rate.Lower, rate.Upper, isFixed, each.User == "new", 1, false, null),
            plan.Placements);
        Assert.Equal(["u2"], plan.UnplacedUsers);
        Assert.Equal(expected.OpenPlaces, plan.OpenPlaces);
    }

    [Fact]
    public async Task A_plan_takes_moves_minimums_priorities_units_caps_and_draws()
    {
        UnitMfModelParameters model = await Serve(Zip.Smf);
        var places = new Dictionary<string, int> { ["i1"] = 30, ["i2"] = 40, ["i11"] = 50 };
        var options = new AssignmentOptions
        {
            UnitsPerUser = 5,
            UnitsByUser = new Dictionary<string, int> { ["u2"] = 3 },
            MinimumByItem = new Dictionary<string, int> { ["i1"] = 29 },
            PriorityByItem = new Dictionary<string, double> { ["i2"] = 1.5 },
            UntriedPerItem = 2,
            UntriedByItem = new Dictionary<string, int> { ["i11"] = 7 },
            PreviousPlan = [("u1", "i1"), ("u3", "i11"), ("u4", "closed")],
            MoveCost = 0.05,
            PlanOn = ScoreBasis.Draw,
            Seed = 4,
            DrawScale = 0.8,
            FindAlternatives = true,
        };

        var plan = await Service.Post<AssignResponse>(
            "/assign",
            """
            {"places": {"i1": 30, "i2": 40, "i11": 50}, "unitsPerUser": 5, "unitsByUser": {"u2": 3},
             "minimumByItem": {"i1": 29}, "priorityByItem": {"i2": 1.5}, "untriedPerItem": 2,
             "untriedByItem": {"i11": 7}, "moveCost": 0.05, "planOn": "draw", "seed": 4, "drawScale": 0.8,
             "previousPlan": [{"user": "u1", "item": "i1"}, {"user": "u3", "item": "i11"},
                              {"user": "u4", "item": "closed"}], "findAlternatives": true}
            """);

        Assert.Equal(
            from each in model.Assign(places, options).Placements
            let other = each.Alternative!
            let alternative = new Alternative(other.Loss, other.OtherItem, other.NextBestUser, other.IsTossUp)
            select (each.User, each.Item, each.Units, each.IsMove, alternative),
            plan.Placements.Select(each => (each.User, each.Item, each.Units, each.Moves, each.Alternative!)));
    }
}

/// <summary>The service's answers in the library's types.</summary>
internal static class PlainAnswers
{
    public static IEnumerable<ScoredId> Plain(this IEnumerable<Ranked> results) =>
        results.Select(result => new ScoredId(result.Id, result.Score));

    public static ScoreInterval Plain(this PairInterval range) => new(range.Score, range.Lower, range.Upper);
}
