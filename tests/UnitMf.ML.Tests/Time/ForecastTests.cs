using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Time.Workshop;

namespace UnitMf.ML.Tests.Time;

/// <summary>What a model with dates answers.</summary>
public class ForecastTests
{
    [Fact]
    public void A_score_is_for_the_next_period_and_so_is_that_of_any_earlier_date()
    {
        DateTime[] dates = [default, PlantedLog.Start, Model.LatestDate!.Value, Next, Next.AddDays(6.9)];

        Assert.Equal((PlantedLog.Week(Weeks - 1), Next), (Model.LatestDate, Model.ForecastDate));
        Assert.InRange(Model.Predict("up", "i0"), 0.7, 0.85);
        Assert.All(dates, date => Assert.Equal(Model.AllScores(), Model.At(date).AllScores()));
        Assert.Equal(Next.AddDays(7), Model.At(Next.AddDays(8)).ForecastDate);
    }

    [Fact]
    public void With_distance_a_score_returns_to_its_long_run_and_its_interval_widens()
    {
        ScoreInterval[] ranges =
        [
            .. new[] { Next, Next.AddDays(14), Next.AddDays(100), DateTime.MaxValue }
                .Select(date => Model.At(date).PredictRateInterval("up", "i0")),
        ];

        Assert.All(ranges.Zip(ranges.Skip(1)), step =>
        {
            Assert.True(step.Second.Score < step.First.Score);
            Assert.True(step.Second.Upper - step.Second.Lower > step.First.Upper - step.First.Lower);
        });
        Assert.Equal(Model.GetRecord("up", "i0")!.Value.Rate, ranges[^1].Score, tolerance: 0.03);
    }

    [Theory, InlineData(0), InlineData(60)]
    public void Rankings_and_plans_go_by_the_forecasts(int days)
    {
        UnitMfModelParameters model = Model.At(Next.AddDays(days));

        Assert.All(model.Items, item =>
        {
            IEnumerable<ScoredId> all = model.Users.Select(user => new ScoredId(user, model.Predict(user, item)));
            ScoredId[] best = [.. all.OrderByDescending(id => id.Score)];
            Assert.Equal(best[..5], model.RecommendUsers(item, 5));
            Placement placed = model.Assign(new Dictionary<string, int> { [item] = 1 }).Placements.Single();
            Assert.Equal(best[0], new(placed.User, placed.Score));
        });
    }

    [Fact]
    public void Those_who_have_left_can_be_left_out_unless_they_are_fixed()
    {
        DateTime last = PlantedLog.Week(GoneAfter - 1);
        string[] users = ["gone", "down", "hire"];
        IEnumerable<string> Ranked(DateTime? since) =>
            Model.RecommendUsers("i0", 9, new() { Candidates = users, ActiveSince = since }).Select(each => each.Id);
        IEnumerable<string> Placed(params (string, string)[] pairs) => Model
            .Assign(
                new Dictionary<string, int> { ["i0"] = 3 },
                new() { Users = users, ActiveSince = Next.AddDays(-7), FixedPairs = pairs })
            .Placements.Select(each => each.User);

        Assert.Equal(last, Model.GetUserTrend("gone")!.LastActive);
        Assert.Equal(["gone", "hire", "down"], Ranked(last));
        Assert.Equal(["hire", "down"], Ranked(last.AddTicks(1)));
        Assert.Equal(["hire", "down"], Placed());
        Assert.Equal(["gone", "hire", "down"], Placed(("gone", "i0")));
        Assert.Empty(Model.RecommendItems("up", 9, new() { ActiveSince = Next }));
    }

    [Theory]
    [InlineData("up", TrendDirection.Rising), InlineData("down", TrendDirection.Falling)]
    [InlineData("flat", TrendDirection.Steady), InlineData("gone", TrendDirection.Steady)]
    public void An_explanation_says_whether_a_user_is_rising_or_falling(string user, TrendDirection direction)
    {
        ScoreExplanation why = Model.Explain(user, "i1");

        Assert.Equal(direction, why.UserTrend!.Direction);
        Assert.Contains($"The user is {direction.ToString().ToLowerInvariant()}", why.ToString());
        Assert.Equal(why.Score, why.PureScore + why.RecordShift + why.DriftShift, tolerance: 1e-6);
        Assert.Null(Model.Explain("?", "i1").UserTrend);
    }

    [Fact]
    public void One_who_left_long_ago_does_not_rise_with_the_others()
    {
        UnitMfModelParameters model = Model.Update(
            from row in Log
            where row.User != "gone"
            select row.ToOutcome() with { Value = RateIn(row), Time = row.Date.AddYears(5) });

        Assert.Equal(TrendDirection.Rising, model.GetUserTrend("flat")!.Direction);
        Assert.Equal(model.GetUserTrend("gone")!.LongRunScore, model.GetUserTrend("gone")!.Score, tolerance: 1e-3);

        static double RateIn(LogRow row) => row.Date < Next.AddDays(-21) ? row.Label : 0.95;
    }

    [Fact]
    public void The_exported_numbers_give_the_score_of_an_untried_pair()
    {
        UnitMfModelParameters model = Model.At(Next.AddDays(21));
        (DriftSummary drift, DataOperationsCatalog data) = (model.Drift!, new MLContext().Data);
        double rate = ((1 - drift.Blend) * model.Explain("up", "i5").PureScore) + (drift.Blend * model.OverallRate);

        double logOdds = drift.Intercept + (drift.Slope * Math.Log(rate / (1 - rate)))
            + ShiftOf(data.LoadUnitMfUsers(model), "up") + ShiftOf(data.LoadUnitMfItems(model), "i5");

        Assert.Equal(model.Predict("up", "i5"), 1 / (1 + Math.Exp(-logOdds)), tolerance: 1e-6);

        static float ShiftOf(IDataView side, string id) =>
            side.GetColumn<string>(side.Schema[0]).Zip(side.GetColumn<float>("Shift")).ToDictionary()[id];
    }

    [Fact]
    public void A_model_without_dates_says_so()
    {
        UnitMfModelParameters plain = Log.Fit(time: null);
        Func<object>[] questions =
        [
            () => plain.At(Next),
            () => plain.RecommendUsers("i0", 1, new() { ActiveSince = Next }),
            () => plain.Assign(new Dictionary<string, int> { ["i0"] = 1 }, new() { ActiveSince = Next }),
        ];

        Assert.All(questions, ask => Assert.Contains("needs dates", Assert.Throws<NotSupportedException>(ask).Message));
        Assert.Null(plain.GetUserTrend("up"));
    }
}
