using Microsoft.AspNetCore.Http;

namespace UnitMf.ML.AspNetCore;

/// <summary>The table of routes. A GET's lambda lists its query parameters, and makes a request of them.</summary>
internal static class Routes
{
    private const string Scores = "Scores", Choices = "Choices";

    public static void Map(RouteMapper map)
    {
        map.Health("/health", "Health")
            .WithTags("Health").WithSummary("The model in use, and what keeps it from being current.");
        MapScores(map);
        MapRankings(map);
        MapDecisions(map);
    }

    private static void MapScores(RouteMapper map)
    {
        map.Get<ScoreRequest, ScoreResponse>("/score", "Score", Scoring.Score, (
                string user, string item, DateTime? date) => new ScoreRequest([new(user, item)]) { Date = date })
            .WithTags(Scores).WithSummary("The score of one pair.");
        map.Post<ScoreRequest, ScoreResponse>("/score", "ScoreBatch", Scoring.Score)
            .WithTags(Scores).WithSummary($"The scores of up to {Limits.Batch} pairs, in order.");

        map.Get<IntervalRequest, IntervalResponse>("/interval", "Interval", Scoring.Interval, (
                string user, string item, double? level, double? trials, bool? longRun, DateTime? date) =>
                new IntervalRequest([new(user, item, trials)], level, longRun) { Date = date })
            .WithTags(Scores).WithSummary("Where one pair's next value will fall, or with longRun its rate.");
        map.Post<IntervalRequest, IntervalResponse>("/interval", "IntervalBatch", Scoring.Interval)
            .WithTags(Scores).WithSummary($"The intervals of up to {Limits.Batch} pairs, in order.");

        map.Get<ExplainRequest, ExplainResponse>("/explain", "Explain", Explaining.Explain, (
                string user, string item, DateTime? date) => new ExplainRequest(user, item) { Date = date })
            .WithTags(Scores).WithSummary("The parts of one pair's score, and the cells that it rests on.");
    }

    private static void MapRankings(RouteMapper map)
    {
        string weighed = $"By a bound or a draw, at most {Limits.PairsWeighed} pairs are ranked.";
        map.Get<RecommendRequest, RecommendResponse>("/recommend", "Recommend", Ranking.Recommend, (
                string? user,
                string? item,
                int? count,
                bool? excludeSeen,
                Basis? rankBy,
                double? level,
                int? seed,
                double? drawScale,
                DateTime? date,
                DateTime? activeSince) => new RecommendRequest(user, item)
                {
                    Count = count,
                    ExcludeSeen = excludeSeen,
                    RankBy = rankBy ?? Basis.Score,
                    Level = level,
                    Seed = seed ?? 0,
                    DrawScale = drawScale,
                    Date = date,
                    ActiveSince = activeSince,
                })
            .WithTags(Choices).WithSummary($"Up to {Limits.Count} best items for a user, or users for an item.")
            .WithDescription(weighed);
        map.Post<RecommendRequest, RecommendResponse>("/recommend", "RecommendAmong", Ranking.Recommend)
            .WithTags(Choices).WithSummary($"Up to {Limits.Count} best ids, with candidates and exclusions.")
            .WithDescription(weighed);
        map.Post<RecommendBatchRequest, RecommendBatchResponse>(
                "/recommend/batch", "RecommendBatch", Ranking.RecommendBatch)
            .WithTags(Choices).WithSummary($"A list for each of up to {Limits.Batch} users or items.")
            .WithDescription(
                $"Their number times count is at most {Limits.Results}, and times the candidates and exclusions at " +
                $"most {Limits.PairsWeighed}. {weighed}");
    }

    private static void MapDecisions(RouteMapper map)
    {
        string work = $"The count times the candidates, or times the targets, is at most {Limits.PairsToSuggestFrom}.";
        map.Get<SuggestRequest, SuggestResponse>("/suggest", "Suggest", Suggesting.Suggest, (
                string? user, string? item, int? count) => new SuggestRequest(user, item, count))
            .WithTags(Choices).WithSummary($"Up to {Limits.Suggestions} cells of a user or an item to measure next.")
            .WithDescription(work);
        map.Post<SuggestRequest, SuggestResponse>("/suggest", "SuggestAmong", Suggesting.Suggest)
            .WithTags(Choices).WithSummary("The cells to measure next, with candidates, costs and targets.")
            .WithDescription(work);

        map.Post<AssignRequest, AssignResponse>("/assign", "Assign", Planning.Assign)
            .WithTags(Choices).WithSummary($"Who works where, for the highest total, in up to {Limits.Places} places.")
            .WithDescription(
                $"The available users times the items are at most {Limits.PairsWeighed}. With minimums, caps or " +
                $"alternatives the items are at most {Limits.ItemsWithRules}.");
    }
}
