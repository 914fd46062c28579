using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authentication.BearerToken;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>The package as a guest in an app that has routes, policies and options of its own.</summary>
public sealed class HostingTests
{
    private const string Pair = "score?user=u1&item=i1";

    [Fact]
    public async Task Several_models_live_under_prefixes_and_reload_on_their_own()
    {
        await using RunningService other = new();
        File.WriteAllBytes(other.ZipPath, Zip.Emf.Bytes);
        await using RunningService service = await new RunningService
        {
            Setup = builder =>
            {
                builder.Services.AddUnitMf("ads", options => options.ModelPath = other.ZipPath);
                builder.Services.AddUnitMf("ads", options => options.PollInterval = TimeSpan.FromMilliseconds(20));
            },
            Map = app =>
            {
                app.MapUnitMf("ads");
                app.MapGroup("/staffing").MapUnitMf();
                app.MapGroup("/v2/{studio}").MapUnitMf();
            },
        }.Run(Zip.Smf.Bytes);
        using MetricCollector<long> scores = service.Collect<long>("unitmf.scores");

        other.RenameIntoPlace(Zip.Biases.Bytes);
        await service.Until(Zip.Biases);

        Assert.Equal(Zip.Biases.Version, (await service.Get<ScoreResponse>($"/{Pair}")).Model);
        Assert.Equal(Zip.Smf.Version, (await service.Get<ScoreResponse>($"/staffing/{Pair}")).Model);
        Assert.Equal(Zip.Smf.Version, (await service.Get<ScoreResponse>($"/v2/north/{Pair}")).Model);
        Assert.Equal("SMF", service.Current.Method);
        Assert.Equal("Biases", service.Services.GetRequiredKeyedService<IUnitMfModelProvider>("ads").Current.Method);
        Assert.Equal(
            [("ads", "/score"), (null, "/staffing/score"), (null, "/v2/{studio}/score")],
            scores.GetMeasurementSnapshot().Select(each =>
                ((string?)each.Tags.GetValueOrDefault("unitmf.model"), (string?)each.Tags["http.route"])));
        Assert.Equal(
            "/staffing/score", service.Services.GetRequiredService<LinkGenerator>().GetPathByName("staffing_Score"));
        Assert.Equal(
            ["unitmf", "unitmf:ads"],
            (await service.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries.Keys);
    }

    [Fact]
    public async Task The_routes_take_the_apps_authorization_and_rate_limits()
    {
        await using RunningService service = await new RunningService
        {
            Setup = builder =>
            {
                builder.Services.AddAuthorization().AddAuthentication().AddBearerToken(bearer =>
                    bearer.Events.OnMessageReceived = SignInByHeader);
                builder.Services.AddRateLimiter(limits => limits.AddFixedWindowLimiter("twice", window =>
                    (window.PermitLimit, window.Window) = (2, TimeSpan.FromDays(1))));
            },
            Map = app =>
            {
                app.UseRateLimiter();
                app.MapUnitMf().RequireAuthorization().RequireRateLimiting("twice");
            },
        }.Run(Zip.Biases.Bytes);

        HttpStatusCode stranger = (await service.Send($"/{Pair}")).StatusCode;
        service.Client.DefaultRequestHeaders.Add("Member", "yes");
        HttpStatusCode first = (await service.Send($"/{Pair}")).StatusCode;
        HttpStatusCode second = (await service.Send("/assign", """{"places": {}}""")).StatusCode;
        HttpStatusCode third = (await service.Send($"/{Pair}")).StatusCode;

        Assert.Equal([401, 200, 200, 503], new[] { stranger, first, second, third }.Select(status => (int)status));

        static Task SignInByHeader(MessageReceivedContext context)
        {
            if (context.Request.Headers.ContainsKey("Member"))
            {
                context.Principal = new(new System.Security.Claims.ClaimsIdentity("header"));
                context.Success();
            }

            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task The_apps_options_and_the_packages_leave_each_other_alone()
    {
        await using RunningService service = await new RunningService
        {
            Setup = builder => builder.Services
                .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
                .ConfigureHttpJsonOptions(json =>
                {
                    json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseUpper;
                    json.SerializerOptions.DictionaryKeyPolicy = JsonNamingPolicy.SnakeCaseUpper;
                    json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault;
                }),
            Map = app =>
            {
                app.MapUnitMf();
                app.MapPost("/own", async (HttpRequest http) =>
                    new { PlanOn = ScoreBasis.Draw, (await new StreamReader(http.Body).ReadToEndAsync()).Length });
            },
        }.Run(Zip.Biases.Bytes);

        JsonElement plan = await service.Post<JsonElement>("/assign", """{"places": {"Zoë's fx": 2}, "users": []}""");
        JsonElement own = await service.Post<JsonElement>("/own", new string(' ', 2 * Limits.BodyBytes));

        Assert.EndsWith("\"totalScore\":0,\"unplacedUsers\":[],\"openPlaces\":{\"Zoë's fx\":2}}", plan.GetRawText());
        Assert.Equal("""{"PLAN_ON":3,"LENGTH":2097152}""", own.GetRawText());
        await service.AssertRefused("/recommend?user=u1&count=many", null, "a whole number");
    }

    [Fact]
    public async Task A_post_needs_no_content_type()
    {
        await using RunningService service = await RunningService.Start(Zip.Biases.Bytes);

        using var body = new ByteArrayContent("""{"user": "u1"}"""u8.ToArray());
        using HttpResponseMessage response = await service.Client.PostAsync("/recommend", body);

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
    }

    [Theory, InlineData("/health"), InlineData("/healthz")]
    public async Task Both_health_routes_answer_head_and_show_a_stale_model(string route)
    {
        await using RunningService service = await new RunningService
        {
            Map = app =>
            {
                app.MapUnitMf();
                app.MapHealthChecks("/healthz");
            },
        }.Run(Zip.Biases.Bytes);
        Assert.Matches("Healthy|\"ok\"", await service.Client.GetStringAsync(route));

        service.RenameIntoPlace([1]);
        await service.Until(Zip.Biases, "cut short");

        using var head = new HttpRequestMessage(HttpMethod.Head, route);
        Assert.Equal(HttpStatusCode.OK, (await service.Client.SendAsync(head)).StatusCode);
        Assert.Matches("Degraded|\"stale\"", await service.Client.GetStringAsync(route));
    }
}
