using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Reads a table of attributes, in one pass.</summary>
/// <param name="role">Whose attributes they are: "user" or "item".</param>
/// <param name="warn">Takes a message about something that the caller may not have meant.</param>
internal sealed class AttributeReader(string role, Action<string>? warn)
{
    /// <summary>Reads every column, and finds out what each holds.</summary>
    public AttributeTable Read(IDataView view, string idColumn)
    {
        DataViewSchema.Column[] columns = [.. view.Schema.Where(column => !column.IsHidden && column.Name != idColumn)];
        return columns.Length > 0
            ? Read(view, view.Schema[idColumn], [.. columns.Select(column => (column, (ColumnEncoder?)null))])
            : throw new ArgumentException(
                $"The {role} attributes have no column beside the ids in '{idColumn}'. Add some, or pass no table.");
    }

    /// <summary>Reads the columns that a model was trained on, as it read them then.</summary>
    /// <remarks>The ids may also stand under their usual name, as those of an update's outcomes may.</remarks>
    public AttributeTable Read(IDataView view, AttributeEncoder encoder)
    {
        string usual = role == "user" ? DefaultColumns.User : DefaultColumns.Item;
        AttributeTable table = Read(
            view,
            view.Schema.GetColumnOrNull(encoder.IdColumn) ?? view.Schema.GetColumnOrNull(usual)
                ?? Find(encoder.IdColumn),
            [.. encoder.Columns.Select(column => (Find(column.Name), (ColumnEncoder?)column))]);
        foreach ((ColumnEncoder trained, AttributeColumn column) in encoder.Columns.Zip(table.Columns))
        {
            if (trained is VectorEncoder { Length: > 0 and int length } && column.Length > 0 && column.Length != length)
            {
                throw new ArgumentException(
                    $"The {role} attribute '{column.Name}' has vectors of {column.Length} numbers, and had {length} " +
                    "in training. Make them with the same fitted transforms.");
            }
        }

        return table;

        DataViewSchema.Column Find(string name) => view.Schema.GetColumnOrNull(name) ?? throw ColumnRole.SchemaError(
            $"The {role} attributes lack the column '{name}', which they had in training. " +
            "Pass the same columns, with blanks for what is unknown.",
            "attributes");
    }

    private AttributeTable Read(
        IDataView view, DataViewSchema.Column idColumn, (DataViewSchema.Column Column, ColumnEncoder? Trained)[] wanted)
    {
        using DataViewRowCursor cursor = view.GetRowCursor([idColumn, .. wanted.Select(each => each.Column)]);
        Func<string> readId = TextColumn.GetReader(cursor, idColumn);
        var scratch = new SparseRow();
        ColumnCollector[] collectors =
            [.. wanted.Select(each => new ColumnCollector(cursor, each.Column, each.Trained, role, scratch))];
        var rowOf = new OrderedDictionary<string, int>();
        long withoutId = 0;
        while (cursor.MoveNext())
        {
            string id = readId();
            if (id.Length == 0)
            {
                withoutId++;
            }
            else if (rowOf.TryAdd(id, rowOf.Count))
            {
                Array.ForEach(collectors, collector => collector.Add(id));
            }
            else if (Array.Find(collectors, collector => !collector.Repeats(rowOf[id], id)) is { } differing)
            {
                throw new ArgumentException(
                    $"The {role} attributes have the id '{id}' twice, with different values in '{differing.Name}'. " +
                    $"Keep one row for each {role}; join several tags with '|'.");
            }
        }

        if (withoutId > 0)
        {
            warn?.Invoke($"Skipped {withoutId} rows of the {role} attributes, which have no id in '{idColumn.Name}'.");
        }

        AttributeColumn[] columns = Array.ConvertAll(collectors, collector => collector.Finish());
        foreach (AttributeColumn column in columns.Where(column => column.Doubt is not null))
        {
            string kind = TextAttributes.Describe(column.Kind);
            warn?.Invoke($"The {role} attribute '{column.Name}' is read as {kind}, since {column.Doubt}");
        }

        var ids = IdMap.From(rowOf.Keys).AsDates(KeyNames.HoldsDates(idColumn));
        return new AttributeTable(idColumn.Name, ids, columns);
    }
}
