using Microsoft.ML;
using UnitMf.ML.Data;

namespace UnitMf.ML.Evaluation;

/// <summary>Measures any scored <see cref="IDataView"/>, in one pass.</summary>
internal static class Evaluator
{
    public static UnitMfMetrics Evaluate(IDataView data, UnitMfEvaluationOptions options)
    {
        NumberField label = Label(data.Schema, options);
        NumberField? trials = Trials(data.Schema, options);
        var answers = new ScoreColumns(data.Schema, options.ScoreColumnName, options.IntervalLevel is not null);
        IdColumn? user = Id(data.Schema, options.UserColumnName, DefaultColumns.User, ColumnRole.User);
        IdColumn? item = Id(data.Schema, options.ItemColumnName, DefaultColumns.Item, ColumnRole.Item);
        IdColumn? group = options.RankPer == RankingGroup.Item ? item : user;

        DataViewSchema.Column?[] needed = [label.Column, .. answers.All, trials?.Column, group?.Column];
        using DataViewRowCursor rows = data.GetRowCursor(needed.OfType<DataViewSchema.Column>());
        Func<double> readLabel = label.GetReader(rows);
        Func<Answer> readAnswer = answers.GetReader(rows);
        Func<double>? readTrials = trials?.GetReader(rows);
        IdIndexer? groups = group?.CreateIndexer(rows);

        var accumulator = new MetricAccumulator(options, options.NaNScoreReplacement);
        while (rows.MoveNext())
        {
            int index = groups?.Read() == true ? groups.Index() : ScoredCell.NoGroup;
            accumulator.Add(index, readLabel(), readAnswer(), readTrials?.Invoke() ?? 1);
        }

        UnitMfMetrics metrics = accumulator.ToMetrics();
        return metrics.CellCount + metrics.NaNScoreCount > 0
            ? metrics
            : throw new ArgumentException(
                $"The data has no row with a value in '{options.LabelColumnName}'. Pass cells whose values are known.");
    }

    public static NumberField? Trials(DataViewSchema schema, UnitMfMetricOptions options) =>
        options.TrialsColumnName is { } name ? NumberField.Count(schema, name, "trials") : null;

    private static NumberField Label(DataViewSchema schema, UnitMfMetricOptions options)
    {
        NumberField label = NumberField.Label(schema, options.LabelColumnName);
        bool isGain = options is { IncludeNdcg: true, RelevanceThreshold: null };
        return !isGain ? label : label with
        {
            IsValid = value => value is >= 0 and <= double.MaxValue,
            Cure = "NDCG needs finite labels that are not negative: shift them, or set a RelevanceThreshold.",
        };
    }

    // A name that the caller chose must exist. A default one need not, since errors need no ids.
    private static IdColumn? Id(DataViewSchema schema, string name, string defaultName, ColumnRole role) =>
        name == defaultName && schema.GetColumnOrNull(name) is null ? null : new IdColumn(schema, name, role);
}
