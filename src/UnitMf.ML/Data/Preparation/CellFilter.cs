using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>The paper's filters: the least trials of a cell, cells of a user and cells of an item.</summary>
internal sealed record CellFilter(int LeastTrials, int LeastOfUser, int LeastOfItem)
{
    public CellFilterResult Apply(
        IDataView data, string labelName, string userName, string itemName, string? trialsName)
    {
        // A raw log has no label, and shares have no trials: neither is needed unless the caller asks for it.
        DataViewSchema schema = data.Schema;
        bool lacksLabel = labelName == DefaultColumns.Label && schema.GetColumnOrNull(labelName) is null;
        bool lacksTrials = trialsName is null || (LeastTrials <= 1 && schema.GetColumnOrNull(trialsName) is null);
        using var rows = new CellCursor(
            data,
            userName,
            itemName,
            time: null,
            lacksLabel ? null : NumberField.Label(schema, labelName),
            lacksTrials ? null : NumberField.Count(schema, trialsName!, "trials"));

        var cells = new CellTotals(rows);
        PairIndex pairs = cells.Pairs;
        CellFate[] fates =
            [.. cells.Totals.Select(cell => cell.Trials < LeastTrials ? CellFate.TooFewTrials : CellFate.Kept)];
        CellPruner.Prune(pairs, fates, LeastOfUser, LeastOfItem);

        bool IsKept(int pair) => fates[pair] == CellFate.Kept;
        var (ofUser, ofItem) = pairs.CountCells(IsKept);
        long rowCount = cells.Totals.Where((_, pair) => IsKept(pair)).Sum(cell => cell.Rows);
        var test = rows.CreateRowTest((user, item) => pairs.TryFind(user, item, out int pair) && IsKept(pair));
        return new CellFilterResult(new FilteredView(data, rowCount, rows.Columns, test))
        {
            CellCount = fates.AsSpan().Count(CellFate.Kept),
            UserCount = ofUser.Count(count => count > 0),
            ItemCount = ofItem.Count(count => count > 0),
            CellsDroppedForTrials = fates.AsSpan().Count(CellFate.TooFewTrials),
            CellsDroppedForUsers = fates.AsSpan().Count(CellFate.SparseUser),
            CellsDroppedForItems = fates.AsSpan().Count(CellFate.SparseItem),
            DroppedUsers = WithoutCells(cells.Users, ofUser),
            DroppedItems = WithoutCells(cells.Items, ofItem),
            SkippedRowCount = rows.SkippedRowCount,
        };
    }

    private static string[] WithoutCells(IdMap ids, int[] cells) => [.. ids.Where((_, index) => cells[index] == 0)];
}

/// <summary>Drops the cells of users and items that have too few, until none has.</summary>
internal static class CellPruner
{
    /// <summary>Changes the fate of each cell that has to go. What stays does not depend on the cells' order.</summary>
    public static void Prune(PairIndex pairs, CellFate[] fates, int leastOfUser, int leastOfItem)
    {
        bool dropped;
        do
        {
            dropped = false;
            var (ofUser, ofItem) = pairs.CountCells(pair => fates[pair] == CellFate.Kept);
            for (int pair = 0; pair < fates.Length; pair++)
            {
                var (user, item) = pairs[pair];
                if (fates[pair] == CellFate.Kept && (ofUser[user] < leastOfUser || ofItem[item] < leastOfItem))
                {
                    fates[pair] = ofUser[user] < leastOfUser ? CellFate.SparseUser : CellFate.SparseItem;
                    dropped = true;
                }
            }
        }
        while (dropped);
    }
}

/// <summary>Whether a cell passed the filters, and if not, which one it failed.</summary>
internal enum CellFate : byte
{
    Kept,
    TooFewTrials,
    SparseUser,
    SparseItem,
}
