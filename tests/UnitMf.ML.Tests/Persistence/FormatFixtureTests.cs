using System.Globalization;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Persistence;

/// <summary>Zips that an earlier build saved go on loading, with the scores that they gave then.</summary>
public class FormatFixtureTests
{
    public static TheoryData<string> Zips =>
    [
        .. Directory.GetDirectories(Repository.Fixtures, "format-*")
            .SelectMany(folder => Directory.GetFiles(folder, "*.zip"))
            .Select(zip => Path.GetRelativePath(Repository.Fixtures, zip)),
    ];

    [Theory, MemberData(nameof(Zips))]
    public void A_saved_zip_gives_its_recorded_scores(string zip)
    {
        string path = Path.Combine(Repository.Fixtures, zip);
        Row[] recorded =
        [
            .. from line in File.ReadLines(Path.Combine(Path.GetDirectoryName(path)!, "scores.csv"))
               let fields = line.Split(',')
               where fields[0] == Path.GetFileName(path)
               select new Row(fields[1], fields[2], float.Parse(fields[3], CultureInfo.InvariantCulture)),
        ];

        ITransformer loaded = new MLContext().Model.Load(path, out DataViewSchema schema);

        // The scores are compared to within rounding, because exp may differ in its last bit between platforms.
        bool hasIntegers = schema["User"].Type.RawType == typeof(long);
        IDataView rows = hasIntegers ? AsIntegers(recorded)
            : schema.GetColumnOrNull(Logs.Date) is null ? recorded.AsView()
            : recorded.Select(row => new LogRow(row.User, row.Item, row.Label, Trials: 0, Date: default)).ToView();
        float[] scores = loaded.Scores(rows);
        Assert.NotEmpty(recorded);
        Assert.All(recorded.Zip(scores), pair => Assert.Equal(pair.First.Label, pair.Second, tolerance: 2e-7f));
        Assert.Equal(scores, recorded.Select(row => loaded.GetUnitMfModel().Predict(row.User, row.Item)));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Every_method_has_a_zip_in_the_current_format(string method) => Assert.Contains(
        Path.Combine($"format-{ML.Persistence.ModelEnvelope.Version}", $"{method}.zip"), Zips.Cast<string>());

    [Theory, InlineData(1, Fitting.Smf), InlineData(1, Fitting.Emf)]
    [InlineData(2, Fitting.Smf), InlineData(2, Fitting.Emf), InlineData(3, Fitting.Smf), InlineData(3, Fitting.Emf)]
    public void A_saved_zip_can_be_saved_anew_folded_into_and_warm_started_from(int version, string method)
    {
        UnitMfModelParameters old = Load(version, method);
        Row[] cells =
            [.. from user in old.Users from item in old.Items select new Row(user, item, old.Predict(user, item))];
        UnitMfObservation[] high = [new("0", 0.9), new("1", 0.9), new("2", 0.9)];

        UnitMfModelParameters folded = old.FoldInUser("new", high).SaveAndLoad().FoldInItem("new", high).SaveAndLoad();
        UnitMfModelParameters warm = Fitting.Fit(method, cells.Where((_, cell) => cell % 4 > 0), earlier: folded);

        Assert.Equal(old.AllScores(), old.SaveAndLoad().AllScores());
        Assert.All(cells, cell => Assert.Equal(cell.Label, folded.Predict(cell.User, cell.Item)));
        Assert.InRange(folded.Predict("new", "1") - old.Predict("?", "1"), 0.1, 0.5);
        Assert.InRange(folded.Predict("1", "new") - old.Predict("1", "?"), 0.01, 0.7);
        Assert.InRange(warm.Rmse(cells), 0, 0.06);
        Assert.Equal(version > 1, folded.State.Beliefs!.Users.Members is not null);
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Version_2_can_be_updated_and_version_1_says_why_not(string method)
    {
        UnitMfOutcome[] outcomes = [new("3", "4", 0.95, Trials: 2000), new("new", "4", 1)];
        UnitMfModelParameters old = Load(version: 2, method);

        UnitMfModelParameters updated = old.Update(outcomes).SaveAndLoad();

        Assert.Equal((false, true), (old.HasRecords, updated.HasRecords));
        Assert.Equal(new PairRecord(1900, 2000), updated.GetRecord("3", "4"));
        Assert.Equal(0.95, updated.Predict("3", "4"), tolerance: 0.02);
        Assert.Equal(updated.AllScores(), old.SaveAndLoad().Update(outcomes).AllScores());
        Assert.Contains(
            "format version 1", Assert.Throws<NotSupportedException>(() => Load(1, method).Update(outcomes)).Message);
    }

    [Theory, InlineData("updated-smf"), InlineData("updated-emf")]
    public void An_updated_zip_keeps_its_records_its_intake_and_its_columns(string name)
    {
        UnitMfModelParameters model = Load(version: 3, name);

        Assert.Equal(new PairRecord(400.5, 1001), model.GetRecord("new", "1"));
        Assert.Equal((2, 4L), (model.Explain("new", "1").PairCellCount, model.OutcomesSinceFit));
        Assert.NotNull(model.State.Beliefs!.Users[model.Users.Count - 1].Covariance);
        Assert.Equal(new("Label", "User", "Item", "Trials"), model.State.Columns);
    }

    [Fact]
    public void A_zip_of_separate_groups_keeps_its_bounds_its_caution_and_its_growth()
    {
        UnitMfModelParameters model = Load(version: 3, "groups");

        (_, float lower, float upper) = model.PredictRateInterval("0", "11");

        Assert.Equal(0.0638258, lower, tolerance: 1e-5);
        Assert.Equal(0.9463595, upper, tolerance: 1e-5);
        Assert.Matches("share no cell: 20 users .* 15 users", model.Cautions[0].Message);
        Assert.Equal(175.0 / 165, model.State.Intake.WarmGrowth, tolerance: 1e-9);
    }

    [Fact]
    public void A_dated_zip_keeps_its_dates_and_its_forecasts_for_later_rows()
    {
        ITransformer loaded =
            new MLContext().Model.Load(Path.Combine(Repository.Fixtures, "format-3", "dated.zip"), out _);
        UnitMfModelParameters model = loaded.GetUnitMfModel();

        IDataView scored = loaded.Transform(new[] { new LogRow("u1", "i0", 0, Trials: 9, new(2028, 3, 1)) }.ToView());

        Assert.Equal((new DateTime(2027, 7, 1), 1L), (model.ForecastDate, model.LateOutcomesSinceFit));
        Assert.Equal(new DateTime(2026, 2, 1), model.GetUserTrend("late")!.LastActive);
        Assert.Equal(0.93216103, scored.GetColumn<float>("Score").Single(), tolerance: 1e-6);
        Assert.Equal(0.72380906, scored.GetColumn<float>("ScoreLower").Single(), tolerance: 1e-5);
    }

    [Fact]
    public void A_saved_zip_with_attributes_folds_in_as_its_training_did()
    {
        UnitMfModelParameters model = Load(version: 2, "attributes");
        var twin = new { User = "twin", Craft = "rig", Years = 3f, Tools = "pen|ink", Vector = new[] { 1f, 0.25f } };

        UnitMfModelParameters folded = model.FoldInUser("twin", [], new[] { twin }.AsView());

        Assert.All(model.Items, item =>
            Assert.Equal(model.Predict("Zoë", item), folded.Predict("twin", item), tolerance: 1e-5));
    }

    [Fact]
    public void A_model_may_hold_notes_and_leave_out_its_pairs()
    {
        UnitMfModelParameters whole = Load(version: 2, Fitting.Smf);
        UnitMfModelParameters lean = Load(version: 2, "notes-and-no-pairs").SaveAndLoad();

        (ScoreExplanation expected, ScoreExplanation found) = (whole.Explain("3", "4"), lean.Explain("3", "4"));

        Assert.Equal([new("scale", "1-5"), new("", "é")], lean.State.Notes);
        Assert.Equal((expected.UserCellCount, expected.ItemCellCount), (found.UserCellCount, found.ItemCellCount));
        Assert.Contains(
            "saved without them", Assert.Throws<NotSupportedException>(() =>
                lean.RecommendItems("3", 1, new() { ExcludeSeen = true })).Message);
    }

    private static UnitMfModelParameters Load(int version, string name) =>
        Views.Load(File.ReadAllBytes(Path.Combine(Repository.Fixtures, $"format-{version}", $"{name}.zip")))
            .GetUnitMfModel();

    private static IDataView AsIntegers(Row[] rows) => rows
        .Select(row => new Row<long, uint, float>(
            long.Parse(row.User, CultureInfo.InvariantCulture), uint.Parse(row.Item, CultureInfo.InvariantCulture), 0))
        .AsView();
}
