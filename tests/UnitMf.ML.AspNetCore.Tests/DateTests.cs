namespace UnitMf.ML.AspNetCore.Tests;

public sealed class DateTests() : ServiceTest(Ledger.DatedZip.Bytes)
{
    private readonly UnitMfModelParameters _model = Ledger.DatedZip.Model;

    /// <summary>The model's last outcomes are of the week from Monday 2025-04-14.</summary>
    [Theory]
    [InlineData(null, "2025-04-21"), InlineData("2020-01-01", "2025-04-21"), InlineData("2025-09-03", "2025-09-01")]
    [InlineData("2025-09-01T01:00:00+02:00", "2025-08-25"), InlineData("9999-12-31", "9999-12-27")]
    public async Task An_answer_names_the_period_that_it_is_for(string? date, string start)
    {
        string query = date is null ? "" : $"&date={Uri.EscapeDataString(date)}";

        string json = await Service.Client.GetStringAsync($"/score?user=u1&item=i1{query}");

        Assert.Contains($"\"date\":\"{start}T00:00:00Z\"", json);
    }

    [Fact]
    public async Task Every_route_forecasts_each_date_that_it_is_asked_about()
    {
        Dictionary<string, int> places = new() { ["i1"] = 3 };
        HashSet<float> scores = [];
        foreach (DateTime day in new DateTime[] { new(2025, 6, 2), new(2026, 1, 5), new(2025, 4, 21), new(2026, 1, 6) })
        {
            UnitMfModelParameters then = _model.At(day);
            string query = $"user=u1&item=i1&date={day:O}", field = $"\"date\": \"{day:O}\"";

            var score = await Service.Post<ScoreResponse>(
                "/score", $$"""{"pairs": [{"user": "u1", "item": "i1"}], {{field}}}""");
            var interval = await Service.Get<IntervalResponse>($"/interval?{query}");
            var why = await Service.Get<ExplainResponse>($"/explain?{query}");
            var ranked = await Service.Get<RecommendResponse>($"/recommend?item=i1&date={day:O}");
            var plan = await Service.Post<AssignResponse>("/assign", $$"""{"places": {"i1": 3}, {{field}}}""");

            Assert.Equal(then.Predict("u1", "i1"), score.Scores.Single().Score);
            Assert.Equal(then.PredictInterval("u1", "i1"), interval.Intervals.Single().Plain());
            Assert.Equal(why.Score, why.PureScore + why.Record!.Shift + why.Drift!.Shift, 1e-6);
            Assert.Equal(then.Predict("u1", "i1"), why.Score);
            Assert.Equal(then.RecommendUsers("i1", 10), ranked.Results.Plain());
            Assert.Equal(then.Assign(places).TotalScore, plan.TotalScore);
            scores.Add(why.Score);
        }

        Assert.Equal(3, scores.Count);
    }

    [Fact]
    public async Task Those_who_have_left_can_be_left_out()
    {
        var all = await Service.Get<RecommendResponse>("/recommend?item=i1&count=99");
        var active = await Service.Get<RecommendResponse>("/recommend?item=i1&count=99&activeSince=2025-03-01");
        var plan = await Service.Post<AssignResponse>(
            "/assign", """{"places": {"i1": 99}, "activeSince": "2025-03-01"}""");

        Assert.Equal("u0", all.Results.Except(active.Results).Single().Id);
        Assert.Equal(active.Results.Select(each => each.Id).Order(), plan.Placements.Select(each => each.User).Order());
    }

    [Fact]
    public async Task An_explanation_says_who_is_rising()
    {
        DriftParts drift = (await Service.Get<ExplainResponse>("/explain?user=u1&item=new")).Drift!;

        Trend trend = _model.GetUserTrend("u1")!;
        Assert.Equal(new(TrendDirection.Rising, new(2025, 4, 14), trend.LongRunScore, trend.Score), drift.User);
        Assert.Null(drift.Item);
    }
}
