using Microsoft.ML.Data;

namespace UnitMf.ML.Tests.Answers;

/// <summary>Rankings the slow way: <c>Transform</c> on every pair, then a stable sort.</summary>
internal static class BruteForce
{
    private static readonly MLContext s_ml = new(seed: 1);

    public static ITransformer Wrap(UnitMfModelParameters model) =>
        s_ml.Model.CreateUnitMfTransformer(model, s_ml.Data.LoadFromEnumerable<Pair>([]).Schema);

    public static ScoredId[] Items(ITransformer model, string user, IEnumerable<string> items) =>
        Rank(model, [.. items], item => new Pair(user, item));

    public static ScoredId[] Users(ITransformer model, string item, IEnumerable<string> users) =>
        Rank(model, [.. users], user => new Pair(user, item));

    private static ScoredId[] Rank(ITransformer model, string[] ids, Func<string, Pair> pair)
    {
        IEnumerable<float> scores =
            model.Transform(s_ml.Data.LoadFromEnumerable(ids.Select(pair))).GetColumn<float>("Score");
        return [.. ids.Zip(scores, (id, score) => new ScoredId(id, score)).OrderByDescending(entry => entry.Score)];
    }

    private sealed record Pair(string User, string Item);
}
