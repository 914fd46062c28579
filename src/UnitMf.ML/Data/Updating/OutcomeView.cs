using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Reads the outcomes of an update from an <see cref="IDataView"/>.</summary>
internal static class OutcomeView
{
    /// <summary>Reads every row, and skips none: a row that training would skip is an error here.</summary>
    public static List<UnitMfOutcome> Read(IDataView view, UnitMfModelParameters model, UnitMfUpdateOptions options)
    {
        TrainingColumns? trained = model.State.Columns;
        string trials = Choose(options.TrialsColumnName, trained?.Trials, DefaultColumns.Trials);
        bool hasTrials = options.TrialsColumnName is not null || (model.UsesTrials && Has(trials));
        var columns = new CellSchema(view.Schema, new CellColumns(
            Choose(options.LabelColumnName, trained?.Label, DefaultColumns.Label),
            Choose(options.UserColumnName, trained?.User, DefaultColumns.User),
            Choose(options.ItemColumnName, trained?.Item, DefaultColumns.Item),
            hasTrials ? trials : null,
            Weight: null)
        { Time = model.TimeColumnName is { } dates ? options.TimeColumnName ?? FindDates(view.Schema, dates) : null });
        bool needsTrials = !hasTrials && model.State.Beliefs!.Noise.HasTrials;

        using DataViewRowCursor cursor = view.GetRowCursor(columns.All);
        (IdIndexer users, IdIndexer items) = (columns.User.CreateIndexer(cursor), columns.Item.CreateIndexer(cursor));
        Func<double> readLabel = NumberColumn.GetReader<double>(cursor, columns.Label);
        Func<double>? readTrials = hasTrials ? NumberColumn.GetReader<double>(cursor, columns.Trials!.Value) : null;
        Func<DateTime>? readTime = columns.Time?.GetReader(cursor);
        List<(int User, int Item, double Value, double Trials, DateTime? Time)> rows = [];
        while (cursor.MoveNext())
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            (double value, double count) = (readLabel(), readTrials?.Invoke() ?? 1);
            RowReader.CheckLabel(columns, value, cursor);
            RowReader.CheckTrials(columns, count, cursor);
            if (needsTrials && value is not (0 or 1))
            {
                throw ColumnRole.Label.BadValue(columns.Label, value, cursor.Position,
                    $"The model weighs such a rate by its trials, and the data has no column '{trials}'. " +
                    "Add one, or name it in TrialsColumnName.");
            }

            DateTime? time = readTime?.Invoke();
            if (time == default(DateTime))
            {
                throw new ArgumentException(
                    $"The time column '{columns.Time!.Column.Name}' has no date in row {rows.Count} (counting from " +
                    "0). Give it one, or filter such rows out.");
            }

            rows.Add((Next(users, columns.User), Next(items, columns.Item), value, count, time));
        }

        (string[] userIds, string[] itemIds) = ([.. users.ToIdMap()], [.. items.ToIdMap()]);
        return rows.ConvertAll(
            row => new UnitMfOutcome(userIds[row.User], itemIds[row.Item], row.Value, row.Trials) { Time = row.Time });

        bool Has(string name) => view.Schema.GetColumnOrNull(name) is not null;

        string Choose(string? given, string? inTraining, string usual) =>
            given ?? (inTraining is not null && (Has(inTraining) || !Has(usual)) ? inTraining : usual);

        int Next(IdIndexer ids, IdColumn column) => ids.Read() ? ids.Index() : throw new ArgumentException(
            $"The {column.Role} column '{column.Column.Name}' has no id in row {rows.Count} (counting from 0). " +
            "Give it one, or filter such rows out. A key column has none for a new id, so pass the raw ids.");
    }

    /// <summary>The training data's column of dates. Dates under another name must not pass for none.</summary>
    private static string? FindDates(DataViewSchema schema, string name) =>
        schema.GetColumnOrNull(name) is not null ? name
        : schema.FirstOrDefault(column => !column.IsHidden && DateIds.AreOf(column.Type.RawType)).Name is { } other
            ? throw ColumnRole.SchemaError(
                $"The model's dates were in '{name}', and the data has no such column. If they are in '{other}', " +
                "name that in TimeColumnName; if not, drop it.")
        : null;
}
