using MathNet.Numerics.Statistics;
using UnitMf.ML.Tests.Answers;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Time;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Intervals;

public class DrawTests
{
    private const int Seeds = 3000;

    private static readonly Studio s_studio = Studio.Create(seed: 1);

    private static readonly Dictionary<string, UnitMfModelParameters> s_models = new[] { Fitting.Smf, Fitting.Emf }
        .ToDictionary(method => method, method => Fitting.Fit(
            method,
            s_studio.Tried.Select(cell => new Row(cell.User, cell.Item, cell.Label, cell.Trials)),
            Fitting.UseTrials));

    [Theory, InlineData(Fitting.Smf), InlineData(Fitting.Emf), InlineData("dated")]
    public void Whole_draws_fill_the_rate_interval_and_scaled_ones_keep_the_mean(string method)
    {
        UnitMfModelParameters model = s_models.GetValueOrDefault(method, Workshop.Model);
        string user = model.Users[0];
        (string, string)[] pairs =
        [
            (user, model.Items.First(item => model.WasTried(user, item))), (model.Users[1], model.Items[^1]),
            ("new", model.Items[0]), (user, "new"), ("new", "new"),
        ];
        Assert.All(pairs, pair =>
        {
            (float score, float lower, float upper) = model.PredictRateInterval(pair.Item1, pair.Item2, 0.9);
            double[] whole = Draws(model, pair, scale: 1), scaled = Draws(model, pair, scale: 0.3);

            Assert.InRange(whole.Count(draw => lower <= draw && draw <= upper) / (double)Seeds, 0.88, 0.93);
            Assert.InRange(scaled.StandardDeviation() / whole.StandardDeviation(), 0.28, 0.32);
            Assert.Equal(score, scaled.Mean(), tolerance: 0.015);
            Assert.All(whole, draw => Assert.InRange(draw, 0, 1));
        });
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void A_newcomers_draws_move_together_most_where_items_are_alike_but_two_newcomers_draw_apart(string method)
    {
        UnitMfModelParameters model = s_models[method];
        double Between((string, string) first, (string, string) second) =>
            Correlation.Pearson(Draws(model, first, scale: 1), Draws(model, second, scale: 1));

        // Every fourth department is of the same craft.
        double sameCraft = Between(("new", "department0"), ("new", "department4"));
        Assert.InRange(sameCraft, 0.25, 1);
        Assert.InRange(Between(("new", "department0"), ("new", "department1")), -1, sameCraft - 0.1);
        Assert.InRange(Between(("new", "department0"), ("other", "department0")), -0.06, 0.06);
    }

    [Fact]
    public void A_long_record_frees_a_pairs_draw_from_its_users()
    {
        UnitMfModelParameters model = s_models[Fitting.Smf].Update([new("kim", "department0", 0.6, Trials: 100_000)]);

        Assert.InRange(
            Correlation.Pearson(Draws(model, ("kim", "department0"), 1), Draws(model, ("kim", "department4"), 1)),
            -0.06,
            0.06);
    }

    [Fact]
    public void A_draw_follows_the_seed_and_the_outcomes_but_not_the_other_candidates_or_a_save()
    {
        UnitMfModelParameters model = s_models[Fitting.Smf];
        var options = new RecommendationOptions { RankBy = ScoreBasis.Draw, Seed = 7 };
        IReadOnlyList<ScoredId> list = model.RecommendItems("artist3", 99, options);
        UnitMfModelParameters later = model.FoldInUser("kim", [new("department0", 1)]);

        Assert.Equal(list, model.SaveAndLoad().RecommendItems("artist3", 99, options));
        Assert.Equal(list, model.RecommendItemsForAllUsers(99, options).Single(each => each.Key == "artist3").Value);
        Assert.Equal(list[4].Score, Draw(model, ("artist3", list[4].Id), seed: 7, options.DrawScale));
        Assert.Empty(list.Intersect(model.RecommendItems("artist3", 99, new() { RankBy = ScoreBasis.Draw, Seed = 8 })));
        Assert.All(later.RecommendItems("artist3", 99, options), each => Assert.NotEqual(
            list.Single(before => before.Id == each.Id).Score, each.Score, tolerance: 1e-6f));
        Assert.Distinct(model
            .RecommendUsers("department0", 2, new() { RankBy = ScoreBasis.Draw, Candidates = ["a", "b"] })
            .Select(each => each.Score));
    }

    [Fact]
    public void Draws_spread_people_over_more_items_than_scores_or_upper_bounds_do()
    {
        int Crowd(ScoreBasis basis) => s_models[Fitting.Smf].RecommendItemsForAllUsers(1, new() { RankBy = basis })
            .CountBy(list => list.Value[0].Id).Max(item => item.Value);

        Assert.InRange(Crowd(ScoreBasis.Draw), 0, Crowd(ScoreBasis.Score) - 1);
        Assert.InRange(Crowd(ScoreBasis.Draw), 0, Crowd(ScoreBasis.UpperBound) * 2 / 3);
    }

    [Fact]
    public void A_draw_needs_intervals_and_a_scale_in_range()
    {
        Assert.Throws<NotSupportedException>(() => Draw(RandomModels.Smf(2, 2, 1), ("u0", "i0"), seed: 0, scale: 1));
        Assert.All((double[])[-0.1, 1.1, double.NaN], scale => Views.AssertRefused(
            () => Draw(s_models[Fitting.Smf], ("a", "b"), seed: 0, scale), "from 0 to 1"));
    }

    private static double[] Draws(UnitMfModelParameters model, (string User, string Item) pair, double scale) =>
        [.. Enumerable.Range(0, Seeds).Select(seed => Draw(model, pair, seed, scale))];

    private static float Draw(UnitMfModelParameters model, (string User, string Item) pair, int seed, double scale) =>
        model.RecommendItems(
            pair.User, 1, new() { Candidates = [pair.Item], RankBy = ScoreBasis.Draw, Seed = seed, DrawScale = scale })
            [0].Score;
}
