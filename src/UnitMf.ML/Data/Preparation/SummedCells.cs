using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>A log as one cell for each pair, or each pair and date, with the ids numbered as they were read.</summary>
/// <param name="Users">The users' ids.</param>
/// <param name="Items">The items' ids.</param>
/// <param name="Cells">The cells, to be read once. Without dates, each has the default one.</param>
/// <param name="HasTrials">Whether those trials mean anything.</param>
internal sealed record SummedCells(IdMap Users, IdMap Items, IEnumerable<DatedCell> Cells, bool HasTrials)
{
    /// <summary>The cells as rows, with the ids as text and any dates under the given names.</summary>
    public IDataView ToView(DataOperationsCatalog catalog, string userName, string itemName, string? timeName)
    {
        string[] users = [.. Users], items = [.. Items];
        List<Row> rows =
            [.. Cells.Select(sum => new Row(users[sum.User], items[sum.Item], sum.Value, sum.Trials, sum.Time))];

        var columns = SchemaDefinition.Create(typeof(Row));
        (columns[0].ColumnName, columns[1].ColumnName) = (userName, itemName);
        columns[^1].ColumnName = timeName ?? nameof(Row.Time);
        columns.RemoveAll(column => !HasTrials && column.MemberName == nameof(Row.Trials));
        columns.RemoveAll(column => timeName is null && column.MemberName == nameof(Row.Time));
        return columns.DistinctBy(column => column.ColumnName).Count() == columns.Count
            ? catalog.LoadFromEnumerable(rows, columns)
            : throw new ArgumentException(
                $"The result needs the names '{nameof(Row.Label)}' and '{nameof(Row.Trials)}' for its own columns. " +
                "Copy the other column to another name with CopyColumns, and pass that name.");
    }

    private sealed record Row(string User, string Item, float Label, float Trials, DateTime Time);
}
