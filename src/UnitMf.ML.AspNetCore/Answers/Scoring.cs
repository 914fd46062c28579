using System.ComponentModel.DataAnnotations;

namespace UnitMf.ML.AspNetCore;

/// <summary>Answers for given pairs: their scores, and how sure those are.</summary>
internal static class Scoring
{
    public const double DefaultLevel = 0.9;

    public const string NoPairs = "Give 'pairs', a list of objects that each have a 'user' and an 'item'.";

    public const string TooManyPairs = "The request has too many pairs. Split it into ones of at most {1}.";

    public static ScoreResponse Score(UnitMfModelParameters model, ScoreRequest request, CancellationToken _)
    {
        Require.Pairs(request.Pairs, "Pair");
        return new(Array.ConvertAll(request.Pairs, pair => new PairScore(
            pair.User, pair.Item, model.Predict(pair.User, pair.Item), model.IsFallback(pair.User, pair.Item))));
    }

    public static IntervalResponse Interval(UnitMfModelParameters model, IntervalRequest request, CancellationToken _)
    {
        Require.Pairs(request.Pairs, "Pair");
        (double level, bool longRun) = (request.Level ?? DefaultLevel, request.LongRun ?? false);
        Require.That(
            !longRun || request.Pairs.All(pair => pair.Trials is null),
            "The long-run rate does not depend on 'trials'. Leave out one of the two.");
        return new(Array.ConvertAll(request.Pairs, pair =>
        {
            (float score, float lower, float upper) = longRun
                ? model.PredictRateInterval(pair.User, pair.Item, level)
                : model.PredictInterval(pair.User, pair.Item, level, pair.Trials);
            return new PairInterval(pair.User, pair.Item, score, lower, upper, model.IsFallback(pair.User, pair.Item));
        }));
    }
}

internal record Pair(string User, string Item);

internal sealed record ScoreRequest(
    [property: Required(ErrorMessage = Scoring.NoPairs)]
    [property: MaxLength(Limits.Batch, ErrorMessage = Scoring.TooManyPairs)]
    Pair[] Pairs) : DatedRequest;

internal sealed record PairScore(string User, string Item, float Score, bool Fallback);

internal sealed record ScoreResponse(IReadOnlyList<PairScore> Scores) : Answer
{
    public override IEnumerable<bool> ListFallbacks() => Scores.Select(score => score.Fallback);
}

internal sealed record TriedPair(string User, string Item, double? Trials = null) : Pair(User, Item);

internal sealed record IntervalRequest(
    [property: Required(ErrorMessage = Scoring.NoPairs)]
    [property: MaxLength(Limits.Batch, ErrorMessage = Scoring.TooManyPairs)]
    TriedPair[] Pairs,
    double? Level = null,
    bool? LongRun = null) : DatedRequest;

internal sealed record PairInterval(string User, string Item, float Score, float Lower, float Upper, bool Fallback);

internal sealed record IntervalResponse(IReadOnlyList<PairInterval> Intervals) : Answer
{
    public override IEnumerable<bool> ListFallbacks() => Intervals.Select(interval => interval.Fallback);
}
