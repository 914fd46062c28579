using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// For each id on one side, its mean score over the other side: what the model expects when the other id is unknown.
/// The mean of the scores is not the score of the mean factors, which a curved link would bias.
/// </summary>
/// <param name="count">The ids on this side.</param>
/// <param name="otherCount">The ids on the other side that came from training.</param>
/// <param name="score">The score of an id on this side with one on the other.</param>
internal sealed class ColdScores(int count, int otherCount, Func<int, int, float> score)
{
    /// <summary>A larger other side is sampled, so that the cost never becomes users × items.</summary>
    private const int MaxSample = 512;

    private readonly FloatCache _means =
        new(count, index => (float)Sample(otherCount).Average(other => (double)score(index, other)));

    public float this[int index] => _means[index];

    /// <summary>The indices that stand for an unknown id, on a side with so many trained ones.</summary>
    public static IEnumerable<int> Sample(int trainedCount, int most = MaxSample) =>
        Sampling.Stratified(trainedCount, most);
}
