using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// Which (user, item) pairs a model was fitted to, repeats included, without their values. They grow with the cells, so
/// a model may leave them out and keep only each id's number of cells.
/// </summary>
/// <param name="starts">User <c>n</c> has the cells from <c>starts[n]</c> up to <c>starts[n + 1]</c>.</param>
/// <param name="items">Each cell's item; null if the pairs are left out.</param>
/// <param name="itemCount">The number of items in the model.</param>
internal sealed class SeenPairs(int[] starts, PackedIntegers? items, int itemCount)
{
    private int[]? _cellsPerItem;

    public int CellCount => starts[^1];

    public bool HasPairs => items is not null;

    public PackedIntegers Items => items ?? throw new NotSupportedException(
        "This needs the pairs that the model was fitted to, and the model was saved without them. " +
        "Train it again and keep them.");

    /// <summary>The matrix's pairs, in a model that may have more ids, which have no cell.</summary>
    public static SeenPairs Of(SparseMatrix matrix, int moreUsers = 0, int moreItems = 0) => new(
        moreUsers == 0
            ? matrix.ByUser.Starts
            : [.. matrix.ByUser.Starts, .. Enumerable.Repeat(matrix.CellCount, moreUsers)],
        PackedIntegers.Pack(matrix.ByUser.Others, matrix.ItemCount + moreItems),
        matrix.ItemCount + moreItems);

    public static SeenPairs WithoutPairs(int[] starts, int[] cellsPerItem) =>
        new(starts, items: null, cellsPerItem.Length) { _cellsPerItem = cellsPerItem };

    public int CellCountOfUser(int user) => starts[user + 1] - starts[user];

    public int CellCountOfItem(int item) =>
        LazyInitializer.EnsureInitialized(ref _cellsPerItem, CountCellsPerItem)[item];

    public IEnumerable<int> ItemsOf(int user)
    {
        for (int cell = starts[user]; cell < starts[user + 1]; cell++)
        {
            yield return Items[cell];
        }
    }

    public SeenPairs AppendUser(int[] itsItems) => new(
        [.. starts, CellCount + itsItems.Length],
        PackedIntegers.Pack([.. Enumerable.Range(0, CellCount).Select(cell => Items[cell]), .. itsItems], itemCount),
        itemCount);

    public SeenPairs AppendItem(int[] itsUsers)
    {
        ILookup<int, int> added = itsUsers.ToLookup(user => user, _ => itemCount);
        var cells = new List<int>(CellCount + itsUsers.Length);
        int[] newStarts = new int[starts.Length];
        for (int user = 0; user < starts.Length - 1; user++)
        {
            cells.AddRange(ItemsOf(user));
            cells.AddRange(added[user]);
            newStarts[user + 1] = cells.Count;
        }

        return new SeenPairs(newStarts, PackedIntegers.Pack([.. cells], itemCount + 1), itemCount + 1);
    }

    private int[] CountCellsPerItem()
    {
        int[] counts = new int[itemCount];
        for (int cell = 0; cell < CellCount; cell++)
        {
            counts[Items[cell]]++;
        }

        return counts;
    }
}
