using System.Diagnostics.CodeAnalysis;

namespace UnitMf.ML.Service;

/// <summary>Answers for given pairs: their scores, and how sure those are.</summary>
internal static class Scoring
{
    public const double DefaultLevel = 0.9;

    public static ScoreResponse Score(ServedModel model, ScoreRequest request)
    {
        RequireBatch(request.Pairs);
        return new(model.Version, model.Score(request.Pairs));
    }

    public static IntervalResponse Interval(ServedModel model, IntervalRequest request)
    {
        RequireBatch(request.Pairs);
        (double level, bool longRun) = (request.Level ?? DefaultLevel, request.LongRun ?? false);
        Require.That(
            !longRun || request.Pairs.All(pair => pair.Trials is null),
            "The long-run rate does not depend on 'trials'. Leave out one of the two.");
        return new(model.Version, Require.Accepted(() => Array.ConvertAll(request.Pairs, pair =>
        {
            (float score, float lower, float upper) = longRun
                ? model.Parameters.PredictRateInterval(pair.User, pair.Item, level)
                : model.Parameters.PredictInterval(pair.User, pair.Item, level, pair.Trials);
            return new PairInterval(pair.User, pair.Item, score, lower, upper, model.IsFallback(pair.User, pair.Item));
        })));
    }

    private static void RequireBatch([NotNull] Pair[]? pairs)
    {
        Require.That(pairs is not null, "Give 'pairs', a list of objects that each have a 'user' and an 'item'.");
        Require.AtMost(Limits.Batch, pairs.Length, "pairs");
        Require.Pairs(pairs, "Pair");
    }
}

internal record Pair(string User, string Item);

internal sealed record ScoreRequest(Pair[] Pairs);

internal sealed record PairScore(string User, string Item, float Score, bool Fallback);

internal sealed record ScoreResponse(string Model, IReadOnlyList<PairScore> Scores) : IScored
{
    IEnumerable<bool> IScored.Fallbacks => Scores.Select(score => score.Fallback);
}

internal sealed record TriedPair(string User, string Item, double? Trials = null) : Pair(User, Item);

internal sealed record IntervalRequest(TriedPair[] Pairs, double? Level = null, bool? LongRun = null);

internal sealed record PairInterval(string User, string Item, float Score, float Lower, float Upper, bool Fallback);

internal sealed record IntervalResponse(string Model, IReadOnlyList<PairInterval> Intervals) : IScored
{
    IEnumerable<bool> IScored.Fallbacks => Intervals.Select(interval => interval.Fallback);
}
