using System.Net;
using System.Text.Json;

namespace UnitMf.ML.AspNetCore.Tests;

public sealed class BadRequestTests() : ServiceTest(Zip.Smf.Bytes)
{
    [Theory]
    [InlineData("/score?user=u1", null, "'item'")]
    [InlineData("/recommend", null, "either 'user'")]
    [InlineData("/recommend?user=u1&item=i1", null, "either 'user'")]
    [InlineData("/recommend?user=u1&count=0", null, "1 to 1000")]
    [InlineData("/recommend?user=u1&count=1001", null, "1 to 1000")]
    [InlineData("/recommend?user=u1&count=many", null, "\"many\"")]
    [InlineData("/recommend?user=u1&cuont=3", null, "'cuont'")]
    [InlineData("/recommend?user=u1&user=u2", null, "'user' is given more than once")]
    [InlineData("/recommend?count=3", """{"user": "u1"}""", "'count'")]
    [InlineData("/recommend", """{"user": "u1", "exclude": ["i1"]}""", "$.exclude")]
    [InlineData("/recommend", """{"user": "u1", "candidates": [null]}""", "'candidates'")]
    [InlineData("/recommend", """{"user": 1.5}""", "a string or an integer")]
    [InlineData("/recommend", """{"user": "\ud800"}""", "$.user")]
    [InlineData("/score", "", "not valid")]
    [InlineData("/score", "null", "Send a JSON object")]
    [InlineData("/score", "{}", "'pairs'")]
    [InlineData("/score", """{"pairs": [{"user": "u1", "item": "i1"}, null]}""", "Pair 2")]
    [InlineData("/interval?user=u1", null, "'item'")]
    [InlineData("/interval?user=u1&item=i1&level=90", null, "pass 0.9")]
    [InlineData("/interval?user=u1&item=i1&level=NaN", null, "pass 0.9")]
    [InlineData("/interval?user=u1&item=i1&trials=0", null, "at least 1")]
    [InlineData("/interval?user=u1&item=i1&trials=5&longRun=true", null, "does not depend on 'trials'")]
    [InlineData("/explain?item=i1", null, "'user'")]
    [InlineData("/recommend/batch", "{}", "either 'users'")]
    [InlineData("/recommend/batch", """{"users": [], "items": []}""", "either 'users'")]
    [InlineData("/recommend/batch", """{"items": ["i1", ""]}""", "'items' holds")]
    [InlineData("/assign", "{}", "'places'")]
    [InlineData("/assign", """{"places": {"i1": 30}, "minimumByItem": {"i1": 25}}""", "5 short")]
    [InlineData("/assign", """{"places": {"i1": 1}, "previousPlan": [null]}""", "Previous pair 1")]
    [InlineData("/assign", """{"places": {"i1": 1, "i1": 2}}""", "$.places")]
    [InlineData("/assign", """{"places": {"i1": -1}}""", "negative")]
    [InlineData("/assign", """{"places": {"": 1}}""", "'places' holds")]
    [InlineData("/assign", """{"places": {"i1": 1}, "planOn": "luck"}""", "$.planOn")]
    [InlineData("/assign", """{"places": {"i1": 1}, "fixedPairs": [{"user": "u1"}]}""", "Fixed pair 1")]
    [InlineData("/assign", """{"places": {"i1": 1}, "itemsByUser": {"nobody": 2}}""", "'nobody'")]
    [InlineData("/assign", """{"places": {"i1": 1}, "activeSince": "2026-01-01"}""", "needs dates")]
    [InlineData("/score?user=&item=i1", null, "'user' is missing")]
    [InlineData("/score?user=u1&item=i1&date=2026-06-01", null, "needs dates")]
    [InlineData("/score?user=u1&item=i1&date=03/04/2026", null, "such as 2026-06-01")]
    [InlineData("/score", """{"pairs": [], "date": "03/04/2026"}""", "$.date")]
    [InlineData("/interval?user=u1&item=i1&trials=1,5", null, "a number such as")]
    [InlineData("/recommend?user=u1&excludeSeen=yes", null, "true or false")]
    [InlineData("/recommend?user=u1&rankBy=1", null, "one of score, lowerBound, upperBound, draw")]
    [InlineData("/recommend?user=u1&rankBy=draw&drawScale=2", null, "from 0 to 1")]
    [InlineData("/recommend", """{"user": "u1", "rankBy": 1}""", "$.rankBy")]
    [InlineData("/suggest", null, "either 'user'")]
    [InlineData("/suggest?user=u1&count=101", null, "1 to 100.")]
    [InlineData("/suggest", """{"user": "u1", "date": "2026-06-01"}""", "$.date")]
    [InlineData("/suggest", """{"user": "u1", "targets": [""]}""", "'targets' holds")]
    [InlineData("/suggest", """{"user": "new", "costs": {"i1": -1}}""", "from 0 up")]
    public async Task A_bad_request_gets_400_with_the_cause(string url, string? body, string cause) =>
        await Service.AssertRefused(url, body, cause);

