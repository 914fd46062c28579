namespace UnitMf.ML.Evaluation;

/// <summary>The cells of one item or user, in order of score.</summary>
/// <remarks>
/// Every figure is a sum over places of the worth of the cell in that place. Its mean over all ways of breaking ties
/// therefore needs no sampling: each place that tied cells share is worth their mean. Random scores are one long tie.
/// </remarks>
internal sealed class RankedGroup
{
    private readonly double[] _scores;
    private readonly double[] _gains;
    private readonly double[] _idealGains;
    private readonly bool _hasThreshold;

    public RankedGroup(Span<ScoredCell> cells, double? threshold)
    {
        // Values order the tied scores only so that sums round the same way whatever the order of the rows.
        cells.Sort(static (a, b) => (b.Score, b.Value).CompareTo((a.Score, a.Value)));
        _hasThreshold = threshold.HasValue;
        _scores = new double[cells.Length];
        _gains = new double[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            _scores[i] = cells[i].Score;
            _gains[i] = Gain(cells[i].Value, threshold);
        }

        _idealGains = [.. _gains.OrderDescending()];
    }

    public int Count => _scores.Length;

    /// <summary>The figures at a cutoff below <see cref="Count"/>, and those that random scores would get.</summary>
    public (RankingFigures Scored, RankingFigures Random) Measure(int cutoff)
    {
        double[] relevance = _hasThreshold ? _gains : ChancesOfTopValue(cutoff);
        double recallBase = _hasThreshold ? _gains.Sum() : Count;
        double idealGain = Enumerable.Range(0, cutoff).Sum(place => _idealGains[place] * Discount(place));
        return (Figures(EndOfTie), Figures(_ => Count));

        RankingFigures Figures(Func<int, int> endOfTie)
        {
            double hits = SumOverTop(relevance, cutoff, endOfTie, _ => 1);
            double gain = SumOverTop(_gains, cutoff, endOfTie, Discount);
            return new RankingFigures(hits / cutoff, hits / recallBase, gain / idealGain);
        }
    }

    // In single precision, because a float label of 0.9 lies just below the double 0.9.
    private static double Gain(double value, double? threshold) =>
        threshold is null ? value : (float)value >= (float)threshold ? 1 : 0;

    private static double Discount(int place) => 1 / Math.Log2(place + 2);

    private static double SumOverTop(double[] worth, int cutoff, Func<int, int> endOfTie, Func<int, double> weight)
    {
        double sum = 0;
        for (int place = 0; place < cutoff;)
        {
            int end = endOfTie(place);
            double mean = new ArraySegment<double>(worth, place, end - place).Average();
            for (; place < Math.Min(end, cutoff); place++)
            {
                sum += mean * weight(place);
            }
        }

        return sum;
    }

    private int EndOfTie(int place)
    {
        int length = _scores.AsSpan(place).IndexOfAnyExcept(_scores[place]);
        return length < 0 ? Count : place + length;
    }

    /// <summary>Each cell's chance of being among the highest values when ties are broken at random.</summary>
    private double[] ChancesOfTopValue(int cutoff)
    {
        double border = _idealGains[cutoff - 1];
        int above = Array.IndexOf(_idealGains, border);
        int tied = Array.LastIndexOf(_idealGains, border) + 1 - above;
        double chance = (double)(cutoff - above) / tied;
        return Array.ConvertAll(_gains, value => value > border ? 1 : value == border ? chance : 0);
    }
}

/// <summary>Precision, recall and NDCG at one cutoff. A figure that is undefined is NaN.</summary>
internal readonly record struct RankingFigures(double Precision, double Recall, double Ndcg)
{
    /// <summary>Averages each figure over the groups where it is defined.</summary>
    public static RankingFigures Mean(IReadOnlyList<RankingFigures> groups) => new(
        Mean(groups.Select(group => group.Precision)),
        Mean(groups.Select(group => group.Recall)),
        Mean(groups.Select(group => group.Ndcg)));

    // Groups are numbered as they first appear, so a sum in that order would round differently for shuffled rows.
    private static double Mean(IEnumerable<double> figures) =>
        figures.Where(figure => !double.IsNaN(figure)).Order().DefaultIfEmpty(double.NaN).Average();
}
