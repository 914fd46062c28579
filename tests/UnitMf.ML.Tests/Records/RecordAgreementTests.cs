using Microsoft.ML.Data;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Records;

/// <summary>Every way of asking a model gives the score with the record, and the options leave it out.</summary>
public class RecordAgreementTests
{
    private static readonly Row[] s_cells =
        new PlantedRates(70, 50, 15, [1, 8, 300]) { Quirk = 0.6 }.Draw(seed: 1).Known.AsRows();

    [Theory, InlineData(1), InlineData(3)]
    public void Records_are_the_sums_of_their_pairs_cells(int partitions)
    {
        Row[] cells = [.. s_cells, .. s_cells[..200], .. s_cells[..50].Select(cell => cell with { Label = 1 })];

        UnitMfModelParameters model = Fit(
            Smf, cells, UseTrials + (Action<FactorizationOptions>)(options =>
                ((IVariationalOptions)options).NumberOfPartitions = partitions)).SaveAndLoad();

        Assert.All(cells.GroupBy(cell => (cell.User, cell.Item)), pair =>
        {
            ScoreExplanation why = model.Explain(pair.Key.User, pair.Key.Item);
            double successes = pair.Sum(cell => Math.Round(cell.Label * cell.Trials));
            Assert.Equal(new PairRecord(successes, pair.Sum(cell => cell.Trials)), why.Record);
            Assert.Equal(pair.Count(), why.PairCellCount);
        });
        IDataView table = Views.Ml.Data.LoadUnitMfRecords(model);
        Assert.Equal(
            s_cells.Select(cell => (cell.User, cell.Item, model.Predict(cell.User, cell.Item))).Order(),
            table.GetColumn<string>("User").Zip(table.GetColumn<string>("Item"), table.GetColumn<float>("Score"))
                .Order());
    }

