using System.Runtime.InteropServices;

namespace UnitMf.ML.Evaluation;

/// <summary>Turns a stream of scored cells into metrics. It keeps only the cells that take part in a ranking.</summary>
internal sealed class MetricAccumulator(UnitMfMetricOptions options, double? nanScoreReplacement)
{
    private readonly List<ScoredCell> _ranked = [];
    private readonly IntervalSums _intervals = new();
    private double _errors;
    private double _squaredErrors;
    private double _absoluteErrors;
    private double _weightedSquaredErrors;
    private double _trials;
    private long _cells;
    private long _nanLabels;
    private long _nanScores;
    private long _outOfRangeScores;

    public void Add(int group, double value, Answer answer, double trials)
    {
        var cell = new ScoredCell(group, value, answer.Score, trials);
        if (double.IsNaN(cell.Value))
        {
            _nanLabels++;
            return;
        }

        if (cell.Score is < 0 or > 1)
        {
            _outOfRangeScores++;
        }
        else if (double.IsNaN(cell.Score))
        {
            _nanScores++;
            if (nanScoreReplacement is not { } replacement)
            {
                return;
            }

            cell = cell with { Score = replacement };
        }

        double error = cell.Score - cell.Value;
        _cells++;
        _errors += error;
        _squaredErrors += error * error;
        _absoluteErrors += Math.Abs(error);
        _weightedSquaredErrors += cell.Trials * error * error;
        _trials += cell.Trials;
        _intervals.Add(value, answer.Lower, answer.Upper);
        if (cell.Group != ScoredCell.NoGroup && options.Cutoffs.Count > 0)
        {
            _ranked.Add(cell);
        }
    }

    public UnitMfMetrics ToMetrics() =>
        new(RankingSummary.Measure(CollectionsMarshal.AsSpan(_ranked), options), options.IncludeNdcg)
        {
            RootMeanSquaredError = Math.Sqrt(_squaredErrors / _cells),
            MeanAbsoluteError = _absoluteErrors / _cells,
            MeanError = _errors / _cells,
            TrialWeightedRootMeanSquaredError = Math.Sqrt(_weightedSquaredErrors / _trials),
            IntervalCoverage = _intervals.Coverage,
            MeanIntervalWidth = _intervals.MeanWidth,
            IntervalScore = _intervals.ScoreAt(options.IntervalLevel ?? double.NaN),
            CellCount = _cells,
            NaNLabelCount = _nanLabels,
            NaNScoreCount = _nanScores,
            OutOfRangeScoreCount = _outOfRangeScores,
        };
}

/// <summary>A true value beside its prediction.</summary>
/// <param name="Group">The dense index of the item or user that ranks this cell, or <see cref="NoGroup"/>.</param>
/// <param name="Value">The true value.</param>
/// <param name="Score">The predicted value.</param>
/// <param name="Trials">How many trials the true value rests on.</param>
internal readonly record struct ScoredCell(int Group, double Value, double Score, double Trials = 1)
{
    public const int NoGroup = -1;
}
