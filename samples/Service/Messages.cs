namespace UnitMf.ML.Service;

// The bodies of requests and responses. In a response, Model is the version of the model that answered, and Fallback
// says that an id was unknown to it.
internal sealed record Pair(string? User, string? Item);

internal sealed record ScoreRequest(Pair?[]? Pairs);

internal sealed record PairScore(string User, string Item, float Score, bool Fallback);

internal sealed record ScoreResponse(string Model, IReadOnlyList<PairScore> Scores);

internal sealed record RecommendRequest(
    string? User,
    string? Item,
    int? Count,
    bool? ExcludeSeen,
    string[]? Candidates = null,
    string[]? Exclusions = null);

internal sealed record RecommendResponse(string Model, bool Fallback, IReadOnlyList<ScoredId> Results);

internal sealed record HealthResponse(
    string Status, string Model, string Method, int Users, int Items, string? Refusal);
