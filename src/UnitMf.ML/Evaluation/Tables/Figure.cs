namespace UnitMf.ML.Evaluation;

/// <summary>A figure that the tables show.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Of">Picks it from a fold's metrics.</param>
/// <param name="OfRandom">Picks what random scores would get, for a ranking figure.</param>
internal sealed record Figure(string Name, Func<UnitMfMetrics, double> Of, Func<UnitMfMetrics, double>? OfRandom = null)
{
    public static Figure[] Errors { get; } =
        [new("RMSE", m => m.RootMeanSquaredError), new("MAE", m => m.MeanAbsoluteError)];

    public static Figure[] Intervals { get; } =
    [
        new("Coverage", m => m.IntervalCoverage),
        new("Width", m => m.MeanIntervalWidth),
        new("Interval score", m => m.IntervalScore),
    ];

    /// <summary>The ranking figures that <paramref name="metrics"/> holds.</summary>
    public static Figure[] Rankings(UnitMfMetrics metrics) =>
    [
        .. At(metrics, "Precision", m => m.PrecisionAt, m => m.RandomPrecisionAt),
        .. At(metrics, "Recall", m => m.RecallAt, m => m.RandomRecallAt),
        .. At(metrics, "NDCG", m => m.NdcgAt, m => m.RandomNdcgAt),
    ];

    private static IEnumerable<Figure> At(
        UnitMfMetrics metrics,
        string name,
        Func<UnitMfMetrics, IReadOnlyDictionary<int, double>> scored,
        Func<UnitMfMetrics, IReadOnlyDictionary<int, double>> random) =>
        scored(metrics).Keys.Select(n =>
            new Figure(FormattableString.Invariant($"{name}@{n}"), m => scored(m)[n], m => random(m)[n]));
}
