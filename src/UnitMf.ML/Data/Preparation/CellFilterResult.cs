using Microsoft.ML;
using static System.FormattableString;

namespace UnitMf.ML;

/// <summary>The cells that passed the filters, and what the filters dropped.</summary>
public sealed class CellFilterResult
{
    internal CellFilterResult(IDataView data) => Data = data;

    /// <summary>The rows of the cells that were kept, in their order and with all of their columns.</summary>
    public IDataView Data { get; }

    /// <summary>The number of cells, meaning distinct (user, item) pairs, that were kept.</summary>
    public int CellCount { get; internal init; }

    /// <summary>The number of users that were kept.</summary>
    public int UserCount { get; internal init; }

    /// <summary>The number of items that were kept.</summary>
    public int ItemCount { get; internal init; }

    /// <summary>The number of cells dropped for having too few trials.</summary>
    public int CellsDroppedForTrials { get; internal init; }

    /// <summary>The number of cells dropped because their user had too few cells.</summary>
    public int CellsDroppedForUsers { get; internal init; }

    /// <summary>The number of cells dropped because their item had too few cells.</summary>
    public int CellsDroppedForItems { get; internal init; }

    /// <summary>The ids of the users that have no cell left, in the order in which they first appear.</summary>
    public IReadOnlyList<string> DroppedUsers { get; internal init; } = [];

    /// <summary>The ids of the items that have no cell left, in the order in which they first appear.</summary>
    public IReadOnlyList<string> DroppedItems { get; internal init; } = [];

    /// <summary>The number of rows left out for a missing id, or a NaN as their label or trials.</summary>
    public long SkippedRowCount { get; internal init; }

    /// <summary>Says in one line what was kept and what was dropped.</summary>
    public override string ToString() =>
        Invariant($"Kept {CellCount:N0} cells ({UserCount:N0} users × {ItemCount:N0} items). ")
        + Invariant($"Cells dropped: {CellsDroppedForTrials:N0} for too few trials, ")
        + Invariant($"{CellsDroppedForUsers:N0} with a sparse user, {CellsDroppedForItems:N0} with a sparse item. ")
        + Invariant($"Users dropped: {DroppedUsers.Count:N0}. Items dropped: {DroppedItems.Count:N0}.")
        + (SkippedRowCount > 0 ? Invariant($" Rows with a missing id or a NaN: {SkippedRowCount:N0}.") : "");
}
