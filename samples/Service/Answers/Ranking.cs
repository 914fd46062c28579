namespace UnitMf.ML.Service;

/// <summary>Finds the best items for users, or the best users for items.</summary>
internal static class Ranking
{
    private const int DefaultCount = 10;

    public static RecommendResponse Recommend(ServedModel model, RecommendRequest request)
    {
        Require.That(
            request is { User.Length: > 0, Item: null } or { User: null, Item.Length: > 0 },
            "Give either 'user', to get items, or 'item', to get users.");
        RankedList list = Prepare(model, request, forUsers: request.User is not null)(request.User ?? request.Item!);
        return new(model.Version, list.Fallback, list.Results);
    }

    public static RecommendBatchResponse RecommendBatch(
        ServedModel model, RecommendBatchRequest request, CancellationToken cancellation)
    {
        Require.That(
            request.Users is null != request.Items is null,
            "Give either 'users', to get items for each, or 'items', to get users for each.");
        (string[] ids, string field) = request.Users is { } users ? (users, "users") : (request.Items!, "items");
        Require.Ids(ids, field);
        Func<string, RankedList> rank = Prepare(model, request, forUsers: request.Users is not null);
        long listed = (request.Candidates?.Length ?? 0) + (request.Exclusions?.Length ?? 0);
        Require.AtMost(Limits.Batch, ids.Length, field);
        Require.AtMost(Limits.Results, ids.Length * (request.Count ?? DefaultCount), $"results ({field} x count)");
        Require.AtMost(Limits.PairsWeighed, ids.Length * listed, $"pairs ({field} x candidates and exclusions)");
        return new(model.Version, Array.ConvertAll(ids, id =>
        {
            cancellation.ThrowIfCancellationRequested();
            return rank(id);
        }));
    }

    private static Func<string, RankedList> Prepare(ServedModel model, RankingRequest request, bool forUsers)
    {
        UnitMfModelParameters parameters = model.Parameters;
        int count = request.Count ?? DefaultCount;
        var options = new RecommendationOptions
        {
            Candidates = request.Candidates,
            Exclusions = request.Exclusions,
            ExcludeSeen = request.ExcludeSeen ?? false,
        };
        Require.That(count is >= 1 and <= Limits.Count, $"'count' is {count}. Ask for 1 to {Limits.Count}.");
        Require.Ids(request.Candidates, "candidates");
        Require.Ids(request.Exclusions, "exclusions");
        Require.That(
            parameters.HasSeenPairs || !options.ExcludeSeen,
            "'excludeSeen' needs the seen pairs, which this model has left out. Give 'exclusions' instead.");
        (Predicate<string> isUser, Predicate<string> isItem) = (parameters.ContainsUser, parameters.ContainsItem);
        return forUsers
            ? user => Mark(user, !isUser(user), parameters.RecommendItems(user, count, options), isItem)
            : item => Mark(item, !isItem(item), parameters.RecommendUsers(item, count, options), isUser);
    }

    private static RankedList Mark(string id, bool fallback, IEnumerable<ScoredId> best, Predicate<string> knows) =>
        new(id, fallback, [.. best.Select(each => new Ranked(each.Id, each.Score, fallback || !knows(each.Id)))]);
}

internal abstract record RankingRequest
{
    public int? Count { get; init; }

    public bool? ExcludeSeen { get; init; }

    public string[]? Candidates { get; init; }

    public string[]? Exclusions { get; init; }
}

internal sealed record RecommendRequest(string? User = null, string? Item = null) : RankingRequest;

internal sealed record RecommendBatchRequest(string[]? Users = null, string[]? Items = null) : RankingRequest;

internal sealed record Ranked(string Id, float Score, bool Fallback);

internal sealed record RankedList(string Id, bool Fallback, IReadOnlyList<Ranked> Results);

internal sealed record RecommendResponse(string Model, bool Fallback, IReadOnlyList<Ranked> Results) : IScored
{
    IEnumerable<bool> IScored.Fallbacks => Results.Select(result => result.Fallback);
}

internal sealed record RecommendBatchResponse(string Model, IReadOnlyList<RankedList> Lists) : IScored
{
    IEnumerable<bool> IScored.Fallbacks => Lists.SelectMany(list => list.Results).Select(result => result.Fallback);
}
