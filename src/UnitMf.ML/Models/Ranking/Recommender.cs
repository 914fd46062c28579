using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Ranks one side of a model for one subject on the other side, or for each of them.</summary>
internal sealed class Recommender(RankedSide side, VectorWidth width)
{
    /// <summary>The subjects that are ranked in parallel before their lists are handed out.</summary>
    private const int BatchSize = 512;

    public ScoredId[] Recommend(string subject, int count, RecommendationOptions? options) =>
        Prepare(count, options)(side.Subjects.Ids.KeyOf(subject));

    public IEnumerable<KeyValuePair<string, IReadOnlyList<ScoredId>>> RecommendForAll(
        int count, RecommendationOptions? options)
    {
        Func<int, ScoredId[]> rank = Prepare(count, options);
        return Enumerable.Range(0, side.Subjects.Count).Chunk(BatchSize).SelectMany(subjects =>
        {
            var lists = new KeyValuePair<string, IReadOnlyList<ScoredId>>[subjects.Length];
            Parallel.For(0, lists.Length, n => lists[n] = new(side.Subjects.Ids[subjects[n]], rank(subjects[n])));
            return lists;
        });
    }

    private Func<int, ScoredId[]> Prepare(int count, RecommendationOptions? options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var shortlist = new Shortlist(side.Ranked.Ids, options, side.InactiveSince(options?.ActiveSince));
        Criterion criterion = options is null
            ? default
            : new(options.RankBy, new(options.IntervalLevel, nameof(options)), options.Seed, options.DrawScale);
        Func<int, Func<int, float>> scorerOf = side.ScorerFor(criterion);
        bool followsAffinity = criterion.Basis == ScoreBasis.Score && side.RanksByAffinity;
        return key => new TopKSearch(side, IdMap.IndexOfKey(key), count, shortlist, scorerOf(key))
            .Find(followsAffinity ? width : null);
    }
}
