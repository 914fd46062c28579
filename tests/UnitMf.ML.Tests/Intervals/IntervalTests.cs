using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Intervals;

public class IntervalTests
{
    private static readonly Row[] s_cells = Synthetic.Plant(Fitting.Smf, 120, 30, trials: [5, 20, 100]).Train;

    public static TheoryData<string> WithoutSpreads =>
        [.. Method.All.Cast<string>().Except([Fitting.Smf, Fitting.Emf])];

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Bounds_hold_the_score_and_grow_with_the_level_whatever_the_data(string method)
    {
        Row[][] sets =
        [
            s_cells,
            [new("a", "x", 0.3f)],
            [.. Planted.Train.Select(cell => cell with { Label = 0 })],
            [.. Planted.Train.Select(cell => cell with { Label = 1, Trials = 1e30f })],
            [.. Planted.Train.Select(cell => cell with { Label = MathF.Round(cell.Label) })],
            [.. Planted.Train.Select(cell => cell with { Label = cell.Label * 1e-6f })],
        ];
        foreach (UnitMfModelParameters model in sets.Select(cells => Fitting.Fit(method, cells, Fitting.UseTrials)))
        {
            Assert.All(Pairs(model), pair =>
            {
                (string user, string item) = pair;
                double[] levels = [1e-300, 0.01, 0.5, 0.9, 1 - 1e-16];
                AssertNested(levels.Select(level => model.PredictInterval(user, item, level, trials: 1)));
                AssertNested(levels.Select(level => model.PredictInterval(user, item, level, double.MaxValue)));
                AssertNested(levels.Select(level => model.PredictRateInterval(user, item, level)));
                Assert.Equal([1, 0], new[] { 0, 1 }.Select(mark => model.PredictChanceAbove(user, item, mark)));

                void AssertNested(IEnumerable<ScoreInterval> ranges)
                {
                    float[] ends =
                    [
                        0, .. ranges.Reverse().Select(range => range.Lower),
                        model.Predict(user, item), .. ranges.Select(range => range.Upper), 1,
                    ];
                    Assert.Equal(ends.Order(), ends);
                }
            });
        }
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void They_widen_with_fewer_trials_fewer_cells_and_unknown_ids(string method)
    {
        Row[] ofOne = [.. s_cells.Where(cell => cell.User == "0")];
        UnitMfModelParameters model = Fitting
            .Fit(method, s_cells.Concat(ofOne.Take(3).Select(cell => cell with { User = "few" })), Fitting.UseTrials)
            .FoldInUser("new", [new(ofOne[0].Item, ofOne[0].Label, ofOne[0].Trials)]);
        double Width(Func<string, ScoreInterval> range) => model.Items.Select(range).Average(r => r.Upper - r.Lower);

        double[] byTrials =
        [
            Width(item => model.PredictRateInterval("0", item)),
            .. new[] { 100, 20, 3 }.Select(trials => Width(item => model.PredictInterval("0", item, 0.9, trials))),
        ];
        double[] byCells =
            [.. new[] { "0", "few", "new", "?" }.Select(user => Width(item => model.PredictRateInterval(user, item)))];

        Assert.All(byTrials.Zip(byTrials.Skip(1)), pair => Assert.True(pair.Second > 1.1 * pair.First));
        Assert.All(byCells[1..3], width => Assert.InRange(width, 1.1 * byCells[0], byCells[3] / 1.05));
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void The_chance_of_passing_a_bound_is_that_of_the_level(string method)
    {
        UnitMfModelParameters model = Fitting.Fit(method, s_cells, Fitting.UseTrials);

        Assert.All(Pairs(model), pair =>
        {
            (_, float lower, float upper) = model.PredictRateInterval(pair.User, pair.Item, 0.8);
            Assert.Equal(0.9, model.PredictChanceAbove(pair.User, pair.Item, lower), tolerance: 1e-4);
            Assert.Equal(0.1, model.PredictChanceAbove(pair.User, pair.Item, upper), tolerance: 1e-4);
        });
    }

    [Fact]
    public void An_id_that_rests_on_attributes_has_a_wider_one()
    {
        var artists = Enumerable.Range(0, 121).Select(user => new { User = $"{user}", Years = user % 7 });
        SmfModelParameters model = Views.Ml.Regression.Trainers
            .Smf(new SmfTrainer.Options { UserAttributes = artists.AsView(), TrialsColumnName = "Trials" })
            .Fit(s_cells.AsView()).Model;
        double Width(string user) =>
            model.Items.Select(item => model.PredictRateInterval(user, item)).Average(r => r.Upper - r.Lower);

        Assert.InRange(Width("120") / Width("0"), 2, 10);
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Loading_and_folding_in_leave_them_as_they_were(string method)
    {
        UnitMfModelParameters model = Fitting.Fit(method, s_cells, Fitting.UseTrials);
        UnitMfModelParameters changed =
            model.SaveAndLoad().FoldInUser("new", [new("1", 1)]).FoldInItem("new", [new("1", 0)]);

        Assert.All(Pairs(model), pair => Assert.Equal(
            model.PredictInterval(pair.User, pair.Item, 0.8, 7),
            changed.PredictInterval(pair.User, pair.Item, 0.8, 7)));
    }

    [Fact]
    public void A_model_that_was_trained_without_trials_ignores_them()
    {
        UnitMfModelParameters model = Method.Named(Fitting.Smf).Fitted.Model;

        Assert.Equal(model.PredictInterval("1", "2"), model.PredictInterval("1", "2", trials: 1000));
    }

    [Theory, InlineData(ScoreBasis.LowerBound), InlineData(ScoreBasis.UpperBound)]
    public void Recommendations_rank_by_a_bound_as_sorting_would(ScoreBasis basis)
    {
        UnitMfModelParameters model = Fitting.Fit(Fitting.Smf, s_cells, Fitting.UseTrials);
        var options = new RecommendationOptions { RankBy = basis, IntervalLevel = 0.99 };
        float Bound(string user, string item) => model.PredictRateInterval(user, item, 0.99) is var range
            && basis == ScoreBasis.LowerBound ? range.Lower : range.Upper;
        static IEnumerable<ScoredId> Top(IEnumerable<string> ids, Func<string, float> bound) =>
            ids.Select(id => new ScoredId(id, bound(id))).OrderByDescending(id => id.Score).Take(10);

        Assert.Equal(Top(model.Users, user => Bound(user, "3")), model.RecommendUsers("3", 10, options));
        Assert.Equal(Top(model.Items, item => Bound("?", item)), model.RecommendItems("?", 10, options));
        Assert.All(model.RecommendItemsForAllUsers(10, options), list =>
            Assert.Equal(Top(model.Items, item => Bound(list.Key, item)), list.Value));
        Assert.NotEqual(
            model.RecommendUsers("3", 10).Select(id => id.Id),
            model.RecommendUsers("3", 10, options).Select(id => id.Id));
    }

    [Theory, InlineData(0), InlineData(1), InlineData(90), InlineData(-0.5), InlineData(double.NaN)]
    public void A_level_out_of_range_is_refused_everywhere(double level)
    {
        var fitted = (UnitMfTransformer<SmfModelParameters>)Method.Named(Fitting.Smf).Fitted;
        RegressionCatalog regression = Views.Ml.Regression;
        Func<object>[] calls =
        [
            () => fitted.Model.PredictInterval("1", "2", level),
            () => fitted.Model.PredictRateInterval("1", "2", level),
            () => fitted.Model.RecommendItems("1", 1, new() { IntervalLevel = level }),
            () => fitted.Model.Assign(new Dictionary<string, int>(), new() { IntervalLevel = level }),
            () => fitted.WithIntervals(level),
            () => regression.Trainers.Smf(new SmfTrainer.Options { IntervalLevel = level }),
            () => regression.Trainers.Emf(new EmfTrainer.Options { IntervalLevel = level }),
            () => regression.EvaluateUnitMf(s_cells.AsView(), new UnitMfEvaluationOptions { IntervalLevel = level }),
        ];

        Assert.All(calls, call => Views.AssertRefused(call, "above 0 and below 1", "0.9"));
    }

    [Fact]
    public void So_are_bad_trials_a_bad_mark_a_bad_basis_and_the_papers_solver()
    {
        UnitMfModelParameters model = Method.Named(Fitting.Smf).Fitted.Model;
        var paper = new SmfTrainer.Options { IntervalLevel = 0.9, Solver = UnitMfSolver.Paper };

        Assert.All(
            [0, 0.5, double.NaN], n => Views.AssertRefused(() => model.PredictInterval("1", "2", 0.9, n), "trials"));
        Assert.All([-1, 80, double.NaN], n => Views.AssertRefused(() => model.PredictChanceAbove("1", "2", n), "mark"));
        Views.AssertRefused(() => model.RecommendItems("1", 1, new() { RankBy = (ScoreBasis)7 }), "LowerBound");
        Views.AssertRefused(() => Views.Ml.Regression.Trainers.Smf(paper), "IntervalLevel", "Solver");
    }

    [Theory, MemberData(nameof(WithoutSpreads))]
    public void A_model_without_spreads_says_to_train_again(string method) =>
        AssertNoIntervals(Method.Named(method).Fitted.Model, "Train again");

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void So_does_a_zip_of_version_1(string method) => AssertNoIntervals(
        Views.Load(File.ReadAllBytes(Path.Combine(Repository.Fixtures, "format-1", $"{method}.zip"))).GetUnitMfModel(),
        "version 1. Train it again");

    private static void AssertNoIntervals(UnitMfModelParameters model, string cure)
    {
        var places = new Dictionary<string, int> { ["1"] = 1 };
        Func<object>[] calls =
        [
            () => model.PredictInterval("1", "2"),
            () => model.PredictRateInterval("1", "2"),
            () => model.PredictChanceAbove("1", "2", 0.5),
            () => model.RecommendUsersForAllItems(1, new() { RankBy = ScoreBasis.UpperBound }),
            () => model.Assign(places, new() { PlanOn = ScoreBasis.LowerBound }),
            () => Views.Ml.Model.CreateUnitMfTransformer(model, s_cells.AsView().Schema).WithIntervals(0.9),
        ];

        Assert.False(model.HasIntervals);
        Assert.All(calls, call => Assert.Contains(cure, Assert.Throws<NotSupportedException>(call).Message));
        Assert.Null(Assert.Single(model.Assign(places).Placements).Interval);
    }

    private static IEnumerable<(string User, string Item)> Pairs(UnitMfModelParameters model) =>
        from user in model.Users.Take(12).Append("?") from item in model.Items.Take(8).Append("?") select (user, item);
}
