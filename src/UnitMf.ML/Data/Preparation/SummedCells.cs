using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>A log as one cell for each pair, with the ids still numbered as they were read.</summary>
/// <param name="Users">The users' ids.</param>
/// <param name="Items">The items' ids.</param>
/// <param name="Cells">The cells with their trials, to be read once.</param>
/// <param name="HasTrials">Whether those trials mean anything.</param>
internal sealed record SummedCells(
    IdMap Users, IdMap Items, IEnumerable<(RawCell Cell, float Trials)> Cells, bool HasTrials)
{
    /// <summary>The cells as rows, with the ids as text under the given names.</summary>
    public IDataView ToView(DataOperationsCatalog catalog, string userName, string itemName)
    {
        string[] users = [.. Users], items = [.. Items];
        List<Row> rows =
            [.. Cells.Select(sum => new Row(users[sum.Cell.User], items[sum.Cell.Item], sum.Cell.Value, sum.Trials))];

        var columns = SchemaDefinition.Create(typeof(Row));
        (columns[0].ColumnName, columns[1].ColumnName) = (userName, itemName);
        columns.RemoveAll(column => !HasTrials && column.MemberName == nameof(Row.Trials));
        return columns.DistinctBy(column => column.ColumnName).Count() == columns.Count
            ? catalog.LoadFromEnumerable(rows, columns)
            : throw new ArgumentException(
                $"The result needs the names '{nameof(Row.Label)}' and '{nameof(Row.Trials)}' for its own columns. " +
                "Copy the id column to another name with CopyColumns, and pass that name.");
    }

    private sealed record Row(string User, string Item, float Label, float Trials);
}
