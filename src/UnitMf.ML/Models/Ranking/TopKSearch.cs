using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>The search for one subject's best matches. Every score that it returns is the model's exact one.</summary>
/// <param name="side">What is ranked.</param>
/// <param name="subject">The index on the other side, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="count">The places to fill.</param>
/// <param name="shortlist">What may enter.</param>
/// <param name="score">Scores the subject with a ranked id's key.</param>
internal sealed class TopKSearch(
    RankedSide side, int subject, int count, Shortlist shortlist, Func<int, float> score) : IVectorized<ScoredId[]>
{
    private readonly TopScores _top = new(count);

    private readonly Predicate<int>? _wasSeen =
        shortlist.ExcludesSeen && subject != IdMap.Unknown ? side.SeenWith(subject) : null;

    /// <summary>The indices that have been offered; null if none can be offered twice.</summary>
    private HashSet<int>? _offered;

    /// <param name="width">The vectors to estimate affinities in; null if the scores do not follow those.</param>
    public ScoredId[] Find(VectorWidth? width)
    {
        if (shortlist.Candidates is null && subject != IdMap.Unknown && width is { } vectors)
        {
            return vectors.Run(this);
        }

        foreach (int index in shortlist.Candidates ?? Enumerable.Range(0, side.Ranked.Count))
        {
            Offer(index);
        }

        return _top.Drain(shortlist.IdOf);
    }

    /// <summary>Estimates all affinities in order, and scores only the rows that then have a chance.</summary>
    ScoredId[] IVectorized<ScoredId[]>.Run<TLanes>()
    {
        FactorBlocks blocks = side.Blocks;
        ReadOnlySpan<float> factors = side.Subjects.Table[subject];
        float bias = side.Subjects.Table.BiasOf(subject);
        double error = blocks.ErrorBound(factors, bias);
        Span<float> estimates = stackalloc float[FactorBlocks.BlockSize];
        float floor = float.NegativeInfinity;
        _offered = side.HasRecords && !shortlist.ExcludesSeen ? [] : null;
        for (int block = 0; blocks.Seek<TLanes>(ref block, factors, floor, estimates); block++)
        {
            int first = block * FactorBlocks.BlockSize, rows = Math.Min(estimates.Length, side.Ranked.Count - first);
            for (int row = 0; row < rows; row++)
            {
                int loser = estimates[row] < floor ? TopScores.None : Offer(first + row);
                if (loser != TopScores.None && !(side.HasRecords && side.IsLowered(subject, loser)))
                {
                    // A later row with no more affinity than a loser at best ties with it, and so loses too.
                    floor = Math.Max(floor, float.BitDecrement((float)(side.Affinity(subject, loser) - bias - error)));
                }
            }
        }

        // A record can lift a row whose affinity had no chance, but no higher than its own rate.
        foreach ((int index, float rate) in _offered is null ? [] : side.RecordsOf(subject))
        {
            if (rate >= _top.Lowest)
            {
                Offer(index);
            }
        }

        return _top.Drain(shortlist.IdOf);
    }

    /// <inheritdoc cref="TopScores.Offer"/>
    private int Offer(int index)
    {
        int key = shortlist.KeyOf(index), inModel = IdMap.IndexOfKey(key);
        return shortlist.Excludes(index) || (_wasSeen?.Invoke(inModel) ?? false) || _offered?.Add(index) == false
            ? TopScores.None
            : _top.Offer(index, score(key));
    }
}
