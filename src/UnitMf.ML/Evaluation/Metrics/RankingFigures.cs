namespace UnitMf.ML.Evaluation;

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
