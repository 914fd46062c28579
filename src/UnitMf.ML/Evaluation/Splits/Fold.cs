using UnitMf.ML.Models;

namespace UnitMf.ML.Evaluation;

/// <summary>One split's training and test cells, on which every method is measured alike.</summary>
internal sealed record Fold(LabelledCells Training, LabelledCells Test)
{
    /// <summary>How a back-test has cut time up; null for any other protocol.</summary>
    public Periods? Periods { get; init; }

    /// <summary>Measures answers for the test cells, or for those of them that pass a test.</summary>
    public UnitMfMetrics MeasureTest(
        IEnumerable<Answer> answers, UnitMfMetricOptions options, Predicate<LabelledCells.Row>? counts = null) =>
        Test.Measure(answers, options, nanScoreReplacement: Training.MeanValue, counts);

    /// <summary>All figures of a method that answers for any cells as given.</summary>
    public FoldResult Measure(
        Func<LabelledCells, IEnumerable<Answer>> ask, UnitMfMetricOptions options, TimeSpan fitTime, string? setting)
    {
        Answer[] answers = [.. ask(Test)];
        UnitMfMetrics training = Training.Measure(ask(Training), options, nanScoreReplacement: Training.MeanValue);
        HashSet<(int, int)> tried = Periods is null ? [] : [.. Training.Rows.Select(row => (row.User, row.Item))];
        return new(training, MeasureTest(answers, options), fitTime, setting)
        {
            Period = Periods is null ? null : Test.Rows.Min(row => row.Time),
            TestTried = MeasurePart(isTried: true),
            TestUntried = MeasurePart(isTried: false),
        };

        UnitMfMetrics? MeasurePart(bool isTried) => Periods is null
            ? null
            : MeasureTest(answers, options, row => tried.Contains((row.User, row.Item)) == isTried);
    }

    /// <summary>
    /// Gets what answers for each cell with its pair's rate in the last training period that has the pair, or with the
    /// training mean if none has.
    /// </summary>
    public Func<LabelledCells, IEnumerable<Answer>> LastRates()
    {
        Periods periods = Periods ?? throw new NotSupportedException(
            "A pair's last rate needs dates. Use SplitProtocol.Backtest, or leave this method out.");
        var last = Training.Rows.AggregateBy(
            row => (row.User, row.Item),
            seed: (Period: long.MinValue, Successes: 0.0, Trials: 0.0),
            (sum, row) => periods.NumberOf(row.Time).CompareTo(sum.Period) switch
            {
                > 0 => (periods.NumberOf(row.Time), row.Value * row.Trials, row.Trials),
                0 => (sum.Period, sum.Successes + (row.Value * row.Trials), sum.Trials + row.Trials),
                _ => sum,
            }).ToDictionary();
        return cells => cells.Rows.Select(row => new Answer(
            last.GetValueOrDefault((row.User, row.Item)) is { Trials: > 0 } sum
                ? sum.Successes / sum.Trials
                : Training.MeanValue));
    }
}
