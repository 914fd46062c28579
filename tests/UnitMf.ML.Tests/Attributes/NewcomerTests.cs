using MathNet.Numerics.Distributions;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Attributes.Firm;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Attributes;

public class NewcomerTests
{
    private const string Smf = Fitting.Smf, Emf = Fitting.Emf;

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void Ids_with_attributes_and_no_cell_are_scored_near_their_rates(string method)
    {
        UnitMfModelParameters model = FitBoth(method), plain = Fit(users: null, method);

        Assert.Equal([.. plain.Users, .. People[TrainedUsers..].Select(person => person.User)], model.Users);
        Assert.InRange(model.Rmse(OfNewUsers), 0, 0.3 * plain.Rmse(OfNewUsers));
        Assert.InRange(model.Rmse(OfNewItems), 0, 0.6 * plain.Rmse(OfNewItems));
        Assert.InRange(model.Rmse(Rates(TrainedUsers..Users, TrainedItems..Items)), 0, 0.07);
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void Attributes_improve_the_ids_that_have_cells_too(string method)
    {
        Row[] rates = Rates(..TrainedUsers, ..TrainedItems);

        Assert.InRange(FitBoth(method).Rmse(rates), 0, 0.7 * Fit(users: null, method).Rmse(rates));
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void Such_an_id_is_recommended_explained_scored_in_a_pipeline_and_saved(string method)
    {
        ITransformer fitted = Method.Named(method).Fit(Train.AsView(), options => Both((FactorizationOptions)options));
        UnitMfModelParameters model = fitted.GetUnitMfModel(), loaded = fitted.Reload().GetUnitMfModel();

        ScoreExplanation why = loaded.Explain("110", "2");

        Assert.Equal(model.AllScores(), loaded.AllScores());
        Assert.Equal(
            OfNewUsers.Select(cell => model.Predict(cell.User, cell.Item)), fitted.Reload().Scores(OfNewUsers));
        Assert.Equal((true, false, false), (why.UserRestsOnAttributes, why.ItemRestsOnAttributes, why.IsFallback));
        Assert.Contains("Rests on the attributes of the user", why.ToString());
        Assert.True(loaded.Explain("3", "29").ItemRestsOnAttributes);
        Assert.Equal(Items, loaded.RecommendItems("110", 99, new() { ExcludeSeen = true }).Count);
        Assert.Contains(loaded.RecommendUsers("0", 10), best => best.Id == "108");
        Assert.Equal(model.UserAttributeImportances, loaded.UserAttributeImportances);
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void The_fit_tells_which_attributes_mattered(string method)
    {
        List<string> log = [];

        UnitMfModelParameters model = Fit(People.AsView(), method, Logging(log));

        Assert.Equal(["Years", "Craft", "Luck"], model.UserAttributeImportances.Select(attribute => attribute.Name));
        Assert.InRange(model.UserAttributeImportances[0].Share, 0.6, 0.9);
        Assert.InRange(model.UserAttributeImportances[1].Share, 0.08, 0.35);
        Assert.Equal(0, model.UserAttributeImportances[2].Share);
        Assert.Empty(model.ItemAttributeImportances);
        Assert.Contains(
            log, line =>
                line.Contains(
                    "100 of 100 users with cells, and 20 with none. Read 'Craft' as categories, 'Years' as numbers"));
        Assert.Contains(log, line => line.EndsWith("Of no use: 'Luck'.", StringComparison.Ordinal));
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void Attributes_of_pure_noise_cost_under_half_a_percent(string method)
    {
        Row[] cells = Synthetic.Plant(method, density: 0.4, trials: [20]).Train;
        var random = new Random(1);
        ILookup<bool, Row> heldOut = cells.ToLookup(_ => random.Next(3) == 0);
        IDataView noise = Enumerable.Range(0, 300)
            .Select(user => new Person($"{user}", $"c{random.Next(12)}", random.NextSingle(), random.Next(4))).AsView();

        double with = Fitting.Fit(method, heldOut[false], With(noise)).Rmse(heldOut[true]);

        Assert.InRange(with, 0, 1.005 * Fitting.Fit(method, heldOut[false]).Rmse(heldOut[true]));
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void An_id_with_cells_and_no_attributes_trains_as_usual(string method)
    {
        // The others' attributes leave so little open that their prior would hold these users to the mean.
        Row[] rates = Rates(..12, ..TrainedItems);

        UnitMfModelParameters model = Fit(People[12..].AsView(), method);

        Assert.InRange(model.Rmse(rates), 0, 1.15 * Fit(users: null, method).Rmse(rates));
    }

    [Fact]
    public void A_newcomers_score_is_the_mean_over_what_attributes_leave_open()
    {
        // Φ of the mean level is 0.84, and the mean of Φ over the levels is Φ(1 / √2) = 0.76.
        var random = new Random(1);
        double[] levels = [.. Enumerable.Range(0, 400).Select(user => Normal.InvCDF(1, 1, (user + 0.5) / 400))];
        IEnumerable<Row> cells =
            from user in levels.Index()
            from item in Enumerable.Range(0, 12)
            select new Row(
                $"{user.Index}", $"{item}", Binomial.Sample(random, Normal.CDF(0, 1, user.Item), 200) / 200f);
        IDataView table =
            Enumerable.Range(0, 401).Select(user => new Known<string, bool>($"{user}", user % 2 == 0)).AsView();

        Assert.Equal(0.76, Fitting.Fit(Smf, cells, With(table)).Predict("400", "0"), tolerance: 0.02);
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void A_loaded_model_folds_in_from_attributes_as_training_would(string method)
    {
        UnitMfModelParameters trained = FitBoth(method), loaded = trained.SaveAndLoad();

        UnitMfModelParameters extended = loaded
            .FoldInUser("twin", [], new[] { People[0], People[110] with { User = "twin" } }.AsView())
            .FoldInItem("twin", [], new[] { Teams[29] with { Item = "twin" } }.AsView())
            .SaveAndLoad();

        Assert.All(trained.Items, item => Assert.Equal(trained.Predict("110", item), extended.Predict("twin", item)));
        Assert.All(trained.Users, user => Assert.Equal(trained.Predict(user, "29"), extended.Predict(user, "twin")));
        Assert.True(extended.Explain("twin", "twin") is { UserRestsOnAttributes: true, ItemRestsOnAttributes: true });
    }

    [Theory, InlineData(Smf, 1), InlineData(Emf, 1), InlineData(Smf, 8), InlineData(Emf, 8)]
    public void Attributes_and_cells_together_beat_cells_alone(string method, int count)
    {
        var random = new Random(2);
        UnitMfModelParameters model = Fit(People[..TrainedUsers].AsView(), method), both = model, cellsAlone = model;

        foreach (IGrouping<string, Row> user in OfNewUsers.GroupBy(cell => cell.User))
        {
            UnitMfObservation[] cells =
            [
                .. user.Take(count).Select(
                    cell => new UnitMfObservation(cell.Item, Binomial.Sample(random, cell.Label, 10) / 10.0)),
            ];
            (both, cellsAlone) =
                (both.FoldInUser(user.Key, cells, People.AsView()), cellsAlone.FoldInUser(user.Key, cells));
        }

        Assert.InRange(both.Rmse(OfNewUsers), 0, 0.8 * cellsAlone.Rmse(OfNewUsers));
        Assert.InRange(cellsAlone.Rmse(OfNewUsers), 0, 0.8 * model.Rmse(OfNewUsers));
    }

    [Fact]
    public void A_fold_in_with_bad_attributes_is_refused_with_its_cause_and_cure()
    {
        UnitMfModelParameters model = Fit(People.AsView());

        AssertRefused(() => model.FoldInUser("new", [], People.AsView()), "no row with 'new'", "Add one");
        AssertRefused(() => model.FoldInUser("new", [], null!), "'attributes'");
        AssertRefused(() => FoldIn(new { User = "new", Craft = "rig" }), "lack the column 'Years'", "blanks");
        AssertRefused(
            () => FoldIn(new { User = "new", Craft = "", Years = "ten", Luck = 1 }), "'Years' held numbers", "'ten'");
        AssertRefused(() =>
            FoldIn(new { User = "new", Craft = "", Years = new float[2], Luck = 1 }), "'Years' has type", "as then");
        AssertRefused(() => FoldIn(new Person("new", "", float.NaN, float.NaN)), "no cells, and no attributes");
        Assert.Contains(
            "without item attributes",
            Assert.Throws<NotSupportedException>(() => model.FoldInItem("new", [], Teams.AsView())).Message);
        Assert.Equal(
            FoldIn(new Person("new", "unheard of", 7, 1)).Predict("new", "1"),
            FoldIn(new { Luck = "1", Years = 7L, Craft = "nor this", User = "new", More = true }).Predict("new", "1"));

        UnitMfModelParameters FoldIn<TRow>(TRow row)
            where TRow : class => model.FoldInUser("new", [], new[] { row }.AsView());
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void A_warm_start_keeps_the_ids_that_rest_on_attributes_with_no_warning(string method)
    {
        List<string> log = [];
        UnitMfModelParameters earlier = FitBoth(method);

        UnitMfModelParameters warm = Fitting.Fit(method, Train, Both, earlier.SaveAndLoad(), Logging(log));
        UnitMfModelParameters without = Fitting.Fit(method, Train, earlier: earlier);

        Assert.DoesNotContain(log, line => line.Contains("earlier model"));
        Assert.InRange(warm.Rmse(OfNewUsers), 0, 1.1 * earlier.Rmse(OfNewUsers));
        Assert.InRange(
            without.Rmse(Rates(..TrainedUsers, ..TrainedItems)),
            0,
            1.1 * Fit(null, method).Rmse(Rates(..TrainedUsers, ..TrainedItems)));
    }

    [Theory, InlineData(Smf), InlineData(Emf)]
    public void The_number_of_threads_changes_no_bit(string method)
    {
        float[] Scores(int threads) =>
            Fitting.Fit(method, Train, Both + (options => options.NumberOfThreads = threads)).AllScores();

        Assert.Equal(Scores(threads: 1), Scores(threads: 5));
    }

    private static Action<FactorizationOptions> Both => With(People.AsView(), Teams.AsView());

    private static UnitMfModelParameters FitBoth(string method) => Fitting.Fit(method, Train, Both);
}
