using System.ComponentModel.DataAnnotations;

namespace UnitMf.ML.AspNetCore;

/// <summary>Finds the best items for users, or the best users for items.</summary>
internal static class Ranking
{
    private const int DefaultCount = 10;

    private static readonly RecommendationOptions s_defaults = new();

    public static RecommendResponse Recommend(
        UnitMfModelParameters model, RecommendRequest request, CancellationToken _)
    {
        (string id, bool isUser) = Require.UserOrItem(request.User, request.Item);
        RankedList list = Prepare(model, request, forUsers: isUser, lists: 1)(id);
        return new(list.Fallback, list.Results);
    }

    public static RecommendBatchResponse RecommendBatch(
        UnitMfModelParameters model, RecommendBatchRequest request, CancellationToken cancellation)
    {
        Require.That(
            request.Users is null != request.Items is null,
            "Give either 'users', to get items for each, or 'items', to get users for each.");
        (string[] ids, string field) = request.Users is { } users ? (users, "users") : (request.Items!, "items");
        long listed = (request.Candidates?.Length ?? 0) + (request.Exclusions?.Length ?? 0);
        Require.Ids(ids, field);
        Require.AtMost(Limits.Batch, ids.Length, field);
        Require.AtMost(Limits.Results, ids.Length * (request.Count ?? DefaultCount), $"results ({field} x count)");
        Require.AtMost(Limits.PairsWeighed, ids.Length * listed, $"pairs ({field} x candidates and exclusions)");
        Func<string, RankedList> rank = Prepare(model, request, forUsers: request.Users is not null, ids.Length);
        return new(Array.ConvertAll(ids, id =>
        {
            cancellation.ThrowIfCancellationRequested();
            return rank(id);
        }));
    }

    private static Func<string, RankedList> Prepare(
        UnitMfModelParameters model, RankingRequest request, bool forUsers, long lists)
    {
        int count = request.Count ?? DefaultCount;
        var options = new RecommendationOptions
        {
            Candidates = request.Candidates,
            Exclusions = request.Exclusions,
            ExcludeSeen = request.ExcludeSeen ?? false,
            ActiveSince = request.ActiveSince,
            RankBy = (ScoreBasis)request.RankBy,
            IntervalLevel = request.Level ?? Scoring.DefaultLevel,
            Seed = request.Seed,
            DrawScale = request.DrawScale ?? s_defaults.DrawScale,
        };
        long pairs = lists * (request.Candidates?.Length ?? (forUsers ? model.Items : model.Users).Count);
        Require.Ids(request.Candidates, "candidates");
        Require.Ids(request.Exclusions, "exclusions");
        Require.That(
            model.HasSeenPairs || !options.ExcludeSeen,
            "'excludeSeen' needs the seen pairs, which this model has left out. Give 'exclusions' instead.");
        Require.That(
            request.RankBy is Basis.Score || pairs <= Limits.PairsWeighed,
            $"Ranking by a bound or a draw would weigh {pairs} pairs. Name the 'candidates', or ask for fewer " +
            $"lists, so that there are at most {Limits.PairsWeighed}.");
        (Predicate<string> isUser, Predicate<string> isItem) = (model.ContainsUser, model.ContainsItem);
        return forUsers
            ? user => Mark(user, !isUser(user), model.RecommendItems(user, count, options), isItem)
            : item => Mark(item, !isItem(item), model.RecommendUsers(item, count, options), isUser);
    }

    private static RankedList Mark(string id, bool fallback, IEnumerable<ScoredId> best, Predicate<string> knows) =>
        new(id, fallback, [.. best.Select(each => new Ranked(each.Id, each.Score, fallback || !knows(each.Id)))]);
}

internal abstract record RankingRequest : DatedRequest
{
    [Range(1, Limits.Count, ErrorMessage = Require.CountOutOfRange)]
    public int? Count { get; init; }

    public bool? ExcludeSeen { get; init; }

    public string[]? Candidates { get; init; }

    public string[]? Exclusions { get; init; }

    public DateTime? ActiveSince { get; init; }

    public Basis RankBy { get; init; }

    public double? Level { get; init; }

    public int Seed { get; init; }

    public double? DrawScale { get; init; }
}

internal sealed record RecommendRequest(string? User = null, string? Item = null) : RankingRequest;

internal sealed record RecommendBatchRequest(string[]? Users = null, string[]? Items = null) : RankingRequest;

internal sealed record Ranked(string Id, float Score, bool Fallback);

internal sealed record RankedList(string Id, bool Fallback, IReadOnlyList<Ranked> Results);

internal sealed record RecommendResponse(bool Fallback, IReadOnlyList<Ranked> Results) : Answer
{
    public override IEnumerable<bool> ListFallbacks() => Results.Select(result => result.Fallback);
}

internal sealed record RecommendBatchResponse(IReadOnlyList<RankedList> Lists) : Answer
{
    public override IEnumerable<bool> ListFallbacks() =>
        Lists.SelectMany(list => list.Results).Select(result => result.Fallback);
}
