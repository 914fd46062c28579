using System.ComponentModel.DataAnnotations;
using System.Net.Mime;
using Microsoft.OpenApi;

namespace UnitMf.ML.Service;

/// <summary>The HTTP routes. Each takes the current model once, so that an answer never mixes two models.</summary>
internal sealed class Routes(ModelWatcher watcher, ServiceMetrics metrics)
{
    private ServedModel Model => watcher.Status.Model;

    public void MapTo(IEndpointRouteBuilder app)
    {
        app.MapGet("/health", Health)
            .WithName("Health").WithTags("Health").WithSummary("The model in use, and why a newer file was refused.");
        MapScores(Group("Scores"));
        MapChoices(Group("Choices"));

        RouteGroupBuilder Group(string tag) => app.MapGroup("")
            .WithTags(tag)
            .AddEndpointFilterFactory(KnownParameters.Filter)
            .AddEndpointFilter(CountScores)
            .ProducesProblem(StatusCodes.Status400BadRequest);
    }

    /// <summary>The body is described here, since <c>Accepts</c> would refuse JSON of another content type.</summary>
    private static RouteHandlerBuilder MapPost<TBody, TAnswer>(
        RouteGroupBuilder group, string path, Func<TBody, CancellationToken, TAnswer> answer) => group
        .MapPost(path, async (HttpRequest http, CancellationToken aborted) =>
            answer(await JsonBody.Read<TBody>(http), aborted))
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
        {
            string name = typeof(TBody).Name;
            OpenApiSchema schema = await context.GetOrCreateSchemaAsync(typeof(TBody), null, cancellation);
            context.Document!.AddComponent(name, schema);
            var json = new OpenApiMediaType { Schema = new OpenApiSchemaReference(name, context.Document) };
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { [MediaTypeNames.Application.Json] = json },
            };
        });

    private void MapScores(RouteGroupBuilder group)
    {
        // A missing id gets the same message as an empty one.
        group.MapGet("/score", ([Required] string? user, [Required] string? item) =>
                Scoring.Score(Model, new([new(user ?? "", item ?? "")])))
            .WithName("Score").WithSummary("The score of one pair.");
        MapPost<ScoreRequest, ScoreResponse>(group, "/score", (body, _) => Scoring.Score(Model, body))
            .WithName("ScoreBatch").WithSummary($"The scores of up to {Limits.Batch} pairs, in order.");

        group.MapGet("/interval", (
                [Required] string? user, [Required] string? item, double? level, double? trials, bool? longRun) =>
                Scoring.Interval(Model, new([new(user ?? "", item ?? "", trials)], level, longRun)))
            .WithName("Interval").WithSummary("Where one pair's next value will fall, or with longRun its rate.");
        MapPost<IntervalRequest, IntervalResponse>(group, "/interval", (body, _) => Scoring.Interval(Model, body))
            .WithName("IntervalBatch").WithSummary($"The intervals of up to {Limits.Batch} pairs, in order.");

        group.MapGet("/explain", ([Required] string? user, [Required] string? item) =>
                Explaining.Explain(Model, user ?? "", item ?? ""))
            .WithName("Explain").WithSummary("The parts of one pair's score, and the cells that it rests on.");
    }

    private void MapChoices(RouteGroupBuilder group)
    {
        group.MapGet("/recommend", (string? user, string? item, int? count, bool? excludeSeen) =>
                Ranking.Recommend(Model, new(user, item) { Count = count, ExcludeSeen = excludeSeen }))
            .WithName("Recommend").WithSummary($"Up to {Limits.Count} best items for a user, or users for an item.");
        MapPost<RecommendRequest, RecommendResponse>(group, "/recommend", (body, _) => Ranking.Recommend(Model, body))
            .WithName("RecommendAmong").WithSummary($"Up to {Limits.Count} best ids, with candidates and exclusions.");
        MapPost<RecommendBatchRequest, RecommendBatchResponse>(
                group, "/recommend/batch", (body, aborted) => Ranking.RecommendBatch(Model, body, aborted))
            .WithName("RecommendBatch").WithSummary($"A list for each of up to {Limits.Batch} users or items.")
            .WithDescription(
                $"Their number times count is at most {Limits.Results}, and times the candidates and exclusions at " +
                $"most {Limits.PairsWeighed}.");

        MapPost<AssignRequest, AssignResponse>(
                group, "/assign", (body, aborted) => Planning.Assign(Model, body, aborted))
            .WithName("Assign").WithSummary($"Who works where, for the highest total, in up to {Limits.Places} places.")
            .WithDescription(
                $"The available users times the items are at most {Limits.PairsWeighed}. With minimums, caps or " +
                $"alternatives the items are at most {Limits.ItemsWithRules}.");
    }

    private async ValueTask<object?> CountScores(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        object? answer = await next(context);
        if (answer is IScored scored && context.HttpContext.GetEndpoint() is RouteEndpoint endpoint)
        {
            metrics.CountScores(endpoint.RoutePattern.RawText!, scored);
        }

        return answer;
    }

    private HealthResponse Health()
    {
        (ServedModel model, _, string? refusal) = watcher.Status;
        UnitMfModelParameters parameters = model.Parameters;
        return new HealthResponse(
            refusal is null ? "ok" : "stale",
            model.Version,
            parameters.Method,
            parameters.Users.Count,
            parameters.Items.Count,
            refusal);
    }
}

internal sealed record HealthResponse(
    string Status, string Model, string Method, int Users, int Items, string? Refusal);
