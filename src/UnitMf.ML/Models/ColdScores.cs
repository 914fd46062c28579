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

    private float[]? _cache;

    public float this[int index]
    {
        get
        {
            // Threads that race here store the same value.
            float[] cache = _cache ?? LazyInitializer.EnsureInitialized(ref _cache, CreateCache);
            return float.IsNaN(cache[index]) ? cache[index] = Average(index) : cache[index];
        }
    }

    private float[] CreateCache() => [.. Enumerable.Repeat(float.NaN, count)];

    private float Average(int index)
    {
        int sample = Math.Min(otherCount, MaxSample);
        double sum = 0;
        for (long stratum = 0; stratum < sample; stratum++)
        {
            // One from each stratum, at a scattered place so that a period in the ids cannot bias the sample.
            long jitter = stratum * 2654435761 % otherCount;
            sum += score(index, (int)(((stratum * otherCount) + jitter) / sample));
        }

        return (float)(sum / sample);
    }
}
