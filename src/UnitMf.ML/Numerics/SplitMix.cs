using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, it gives unrelated streams for neighbouring seeds, and costs
/// nothing to create: so each block of work can have its own.
/// </summary>
internal struct SplitMix(int seed, int purpose, int stream)
{
    private ulong _state = Mix(Mix(((ulong)(uint)seed << 32) | (uint)purpose) + (uint)stream);

    /// <summary>Fills the span with values that are uniform over an interval of the given width around 0.</summary>
    [MethodImpl(Hot.Loop)]
    public void FillCentred(Span<float> values, float width)
    {
        foreach (ref float value in values)
        {
            value = (int)(Next() >> 32) * (width / (1L << 32));
        }
    }

    /// <summary>A value from the standard normal distribution.</summary>
    public double NextNormal() => Gaussian.Quantile(((Next() >> 12) + 0.5) / (1L << 52));

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);
}

/// <summary>Random samples without replacement.</summary>
internal static class Sampling
{
    /// <summary>At most so many of the values, in random order.</summary>
    public static int[] Draw(int[] values, int most, int seed)
    {
        int[] shuffled = [.. values];
        new Random(seed).Shuffle(shuffled);
        return shuffled[..Math.Min(most, values.Length)];
    }

    /// <summary>At most so many indices below a count, spread evenly and in rising order.</summary>
    public static IEnumerable<int> Stratified(int count, int most)
    {
        int sample = Math.Min(count, most);
        for (long stratum = 0; stratum < sample; stratum++)
        {
            // One from each stratum, at a scattered place so that a period in the ids cannot bias the sample.
            long jitter = stratum * 2654435761 % count;
            yield return (int)(((stratum * count) + jitter) / sample);
        }
    }
}