    [Fact]
    public void Example_weights_give_a_weighted_rate_that_is_worth_fewer_trials()
    {
        Row[] cells = [.. s_cells, new("a", "0", 1, Trials: 10, Weight: 3), new("a", "0", 0, Trials: 10, Weight: 1)];

        PairRecord record = Fit(Smf, cells, Views.UseEveryColumn).GetRecord("a", "0")!.Value;

        Assert.Equal(0.75, record.Rate, tolerance: 1e-6);
        Assert.Equal(40.0 * 40 / (90 + 10), record.Trials, tolerance: 1e-4);
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Transformers_zips_rankings_and_plans_go_by_the_same_scores(string method, bool isUpdated)
    {
        UnitMfModelParameters model = isUpdated
            ? Fit(method, s_cells[300..], UseTrials).Update(s_cells[..400].AsOutcomes())
            : Fit(method, s_cells, UseTrials);
        ITransformer transformer = Views.Ml.Model.CreateUnitMfTransformer(model, s_cells.AsView().Schema);

        float[] scores = [.. s_cells.Select(cell => model.Predict(cell.User, cell.Item))];

        Assert.Equal(scores, transformer.Scores(s_cells));
        Assert.Equal(scores, transformer.Reload().Scores(s_cells));
        Assert.All(model.Users, user =>
            Assert.Equal(Best(model.Items, item => model.Predict(user, item)), model.RecommendItems(user, 3)));
        Assert.All(model.Items, item =>
        {
            ScoredId[] best = Best(model.Users, user => model.Predict(user, item));
            Assert.Equal(best, model.RecommendUsers(item, 3));
            AssignmentPlan plan = model.Assign(new Dictionary<string, int> { [item] = 3 });
            Assert.Equal(best.Sum(user => user.Score), plan.TotalScore, tolerance: 1e-5);
        });

        static ScoredId[] Best(IEnumerable<string> ids, Func<string, float> score) =>
            [.. ids.Select(id => new ScoredId(id, score(id))).OrderByDescending(each => each.Score).Take(3)];
    }

    [Fact]
    public void Scoring_a_tried_pair_allocates_nothing() => Assert.Equal(0, Views.BytesAllocated<Row, Prediction>(
        Method.Named(Smf).Fit(s_cells.AsView(), options => options.TrialsColumnName = nameof(Row.Trials)), s_cells));

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void The_pure_score_is_that_of_a_model_without_records_and_of_every_untried_pair(string method)
    {
        UnitMfModelParameters model = Fit(method, s_cells, UseTrials), pure = Fit(method, s_cells, UsePureScore);
        UnitMfModelParameters lean = Fit(
            method, s_cells, UseTrials + (Action<FactorizationOptions>)(options => options.KeepSeenPairs = false));
        HashSet<(string, string)> tried = [.. s_cells.Select(cell => (cell.User, cell.Item))];

        Assert.Equal((true, false, false), (model.HasRecords, pure.HasRecords, lean.HasRecords));
        Assert.Equal(pure.AllScores(), lean.AllScores());
        Assert.All(model.Users.Append("?").SelectMany(_ => model.Items.Append("?"), model.Explain), why =>
        {
            Assert.Equal(pure.Predict(why.User, why.Item), why.PureScore);
            Assert.Equal(tried.Contains((why.User, why.Item)), model.WasTried(why.User, why.Item));
            Assert.True(why.Record is null == !tried.Contains((why.User, why.Item)));
            Assert.True(why.Record is not null || why.RecordShift == 0);
        });
    }

    [Fact]
    public void An_explanation_shows_the_record_and_how_far_it_moved_the_score()
    {
        UnitMfModelParameters model = Fit(Smf, s_cells, UseTrials).FoldInUser("ana", [new("1", 1), new("2", 1)]);

        ScoreExplanation why = model.Update([new("ana", "0", 0.4, Trials: 1000)]).Explain("ana", "0");

        Assert.InRange(why.RecordShift, -0.6, -0.01);
        Assert.Contains(
            FormattableString.Invariant(
                $"own record, 400 of 1,000, lowers the score by {-why.RecordShift:F3}, from {why.PureScore:F3}."),
            why.ToString());
    }

    [Theory, InlineData(1, 3), InlineData(1.37, 8)]
    public void A_record_takes_at_most_8_bytes_and_small_counts_fewer(float trialsFactor, int mostBytes)
    {
        Row[] cells = [.. s_cells.Select(cell => cell with { Trials = cell.Trials * trialsFactor })];

        long more = SizeOf(Fit(Smf, cells, UseTrials)) - SizeOf(Fit(Smf, cells, UsePureScore));

        Assert.InRange(more, 2 * cells.Length, (mostBytes * cells.Length) + 40);

        static long SizeOf(UnitMfModelParameters model) => ModelEnvelope
            .Encode(new BoundModel(model, new("User", IdKind.Text, null), new("Item", IdKind.Text, null))).Length;
    }

    [Fact]
    public void Records_that_no_zip_could_hold_are_left_out_with_a_warning()
    {
        var ml = new MLContext(seed: 1);
        List<string> log = [];
        ml.Log += (_, entry) => log.Add(entry.RawMessage);

        UnitMfModelParameters model = Fit(
            Smf,
            s_cells,
            options => (options.TrialsColumnName, options.Rank, options.SizeLimit) = ("Trials", 2, new(16_000)),
            ml: ml);

        Assert.Equal((true, false), (model.HasSeenPairs, model.HasRecords));
        Assert.Contains(log, message => message.Contains("own records are left out", StringComparison.Ordinal));
    }

    [Fact]
    public void A_comparison_can_go_by_the_pure_score()
    {
        Assert.InRange(TrainingError(useOwnRecord: true), 0, 0.95 * TrainingError(useOwnRecord: false));

        static double TrainingError(bool useOwnRecord)
        {
            var options = new UnitMfComparisonOptions { TrialsColumnName = "Trials", UseOwnRecord = useOwnRecord };
            var smf = Views.Ml.Regression.UnitMfMethods(options).Where(each => each.Name == "SMF");
            return Views.Ml.Regression.CompareUnitMf(s_cells.AsView(), smf, options)["SMF"]
                .Training(metrics => metrics.RootMeanSquaredError).Mean;
        }
    }
}
