using System.Diagnostics.CodeAnalysis;

namespace UnitMf.ML.Service;

/// <summary>The HTTP routes. Each takes the current model once, so that an answer never mixes two models.</summary>
internal sealed class Routes(ModelWatcher watcher)
{
    private const int DefaultCount = 10;

    public void MapTo(IEndpointRouteBuilder app)
    {
        app.MapGet("/health", Health);
        app.MapGet("/score", (string? user, string? item) => Score([new Pair(user, item)]))
            .AddEndpointFilter(new KnownParameters("user", "item"));
        app.MapPost("/score", async (HttpRequest http) => Score((await JsonBody.Read<ScoreRequest>(http)).Pairs))
            .AddEndpointFilter(new KnownParameters());
        app.MapGet("/recommend", (string? user, string? item, int? count, bool? excludeSeen) =>
                Recommend(new RecommendRequest(user, item, count, excludeSeen)))
            .AddEndpointFilter(new KnownParameters("user", "item", "count", "excludeSeen"));
        app.MapPost("/recommend", async (HttpRequest http) => Recommend(await JsonBody.Read<RecommendRequest>(http)))
            .AddEndpointFilter(new KnownParameters());
    }

    private static void Require([DoesNotReturnIf(false)] bool condition, string cause)
    {
        if (!condition)
        {
            throw new BadHttpRequestException(cause);
        }
    }

    private HealthResponse Health()
    {
        (ServedModel model, string? refusal) = watcher.Status;
        UnitMfModelParameters parameters = model.Parameters;
        return new HealthResponse(
            refusal is null ? "ok" : "stale",
            model.Version,
            parameters.Method,
            parameters.Users.Count,
            parameters.Items.Count,
            refusal);
    }

    private ScoreResponse Score(Pair?[]? pairs)
    {
        Require(pairs is not null, "Give 'pairs', a list of objects that each have a 'user' and an 'item'.");
        Require(pairs.Length <= Limits.Pairs, $"There are {pairs.Length} pairs. Send at most {Limits.Pairs}.");
        int bad = Array.FindIndex(pairs, pair => string.IsNullOrEmpty(pair?.User) || string.IsNullOrEmpty(pair.Item));
        Require(bad < 0, $"Pair {bad + 1} lacks an id. Give both 'user' and 'item'.");

        ServedModel model = watcher.Status.Model;
        return new ScoreResponse(model.Version, model.Score(pairs!));
    }

    private RecommendResponse Recommend(RecommendRequest request)
    {
        int count = request.Count ?? DefaultCount;
        Require(
            request is { User: { Length: > 0 }, Item: null } or { User: null, Item: { Length: > 0 } },
            "Give either 'user', to get items, or 'item', to get users.");
        Require(count is >= 1 and <= Limits.Count, $"'count' is {count}. Ask for 1 to {Limits.Count}.");
        Require(request.Candidates?.Any(string.IsNullOrEmpty) is not true, "'candidates' holds a null or empty id.");
        Require(request.Exclusions?.Any(string.IsNullOrEmpty) is not true, "'exclusions' holds a null or empty id.");

        var options = new RecommendationOptions
        {
            Candidates = request.Candidates,
            Exclusions = request.Exclusions,
            ExcludeSeen = request.ExcludeSeen ?? false,
        };
        ServedModel model = watcher.Status.Model;
        UnitMfModelParameters parameters = model.Parameters;
        Require(
            parameters.HasSeenPairs || !options.ExcludeSeen,
            "'excludeSeen' needs the seen pairs, which this model has left out. Give 'exclusions' instead.");
        return request.User is { } user
            ? new(model.Version, !parameters.ContainsUser(user), parameters.RecommendItems(user, count, options))
            : new(
                model.Version,
                !parameters.ContainsItem(request.Item!),
                parameters.RecommendUsers(request.Item!, count, options));
    }
}
