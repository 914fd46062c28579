using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Contract.Views;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Updating;

/// <summary>What a caller may rely on in an update.</summary>
public class UpdateTests
{
    private static readonly Row[] s_cells =
        new PlantedRates(60, 30, 12, [5, 40]) { Quirk = 0.2 }.Draw(seed: 1).Known.AsRows();

    /// <summary>Pairs that were tried before and new ones, a new user and a new item, and those two together.</summary>
    private static readonly Row[] s_later =
    [
        .. s_cells[..160], new("ana", "3", 0.9f, 10), new("ana", "fx", 0.25f, 4), new("7", "fx", 0, 2),
    ];

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void The_old_model_stays_and_saving_before_or_after_makes_no_difference(string method, bool trials)
    {
        UnitMfModelParameters before = Fit(method, s_cells[100..], trials ? UseTrials : null);
        float[] scores = before.AllScores();

        UnitMfModelParameters once = before.Update(s_later.AsOutcomes());
        UnitMfModelParameters twice = once.Update(s_cells[150..300].AsOutcomes());

        Assert.IsType(before.GetType(), twice);
        Assert.Equal(scores, before.AllScores());
        Assert.Equal([.. before.Users, "ana"], twice.Users);
        Assert.Equal(once.AllScores(), before.SaveAndLoad().Update(s_later.AsOutcomes()).AllScores());
        Assert.Equal(twice.AllScores(), once.SaveAndLoad().Update(s_cells[150..300].AsOutcomes()).AllScores());
        Assert.Equal(twice.PredictInterval("ana", "4"), twice.SaveAndLoad().PredictInterval("ana", "4"));
        Row[] all = [.. s_cells[100..], .. s_later, .. s_cells[150..300]];
        Assert.Equal(
            all.CountBy(cell => (cell.User, cell.Item)).ToHashSet(),
            twice.Users.SelectMany(_ => twice.Items, twice.SaveAndLoad().Explain).Where(why => why.PairCellCount > 0)
                .Select(why => KeyValuePair.Create((why.User, why.Item), why.PairCellCount)).ToHashSet());
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void An_outcome_moves_its_user_and_its_item_and_nobody_else(string method)
    {
        UnitMfModelParameters before = Fit(method, s_cells, UseTrials);

        UnitMfModelParameters after = before.Update([new("1", "2", before.Predict("1", "2") > 0.5 ? 0 : 1, 40)]);

        Assert.NotEqual(before.Predict("1", "?"), after.Predict("1", "?"));
        Assert.NotEqual(before.Predict("5", "2"), after.Predict("5", "2"));
        Assert.All(before.Users.Except(["1"]), user => Assert.All(
            before.Items.Except(["2"]), item => Assert.Equal(before.Predict(user, item), after.Predict(user, item))));
    }

    [Fact]
    public void One_outcome_allocates_no_more_on_a_model_that_is_thirty_times_as_large()
    {
        Assert.InRange(Allocated(users: 30_000), 0, 1.5 * Allocated(users: 1000));

        static long Allocated(int users)
        {
            IEnumerable<Row> cells = Enumerable.Range(0, 3 * users)
                .Select(cell => new Row($"{cell / 3}", $"{cell % 10}", cell % 7 / 7f, 1 + (cell % 4)));
            UnitMfModelParameters model = Fit(Smf, cells, options =>
                (options.TrialsColumnName, options.Rank, options.MaximumNumberOfIterations) = ("Trials", 2, 3));
            return Enumerable.Range(0, 3).Min(round =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                model = model.Update([new($"new{round}", "1", 1), new($"{round}", "2", 0)]);
                model.Predict($"{round}", "2");
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        }
    }

    [Fact]
    public void A_table_gives_what_a_list_does_under_trainings_names_the_usual_ones_or_given_ones()
    {
        IDataView Named(Row[] rows) =>
            rows.Select(row => new { Who = row.User, What = row.Item, Rate = row.Label, N = (int)row.Trials }).AsView();
        UnitMfModelParameters model = Ml.Regression.Trainers.Smf("Rate", "Who", "What", "N")
            .Fit(Named(s_cells)).Reload().GetUnitMfModel();
        IDataView keyed = Ml.Transforms.Conversion.MapValueToKey("Key", "User").Fit(s_later.AsView())
            .Transform(s_later.AsView());

        float[] expected = model.Update(s_later.AsOutcomes()).AllScores();

        Assert.Equal(expected, model.Update(Named(s_later)).AllScores());
        Assert.Equal(expected, model.Update(s_later.AsView()).AllScores());
        Assert.Equal(expected, model.Update(keyed, new() { UserColumnName = "Key" }).AllScores());
    }

    [Fact]
    public void Without_trials_a_0_or_a_1_is_one_trial_and_a_rate_is_typical_or_in_a_table_refused()
    {
        UnitMfModelParameters model = Fit(Smf, s_cells, UseTrials);
        IDataView Bare(float label) => new[] { new { User = "ana", Item = "1", Label = label } }.AsView();

        Assert.Equal(new PairRecord(1, 1), model.Update([new("ana", "1", 1)]).GetRecord("ana", "1"));
        Assert.Equal(new PairRecord(0, 1), model.Update(Bare(0)).GetRecord("ana", "1"));
        Assert.Equal(
            s_cells.Length / s_cells.Sum(cell => 1.0 / cell.Trials),
            model.Update([new("ana", "1", 0.3)]).GetRecord("ana", "1")!.Value.Trials,
            tolerance: 1e-4);
        AssertRefused(() => model.Update(Bare(0.3f)), "0.3 in row 0", "no column 'Trials'", "TrialsColumnName");
    }

    [Fact]
    public void A_bad_outcome_fails_the_whole_update_with_its_place_and_a_cure()
    {
        UnitMfModelParameters model = Fit(Smf, s_cells, UseTrials);

        AssertBad(new("1", "2", 1.5f), "1.5", "[0,1]");
        AssertBad(new("1", "2", float.NaN), "NaN", "[0,1]");
        AssertBad(new("1", "2", 0.5f, Trials: 0), "0", "at least 1");
        AssertBad(new("1", "2", 0.5f, float.PositiveInfinity), "Infinity", "finite");
        AssertBad(new("", "2", 0.5f), "user", "Give it");
        AssertBad(new("1", null!, 0.5f), "item", "Give it");
        AssertRefused(() => model.FoldIn(s_later.AsOutcomes()), "Outcome 0 ", "already knows", "Update");
        Assert.Throws<OperationCanceledException>(() =>
            model.Update(s_later.AsOutcomes(), new() { CancellationToken = new(canceled: true) }));
        Assert.Equal((0, 60), (model.OutcomesSinceFit, model.Users.Count));

        void AssertBad(Row bad, params string[] fragments)
        {
            Row[] rows = [new("ana", "1", 1), new("1", "1", 0), bad];
            AssertRefused(() => model.Update(rows.AsOutcomes()), ["Outcome 2 ", .. fragments]);
            AssertRefused(() => model.Update(rows.AsView()), ["row 2 ", .. fragments]);
        }
    }

    [Theory, InlineData("Smf.Paper"), InlineData("Biases")]
    public void A_model_without_learned_priors_is_refused(string method) => Assert.StartsWith(
        "An update needs",
        Assert.Throws<NotSupportedException>(() => Method.Named(method).Fitted.Model.Update([])).Message);

    [Fact]
    public void The_model_counts_its_intake_and_says_when_training_is_due()
    {
        UnitMfModelParameters model = Fit(Smf, s_cells[..400], UseTrials).WithNote("position", "17");
        Row[] single = [.. s_cells[400..].Select(cell => cell with { Label = 1, Trials = 1 })];

        UnitMfModelParameters some = model.Update(single[..100].AsOutcomes()).SaveAndLoad();
        UnitMfModelParameters many = some.Update(single[100..200].AsOutcomes());
        UnitMfModelParameters again = model.Update(s_cells[..400].AsOutcomes());

        Assert.Equal((0, 0, false), (model.OutcomesSinceFit, model.GrowthSinceFit, model.IsRefitDue));
        Assert.Equal((100, 0.25, false), (some.OutcomesSinceFit, some.GrowthSinceFit, some.IsRefitDue));
        Assert.Equal((200, 0.5, true), (many.OutcomesSinceFit, many.GrowthSinceFit, many.IsRefitDue));
        Assert.Equal((400, 1, true), (again.OutcomesSinceFit, again.GrowthSinceFit, again.IsRefitDue));
        Assert.Equal(0, Fit(Smf, s_cells[..500], UseTrials, earlier: some).OutcomesSinceFit);
        Assert.Equal("17", many.Notes["position"]);
        Assert.Empty(many.WithNote("position", null).Notes);
    }

    [Fact]
    public void A_position_is_saved_and_holds_until_more_outcomes_come()
    {
        UnitMfModelParameters fitted = Fit(Smf, s_cells[..400], UseTrials);
        UnitMfModelParameters marked = fitted.WithOutcomePosition(long.MaxValue).SaveAndLoad();
        UnitMfModelParameters updated = marked.Update(s_cells[400..402].AsOutcomes());

        Assert.Equal((null, long.MaxValue), (fitted.OutcomePosition, marked.OutcomePosition));
        Assert.Equal(long.MaxValue, marked.Update([]).OutcomePosition);
        Assert.Null(updated.SaveAndLoad().OutcomePosition);
        Assert.Null(marked.FoldInUser("newcomer", [new(marked.Items[0], 1)]).OutcomePosition);
        Assert.Null(Fit(Smf, s_cells[..402], UseTrials, earlier: marked).OutcomePosition);
        Assert.Equal(-1, updated.WithOutcomePosition(-1).SaveAndLoad().OutcomePosition);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void An_id_that_rests_on_attributes_takes_cells_and_new_ids_can_bring_theirs(string method)
    {
        IDataView People(params IEnumerable<int> users) =>
            users.Select(user => new { User = $"{user}", Years = user % 40f }).AsView();
        IEnumerable<Row> cells =
            from user in Enumerable.Range(0, 40)
            from item in Enumerable.Range(0, 8)
            select new Row($"{user}", $"{item}", (user + item + (user * 7 % 11)) / 60f);
        IDataView people = People(Enumerable.Range(0, 46));
        UnitMfModelParameters model =
            Fit(method, cells, options => ((IVariationalOptions)options).UserAttributes = people);

        UnitMfModelParameters after = model.Update(
            [new("45", "0", 0.7), new("45", "1", 0.7)], new UnitMfUpdateOptions { UserAttributes = People(3, 85) });

        Assert.True(model.Explain("45", "5").UserRestsOnAttributes);
        Assert.False(after.Explain("45", "5").UserRestsOnAttributes);
        Assert.InRange(after.Predict("45", "5") - model.Predict("45", "5"), 0.1, 0.7);
        Assert.Equal(model.Predict("45", "5"), after.Predict("85", "5"), tolerance: 1e-5);
    }

    [Fact]
    public void A_model_without_its_pairs_takes_any_ids()
    {
        UnitMfModelParameters lean = Fit(
            Smf, s_cells[100..], options => (options.TrialsColumnName, options.KeepSeenPairs) = ("Trials", false));

        UnitMfModelParameters after = lean.Update(s_later.AsOutcomes()).SaveAndLoad();

        Assert.InRange(after.Rmse(s_cells[..100]), 0, 0.9 * lean.Rmse(s_cells[..100]));
        Assert.Equal((2, false), (after.Explain("ana", "fx").ItemCellCount, after.HasRecords));
    }
}
