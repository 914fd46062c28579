using Microsoft.Data.Analysis;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;

namespace UnitMf.ML.Tests.Ids;

/// <summary>The kinds of ids that ML.NET's users have get the right scores, or an error with a cure.</summary>
public class SourceTests
{
    private static readonly DateTime s_monday = new(2026, 1, 5);

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Float_ids_are_to_be_loaded_anew_and_their_keys_get_a_warning_once_they_are_rounded()
    {
        List<string> log = [];
        _ml.Log += (_, entry) => log.Add(entry.RawMessage);
        IDataView From(int first) => Enumerable.Range(first, 20).Select(id => Cell((float)id, "a", 0.5f)).AsView();

        string refusal = Assert.ThrowsAny<ArgumentException>(() => _ml.Regression.Trainers.Smf().Fit(From(1))).Message;
        BehindKeys("User").Fit(From(16_777_000));
        Assert.DoesNotContain(log, message => message.Contains("2^24"));
        BehindKeys("User").Fit(From(20_000_000));

        Assert.Contains("as text or as Int64", refusal);
        Assert.DoesNotContain("MapValueToKey", refusal);
        Assert.Single(log, message => message.Contains("2^24") && message.Contains("'User'"));
    }

    [Theory, InlineData(0, "2026-01-05", "01/05/2026 00:00:00")]
    [InlineData(13.5, "2026-01-05 13:30:00", "01/05/2026 13:30:00")]
    public void Dates_are_named_in_ISO_8601_and_found_by_their_old_names(double hours, string name, string old)
    {
        UnitMfModelParameters fitted = BehindKeys("Item").Fit(Weeks(s_monday.AddHours(hours))).GetUnitMfModel();
        UnitMfModelParameters folded = fitted.FoldInItem("later", [new("0", 0.5)]);
        ITransformer onText = _ml.Model.CreateUnitMfTransformer(folded, new[] { new Row("", "") }.AsView().Schema);

        Assert.Equal(name, fitted.Items[0]);
        Assert.NotEqual(fitted.Predict("1", "?"), fitted.Predict("1", name));
        Assert.Equal(fitted.Predict("1", name), fitted.Predict("1", old));
        Assert.Equal([fitted.Predict("1", name)], onText.Reload().Scores([new Row("1", old)]));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_saved_model_on_dates_answers_to_both_names_and_to_its_keys(int version)
    {
        ITransformer loaded =
            _ml.Model.Load(Path.Combine(Repository.Fixtures, "dates", $"format-{version}.zip"), out _);
        UnitMfModelParameters model = loaded.GetUnitMfModel();
        IDataView weeks = Weeks(s_monday);
        IDataView keys = _ml.Transforms.Conversion.MapValueToKey("Item").Fit(weeks).Transform(weeks);

        Assert.Equal(0.1, model.Predict("0", "2026-01-05"), tolerance: 0.03);
        Assert.Equal(model.Predict("0", "2026-01-05"), model.Predict("0", "01/05/2026 00:00:00"));
        Assert.Equal(loaded.Scores(weeks), _ml.Model.CreateUnitMfTransformer(model, keys.Schema).Scores(keys));
    }

    [Fact]
    public void Text_that_looks_like_a_date_is_still_compared_exactly() => Assert.False(
        _ml.Regression.Trainers.Smf().Fit(new[] { new Row("ana", "2026-01-05") }.AsView()).Reload().GetUnitMfModel()
            .ContainsItem("01/05/2026 00:00:00"));

    [Fact]
    public void A_newcomer_without_a_key_is_refused_and_both_cures_work()
    {
        IDataView cells = Weeks(0), newcomer = new[] { Cell("kim", 0, 0f) }.AsView();
        var chain = BehindKeys("User").Fit(cells);
        UnitMfModelParameters model = chain.GetUnitMfModel().FoldInUser("kim", [new("0", 0.9), new("1", 1)]);
        IDataView allIds = model.Users.Select(user => new { User = user }).AsView();
        IDataView keyed =
            _ml.Transforms.Conversion.MapValueToKey("User", keyData: allIds).Fit(cells).Transform(newcomer);

        Views.AssertRefused(
            () => _ml.Model.CreateUnitMfTransformer(model, chain.GetOutputSchema(cells.Schema)), "'kim'", "raw ids");
        Assert.All([newcomer, keyed], view => Assert.Equal(
            [model.Predict("kim", "0")], _ml.Model.CreateUnitMfTransformer(model, view.Schema).Scores(view)));
    }

    [Fact]
    public void A_model_of_a_summed_log_scores_that_log_and_text()
    {
        var events =
            from user in Enumerable.Range(-2, 9)
            from item in Enumerable.Range(0, 4)
            select new { User = (long)user, Item = (uint)item, Clicks = item % 2, Count = item, Impressions = 9 };
        IDataView log = events.AsView();
        Row[] text = [.. events.Select(each => new Row($"{each.User}", $"{each.Item}"))];

        Assert.All(
            [_ml.Data.ClicksToRates(log), _ml.Data.CountsToShares(log), _ml.Data.ClaimsToEfficiency(log, "Clicks")],
            cells =>
            {
                var fitted = _ml.Regression.Trainers.Smf().Fit(cells);
                float[] expected = [.. text.Select(row => fitted.Model.Predict(row.User, row.Item))];
                Assert.All([fitted, fitted.Reload()], model => Assert.Equal(expected, model.Scores(log)));
                Assert.Equal(expected, fitted.Scores(text));
            });
    }

    [Fact]
    public void A_data_frame_hides_a_null_id_until_its_row_is_dropped_as_the_docs_say()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("User", [1, null, 2]),
            new StringDataFrameColumn("Item", ["a", "a", "b"]),
            new SingleDataFrameColumn("Label", [0.1f, 0.2f, 0.3f]));

        DataFrame known = frame.Filter(frame["User"].ElementwiseIsNotNull());

        Assert.Equal(["1", "0", "2"], _ml.Regression.Trainers.Smf().Fit(frame).Model.Users);
        Assert.Equal(["1", "2"], _ml.Regression.Trainers.Smf().Fit(known).Model.Users);
    }

    private static Row<TUser, TItem, float> Cell<TUser, TItem>(TUser user, TItem item, float label) =>
        new(user, item, label);

    private static IDataView Weeks(DateTime first) => Weeks(week => first.AddDays(7 * week));

    private static IDataView Weeks(int first) => Weeks(week => first + week);

    private static IDataView Weeks<TItem>(Func<int, TItem> name) => Enumerable.Range(0, 24)
        .Select(cell => Cell($"{cell / 4}", name(cell % 4), 0.1f + (0.2f * (cell % 4)) + (0.02f * (cell / 4))))
        .AsView();

    private EstimatorChain<UnitMfTransformer<SmfModelParameters>> BehindKeys(string column) =>
        _ml.Transforms.Conversion.MapValueToKey(column).Append(_ml.Regression.Trainers.Smf());
}
