using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// Which (user, item) pairs a model was fitted to, repeats included, without their values. They grow with the cells, so
/// a model may leave them out and keep only each id's number of cells.
/// </summary>
internal sealed class SeenPairs
{
    /// <summary>User <c>n</c> has the cells from <c>_starts[n]</c> up to <c>_starts[n + 1]</c>.</summary>
    private readonly long[] _starts;

    private readonly PackedIntegers? _items;
    private readonly int _itemCount;
    private int[]? _cellsPerItem;

    /// <param name="cellsPerUser">Each user's number of cells.</param>
    /// <param name="items">Each cell's item, user by user.</param>
    /// <param name="itemCount">The number of items in the model.</param>
    public SeenPairs(int[] cellsPerUser, PackedIntegers items, int itemCount) =>
        (_starts, _items, _itemCount) = (StartsOf(cellsPerUser), items, itemCount);

    /// <summary>The counts alone.</summary>
    public SeenPairs(int[] cellsPerUser, int[] cellsPerItem) =>
        (_starts, _cellsPerItem, _itemCount) = (StartsOf(cellsPerUser), cellsPerItem, cellsPerItem.Length);

    public long CellCount => _starts[^1];

    public bool HasPairs => _items is not null;

    public PackedIntegers Items => _items ?? throw Missing("This");

    private int UserCount => _starts.Length - 1;

    public static SeenPairs Of(SparseMatrix matrix) => new(
        matrix.ByUser.CellCounts(), PackedIntegers.Pack(matrix.ByUser.Others, matrix.ItemCount), matrix.ItemCount);

    /// <summary>Throws an error that names the given feature, unless the pairs are kept.</summary>
    public SeenPairs Require(string feature) => HasPairs ? this : throw Missing(feature);

    public int CellCountOfUser(int user) => (int)(_starts[user + 1] - _starts[user]);

    public int CellCountOfItem(int item) =>
        LazyInitializer.EnsureInitialized(ref _cellsPerItem, CountCellsPerItem)[item];

    public IEnumerable<int> ItemsOf(int user)
    {
        for (long cell = _starts[user]; cell < _starts[user + 1]; cell++)
        {
            yield return Items[cell];
        }
    }

    public SeenPairs AppendUser(int[] itsItems)
    {
        int[] cellsPerUser = [.. CellsPerUser(), itsItems.Length];
        return _items is null
            ? new(cellsPerUser, WithCells([.. _cellsPerItem!], itsItems))
            : new(
                cellsPerUser,
                PackedIntegers.Join(
                    [(_items, CellCount), (PackedIntegers.Pack(itsItems, _itemCount), itsItems.Length)],
                    CellCount + itsItems.Length,
                    _itemCount),
                _itemCount);
    }

    public SeenPairs AppendItem(int[] itsUsers)
    {
        int[] cellsPerUser = WithCells([.. CellsPerUser()], itsUsers);
        if (_items is null)
        {
            return new(cellsPerUser, [.. _cellsPerItem!, itsUsers.Length]);
        }

        ILookup<int, int> added = itsUsers.ToLookup(user => user, _ => _itemCount);
        int[] cells = [.. Enumerable.Range(0, UserCount).SelectMany(user => ItemsOf(user).Concat(added[user]))];
        return new(cellsPerUser, PackedIntegers.Pack(cells, _itemCount + 1), _itemCount + 1);
    }

    private static NotSupportedException Missing(string feature) => new(
        $"{feature} needs the pairs that the model was fitted to, and the model was saved without them. " +
        "Train it again and keep them (KeepSeenPairs).");

    private static long[] StartsOf(int[] counts)
    {
        long[] starts = new long[counts.Length + 1];
        for (int user = 0; user < counts.Length; user++)
        {
            starts[user + 1] = starts[user] + counts[user];
        }

        return starts;
    }

    private static int[] WithCells(int[] counts, int[] owners)
    {
        Array.ForEach(owners, owner => counts[owner]++);
        return counts;
    }

    private IEnumerable<int> CellsPerUser() => Enumerable.Range(0, UserCount).Select(CellCountOfUser);

    private int[] CountCellsPerItem()
    {
        int[] counts = new int[_itemCount];
        for (long cell = 0; cell < CellCount; cell++)
        {
            counts[Items[cell]]++;
        }

        return counts;
    }
}