    [Fact]
    public async Task So_does_a_question_that_the_model_cannot_answer()
    {
        var lean = Zip.Train(ml => ml.Regression.Trainers.Biases(new BiasesTrainer.Options { KeepSeenPairs = false }));
        await Serve(lean);

        await Service.AssertRefused("/recommend?user=u1&excludeSeen=true", null, "seen pairs");
        await Service.AssertRefused("/interval?user=u1&item=i1", null, "no intervals");
        await Service.AssertRefused("/assign", """{"places": {"i1": 1}, "planOn": "upperBound"}""", "no intervals");
        await Service.AssertRefused("/recommend?user=u1&rankBy=draw", null, "no intervals");
        await Service.AssertRefused("/suggest?user=u1", null, "no intervals");
        Assert.Null((await Service.Get<ExplainResponse>("/explain?user=u1&item=i1")).PairCells);
    }

    [Fact]
    public async Task The_limits_on_size_are_the_stated_ones()
    {
        Assert.Equal(1000, (await Service.Post<ScoreResponse>("/score", Pairs(1000).PadRight(1 << 20))).Scores.Count);
        await Service.AssertRefused("/score", Pairs(1001), "at most 1000");
        await Service.AssertRefused(
            "/score", Pairs(1).PadRight((1 << 20) + 1), "1048576", HttpStatusCode.RequestEntityTooLarge);

        static string Pairs(int count) =>
            $$"""{"pairs": [{{string.Join(',', Enumerable.Repeat("""{"user": "u1", "item": "i1"}""", count))}}]}""";
    }

    [Fact]
    public async Task So_are_the_limits_on_work()
    {
        await AssertLimit("/interval", 1000, 1000, n => new { Pairs = Ids(n).Select(id => new Pair(id, id)) });
        await AssertLimit("/recommend/batch", 1000, 1000, n => new { Users = Ids(n) });
        await AssertLimit("/recommend/batch", 100, 100_000, n => new { Items = Ids(n), Count = 1000 });
        await AssertLimit(
            "/recommend/batch",
            1,
            1_000_000,
            n => new { Users = Ids(500), Candidates = Ids(n), Exclusions = Ids(1999) });
        await AssertLimit(
            "/assign", 200, 200, n => new { Places = Ids(n).ToDictionary(id => id, _ => 1), FindAlternatives = true });
        await AssertLimit("/assign", 9999, 10_000, n => new { Places = new { I1 = n, I2 = 1 } });
        await AssertLimit(
            "/assign", 20_000, 1_000_000, n => new { Users = Ids(n), Places = Ids(50).ToDictionary(id => id, _ => 1) });
        await AssertLimit("/suggest", 2500, 250_000, n => new { User = "new", Count = 100, Candidates = Ids(n) });
        await AssertLimit("/suggest", 2500, 250_000, n => new { User = "new", Count = 100, Targets = Ids(n) });

        // The model's own users are the candidates.
        await Serve(Zip.Of(Zip.Smf.Model.Update(Ids(1001).Select(user => new UnitMfOutcome(user, "i1", 1)))));
        await AssertLimit("/recommend/batch", 999, 1_000_000, n => new { Items = Ids(n), RankBy = "draw" });
        await AssertLimit("/recommend/batch", 1000, 1000, n => new { Items = Ids(n) });

        static IEnumerable<string> Ids(int count) => Enumerable.Range(0, count).Select(n => $"u{n}");

        async Task AssertLimit(string url, int most, int limit, Func<int, object> body)
        {
            await Service.Post<JsonElement>(url, JsonSerializer.Serialize(body(most)));
            await Service.AssertRefused(url, JsonSerializer.Serialize(body(most + 1)), $"at most {limit}.");
        }
    }
}
