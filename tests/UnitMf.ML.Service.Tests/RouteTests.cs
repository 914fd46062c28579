using System.Net;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Mvc;

namespace UnitMf.ML.Service.Tests;

public sealed class RouteTests : IAsyncLifetime
{
    private readonly UnitMfModelParameters _model = Zip.Biases.Model;
    private RunningService _service = null!;

    public async Task InitializeAsync() => _service = await RunningService.Start(Zip.Biases.Bytes);

    public async Task DisposeAsync() => await _service.DisposeAsync();

    [Fact]
    public async Task Health_describes_the_model() => Assert.Equal(
        $$"""{"status":"ok","model":"{{Zip.Biases.Version}}","method":"Biases","users":20,"items":12,"refusal":null}""",
        await _service.Client.GetStringAsync("/health"));

    [Fact]
    public async Task Scores_come_in_order_and_say_when_they_are_fallbacks()
    {
        var response = await _service.Post<ScoreResponse>(
            "/score", """{"pairs": [{"user": "u2", "item": "i3"}, {"user": 7, "item": "i3"}]}""");

        Assert.Equal(
            [new("u2", "i3", _model.Predict("u2", "i3"), false), new("7", "i3", _model.Predict("7", "i3"), true)],
            response.Scores);
    }

    [Fact]
    public async Task Recommendations_go_both_ways_and_take_options()
    {
        var items = await _service.Get<RecommendResponse>("/recommend?user=u2&excludeSeen=true");
        var users = await _service.Post<RecommendResponse>(
            "/recommend", """{"item": "new", "count": 2, "candidates": ["u1", "u5", "u19"], "exclusions": ["u19"]}""");

        Assert.Equal(_model.RecommendItems("u2", 10, new() { ExcludeSeen = true }), items.Results);
        Assert.Equal(_model.RecommendUsers("new", 2, new() { Candidates = ["u1", "u5"] }), users.Results);
        Assert.Equal((false, true), (items.Fallback, users.Fallback));
    }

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
    public async Task A_bad_request_gets_400_with_the_cause(string url, string? body, string cause) =>
        await AssertRefused(url, body, HttpStatusCode.BadRequest, cause);

    [Fact]
    public async Task So_does_excludeSeen_for_a_model_without_its_pairs()
    {
        var lean = Zip.Train(ml => ml.Regression.Trainers.Biases(new BiasesTrainer.Options { KeepSeenPairs = false }));
        _service.RenameIntoPlace(lean.Bytes);
        await _service.Until(lean);

        await AssertRefused("/recommend?user=u1&excludeSeen=true", null, HttpStatusCode.BadRequest, "seen pairs");
    }

    [Fact]
    public async Task The_limits_on_size_are_the_stated_ones()
    {
        Assert.Equal(1000, (await _service.Post<ScoreResponse>("/score", Pairs(1000).PadRight(1 << 20))).Scores.Count);
        await AssertRefused("/score", Pairs(1001), HttpStatusCode.BadRequest, "at most 1000");
        await AssertRefused(
            "/score", Pairs(1).PadRight((1 << 20) + 1), HttpStatusCode.RequestEntityTooLarge, "1048576");

        static string Pairs(int count) =>
            $$"""{"pairs": [{{string.Join(',', Enumerable.Repeat("""{"user": "u1", "item": "i1"}""", count))}}]}""";
    }

    private async Task AssertRefused(string url, string? body, HttpStatusCode status, string cause)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, url);
        if (body is not null)
        {
            // Or the refusal of a large body could arrive while the client is still sending it.
            request.Headers.ExpectContinue = true;
            request.Content = new StringContent(body);
        }

        using HttpResponseMessage response = await _service.Client.SendAsync(request);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(cause, (await response.Content.ReadFromJsonAsync<ProblemDetails>())!.Detail);
    }
}
