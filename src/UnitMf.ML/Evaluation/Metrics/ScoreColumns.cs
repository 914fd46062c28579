using Microsoft.ML;
using UnitMf.ML.Data;

namespace UnitMf.ML.Evaluation;

/// <summary>The columns in which a model gives its answers: the score, and its bounds if it has them.</summary>
internal sealed class ScoreColumns
{
    private static readonly ColumnRole s_bound = ColumnRole.Number("bound");

    /// <param name="schema">The scored data's schema.</param>
    /// <param name="scoreName">The score's column, whose name the bounds' names extend.</param>
    /// <param name="needsBounds">Whether it is an error to have no bounds.</param>
    public ScoreColumns(DataViewSchema schema, string scoreName, bool needsBounds)
    {
        string[] bounds = [scoreName + DefaultColumns.Lower, scoreName + DefaultColumns.Upper];
        bool hasBounds = bounds.All(name => schema.GetColumnOrNull(name) is { } found && s_bound.Accepts(found.Type));
        if (needsBounds && !hasBounds)
        {
            throw ColumnRole.SchemaError(
                $"IntervalLevel is set, but the data has no numbers in '{bounds[0]}' and '{bounds[1]}'. " +
                "Set the same IntervalLevel on the trainer, or leave it null here.");
        }

        All =
        [
            ColumnRole.Number("score").Find(schema, scoreName),
            .. hasBounds ? bounds.Select(name => schema[name]) : [],
        ];
    }

    public DataViewSchema.Column[] All { get; }

    /// <summary>Gets a function that returns the row's current answer.</summary>
    public Func<Answer> GetReader(DataViewRow row) =>
        Array.ConvertAll(All, column => NumberColumn.GetReader<double>(row, column)) switch
        {
            [var score, var lower, var upper] => () => new Answer(score(), lower(), upper()),
            var alone => () => new Answer(alone[0]()),
        };
}

/// <summary>A predicted value. Its bounds are NaN if it has none.</summary>
internal readonly record struct Answer(double Score, double Lower = double.NaN, double Upper = double.NaN);
