using MathNet.Numerics.Distributions;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Each test has synthetic data on which one part of the solver, and no other, makes the difference.</summary>
public class MechanismTests
{
    private readonly Random _random = new(1);

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_user_with_few_cells_is_taken_for_one_of_those_who_have_few(string method)
    {
        // Those who do badly leave early. Single outcomes say so little that their number says more.
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 600)
               from item in Choose(40, count: user % 2 == 0 ? 2 : 12)
               select new Row($"{user}", $"{item}", Bernoulli.Sample(_random, user % 2 == 0 ? 0.3 : 0.7)),
        ];

        UnitMfModelParameters model = Fit(method, cells, NoPatterns);

        Assert.InRange(
            model.Rmse(Enumerable.Range(0, 600).Select(user => new Row($"{user}", "?", user % 2 == 0 ? 0.3f : 0.7f))),
            0,
            0.07);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_newcomer_with_far_fewer_cells_than_anybody_is_taken_for_a_typical_user(string method)
    {
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 200)
               from item in Choose(40, count: user % 2 == 0 ? 20 : 30)
               select new Row($"{user}", $"{item}", Bernoulli.Sample(_random, user % 2 == 0 ? 0.3 : 0.7)),
        ];
        UnitMfModelParameters model = Fit(method, cells, NoPatterns);

        Assert.InRange(Score(cellCount: 20), 0.25, 0.38);
        Assert.InRange(Score(cellCount: 1), 0.44, 0.56);

        float Score(int cellCount) => model
            .FoldInUser("new", Enumerable.Range(0, cellCount).Select(item => new UnitMfObservation($"{item}", 0.5)))
            .Predict("new", "?");
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Erratic_users_teach_the_items_less(string method)
    {
        // Half the users answer at random. With equal weights an item's mean would be off by √(1/12 / 2 / 100) = 0.02.
        double[] rates = [.. Enumerable.Range(0, 300).Select(_ => 0.4 + (0.2 * _random.NextDouble()))];
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 100)
               from item in Enumerable.Range(0, rates.Length)
               let value = user % 2 == 0
                   ? Normal.Sample(_random, rates[item], 0.01)
                   : rates[item] + (0.8 * (_random.NextDouble() - 0.5))
               select new Row($"{user}", $"{item}", (float)value),
        ];

        UnitMfModelParameters model = Fit(method, cells, options => options.Rank = 3);

        float[] reliabilities = model.State.Beliefs!.Users.Members!.Reliabilities;
        Assert.InRange(reliabilities[0] / reliabilities[1], 4, 500);
        Assert.InRange(model.Rmse(rates.Select((rate, item) => new Row("0", $"{item}", (float)rate))), 0, 0.008);
    }

    [Fact]
    public void A_score_is_the_mean_of_the_link_over_the_users_posterior()
    {
        // Three cells each leave the levels so uncertain that Φ of their means would be up to 0.04 too sure.
        double[] levels = [.. Normal.Samples(_random, 0, 1.2).Take(1000)];
        Row[] cells =
        [
            .. from user in levels.Index()
               from item in Choose(10, count: 3)
               select new Row(
                   $"{user.Index}", $"{item}", Binomial.Sample(_random, Normal.CDF(0, 1, user.Item), 2) / 2f),
        ];

        var model = (SmfModelParameters)Fit(Smf, cells, options => options.Rank = 1);

        float[] spreads = model.State.Beliefs!.Users.Members!.Spreads;
        double[] nodes = [.. Enumerable.Range(0, 200).Select(node => Normal.InvCDF(0, 1, (node + 0.5) / 200))];
        Assert.InRange(spreads.Average(), 0.2, 1);
        Assert.All(model.Users, (user, index) =>
        {
            double t = model.GetUserFactors(user)[0] - model.GetThreshold("0"), deviation = Math.Sqrt(spreads[index]);
            Assert.Equal(
                nodes.Average(node => Normal.CDF(0, 1, t + (deviation * node))),
                model.Predict(user, "0"),
                tolerance: 0.015);
        });
    }

    [Fact]
    public void Patterns_take_the_bias_off_the_untried_pairs_of_a_studio()
    {
        (double Without, double With)[] errors =
        [
            .. from seed in Enumerable.Range(1, 8)
               let studio = Studio.Create(seed)
               select (
                   MeanError(studio, UseTrials + (Action<FactorizationOptions>)NoPatterns),
                   MeanError(studio, UseTrials)),
        ];

        Assert.InRange(errors.Average(error => error.Without), 0.06, 0.1);

        // Without the allowance that lowers a pattern's ridge, it is 0.029.
        Assert.InRange(errors.Average(error => error.With), -0.02, 0.02);

        static double MeanError(Studio studio, Action<FactorizationOptions> configure)
        {
            var model = Fit(
                Smf, studio.Tried.Select(cell => new Row(cell.User, cell.Item, cell.Label, cell.Trials)), configure);
            return studio.Untried.Average(cell => model.Predict(cell.User, cell.Item) - cell.Label);
        }
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_taste_that_shows_mainly_in_choices_is_learned_and_serves_fold_ins_and_warm_starts(string method)
    {
        // Two camps, whose users rarely try the other's items and then rate them a little lower.
        Row[] Shop(int user) =>
        [
            .. from item in Choose(200, count: 24, item => item % 2 == user % 2 ? 12 : 1)
               select new Row(
                   $"{user}", $"{item}", Binomial.Sample(_random, item % 2 == user % 2 ? 0.45 : 0.3, 3) / 3f),
        ];
        Row[] cells = [.. Enumerable.Range(0, 300).SelectMany(Shop)];

        UnitMfModelParameters model = Fit(method, cells);

        Assert.InRange(Preference(Fit(method, cells, NoPatterns), "0"), -0.02, 0.02);
        Assert.InRange(Preference(model, "0"), 0.06, 0.2);
        Assert.InRange(Preference(Fit(method, cells, earlier: model.SaveAndLoad()), "0"), 0.06, 0.2);

        // These values show no taste at all.
        UnitMfObservation[] chosen = [.. Shop(user: 300).Select(cell => new UnitMfObservation(cell.Item, 0.4))];
        UnitMfObservation[] choosers =
            [.. Enumerable.Range(0, 36).Select(user => new UnitMfObservation($"{2 * user}", 0.4))];
        UnitMfModelParameters extended = model.SaveAndLoad().FoldInUser("new", chosen).FoldInItem("new", choosers);
        Assert.InRange(Preference(extended, "new"), 0.05, 0.2);
        Assert.InRange(
            Enumerable.Range(0, 300).Average(user => (user % 2 == 0 ? 2 : -2) * extended.Predict($"{user}", "new")),
            0.04,
            0.2);

        static double Preference(UnitMfModelParameters model, string user) =>
            Enumerable.Range(0, 200).Average(item => (item % 2 == 0 ? 2 : -2) * model.Predict(user, $"{item}"));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Patterns_cost_under_half_a_percent_where_cells_lie_at_random(string method)
    {
        Row[] cells = Synthetic.Plant(method, density: 0.4, trials: [20]).Train;
        ILookup<bool, Row> heldOut = cells.ToLookup(_ => _random.Next(3) == 0);

        double with = Fit(method, heldOut[false]).Rmse(heldOut[true]);

        Assert.InRange(with, 0, 1.005 * Fit(method, heldOut[false], NoPatterns).Rmse(heldOut[true]));
    }

    [Fact]
    public void Users_with_two_cells_each_are_not_taken_for_camps()
    {
        double cost = Enumerable.Range(1, 12).Average(seed =>
        {
            (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(160, 20, 2, [10]).Draw(seed);
            Row[] cells = [.. known.Select(cell => new Row(cell.User, cell.Item, cell.Label))];
            Row[] rates = [.. untried.Select(cell => new Row(cell.User, cell.Item, (float)cell.Rate))];
            return Fit(Smf, cells).Rmse(rates) / Fit(Smf, cells, NoPatterns).Rmse(rates);
        });

        Assert.InRange(cost, 0, 1.013);
    }

    [Fact]
    public void Many_columns_of_noise_do_not_fit_a_small_side_by_luck()
    {
        double cost = Enumerable.Range(1, 10).Average(seed =>
        {
            (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(30, 40, 6, [10]).Draw(seed);
            IDataView noise = Enumerable.Range(0, 30).Select(user => new
            {
                User = $"{user}",
                A = Draw(),
                B = Draw(),
                C = Draw(),
                D = Draw(),
                E = Draw(),
                F = Draw(),
                G = Draw(),
                H = Draw(),
            }).AsView();
            return Fit(Smf, known.AsRows(), options => ((IVariationalOptions)options).UserAttributes = noise)
                .Rmse(untried.AsRates()) / Fit(Smf, known.AsRows()).Rmse(untried.AsRates());
        });

        // Without the degrees of freedom that each attribute is charged, it is 1.006.
        Assert.InRange(cost, 0, 1.0035);

        float Draw() => _random.NextSingle();
    }

    private static void NoPatterns(FactorizationOptions options) => ((IVariationalOptions)options).UsePatterns = false;

    private int[] Choose(int among, int count, Func<int, double>? odds = null) =>
    [
        .. Enumerable.Range(0, among).OrderBy(index => Exponential.Sample(_random, odds?.Invoke(index) ?? 1)).Take(
            count),
    ];
}
