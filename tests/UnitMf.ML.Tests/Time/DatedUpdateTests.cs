using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Time.Workshop;

namespace UnitMf.ML.Tests.Time;

public class DatedUpdateTests
{
    [Fact]
    public void An_update_moves_the_clock_and_the_forecast_and_leaves_the_old_model_alone()
    {
        float[] before = [.. Model.AllScores()];

        UnitMfModelParameters model =
            Model.At(Next.AddYears(1)).Update([Slump(Next), Slump(Next) with { User = "new" }]);

        Assert.Equal((Next, Next.AddDays(7), 0), (model.LatestDate, model.ForecastDate, model.LateOutcomesSinceFit));
        Assert.Equal(Next, model.GetUserTrend("new")!.LastActive);
        Assert.InRange(Drop(model, "i0"), 0.2, 0.6);
        Assert.InRange(Drop(model, "i1"), 0.05, Drop(model, "i0"));
        Assert.Equal(before, Model.AllScores());
    }

    [Fact]
    public void A_late_outcome_is_counted_and_says_less_of_the_present_the_older_it_is()
    {
        UnitMfModelParameters[] models =
            [.. new[] { 1, 5, 400 }.Select(ago => Model.Update([Slump(Next.AddDays(-7 * ago))]))];

        double[] drops = Array.ConvertAll(models, model => Drop(model, "i0"));

        Assert.Equal([0, 1, 1], models.Select(model => model.LateOutcomesSinceFit));
        Assert.Equal(drops.OrderDescending(), drops);
        Assert.InRange(drops[^1], 0.005, drops[0] / 3);
        Assert.All(models, model => Assert.Equal(
            (Model.ForecastDate, Model.LatestDate, 900.0),
            (model.ForecastDate, model.GetUserTrend("up")!.LastActive, model.GetRecord("up", "i0")!.Value.Trials)));
    }

    [Fact]
    public void An_outcome_without_a_date_is_of_the_latest_and_an_unset_date_is_refused()
    {
        Assert.Equal(
            Model.Update([Slump(Model.LatestDate)]).AllScores(), Model.Update([Slump(time: null)]).AllScores());
        Views.AssertRefused(() => Model.Update([Slump(default(DateTime))]), "Outcome 0", "never set");
    }

    [Fact]
    public void A_view_gives_its_dates_and_one_under_another_name_does_not_pass_for_none()
    {
        IDataView named = new[] { new LogRow("up", "i0", 0.1f, 100, Next) }.ToView();
        IDataView other = new[] { new { User = "up", Item = "i0", Label = 0.1f, Trials = 100, When = Next } }.AsView();

        float[] expected = [.. Model.Update([Slump(Next)]).AllScores()];

        Assert.Equal(expected, Model.Update(named).AllScores());
        Assert.Equal(expected, Model.Update(other, new() { TimeColumnName = "When" }).AllScores());
        Views.AssertRefused(() => Model.Update(other), "'Date'", "'When'", "TimeColumnName");
        Views.AssertRefused(() => Model.Update(new[] { Log[0] with { Date = default } }.ToView()), "no date in row 0");
    }

    [Fact]
    public void A_fold_in_changes_no_known_score()
    {
        UnitMfModelParameters model = Model.FoldIn([Slump(Next.AddDays(70)) with { User = "new" }]);

        Assert.All(Log, row => Assert.Equal(Model.Predict(row.User, row.Item), model.Predict(row.User, row.Item)));
        Assert.Equal(Next.AddDays(70), model.GetUserTrend("new")!.LastActive);
    }

    [Fact]
    public void A_saved_model_goes_on_exactly_as_it_would_have()
    {
        UnitMfModelParameters model =
            Model.Update([Slump(PlantedLog.Start) with { Item = "new" }]).At(Next.AddDays(30));

        UnitMfModelParameters loaded = model.SaveAndLoad();

        Assert.Equal((model.ForecastDate, 1), (loaded.ForecastDate, loaded.LateOutcomesSinceFit));
        Assert.Equal(model.Explain("gone", "i0").ToString(), loaded.Explain("gone", "i0").ToString());
        Assert.Equal(model.Update([Slump(Next)]).AllScores(), loaded.Update([Slump(Next)]).AllScores());
    }

    private static UnitMfOutcome Slump(DateTime? time) => new("up", "i0", 0.1f, Trials: 100) { Time = time };

    private static double Drop(UnitMfModelParameters model, string item) =>
        Model.Predict("up", item) - model.Predict("up", item);
}
