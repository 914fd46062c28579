using UnitMf.ML.Cells;

namespace UnitMf.ML.Solvers;

/// <summary>A known cell.</summary>
internal readonly record struct WeightedCell(int User, int Item, float Value, float Weight);

/// <summary>
/// The cells, in a square grid of blocks. The blocks on a wrapped diagonal share no user and no item, so threads can
/// work on them without locks (Gemulla et al.'s stratified SGD). The grid depends on the matrix alone.
/// </summary>
internal sealed class CellGrid
{
    private const int LeastCellsPerBlock = 2048;

    private const int MaxSize = 32;

    private readonly WeightedCell[] _cells;
    private readonly int[] _starts;

    public CellGrid(SparseMatrix matrix)
    {
        // An even size keeps two threads equally busy.
        int fitting = (int)Math.Sqrt(matrix.CellCount / LeastCellsPerBlock);
        Size = Math.Clamp(Math.Min(fitting, Math.Min(matrix.UserCount, matrix.ItemCount)) & ~1, 1, MaxSize);

        CellGroups cells = matrix.ByUser;
        Users = new Bands(cells.Starts, Size);
        Items = new Bands(Starts(cells.Others, matrix.ItemCount), Size);
        _starts = Starts(Cells(cells).Select(BlockOf), BlockCount);
        _cells = new WeightedCell[matrix.CellCount];
        int[] next = _starts[..^1];
        foreach (WeightedCell cell in Cells(cells))
        {
            _cells[next[BlockOf(cell)]++] =
                cell with { User = Users.SlotOf(cell.User), Item = Items.SlotOf(cell.Item) };
        }

        int BlockOf(WeightedCell cell) => (Users.BandOf(cell.User) * Size) + Items.BandOf(cell.Item);
    }

    /// <summary>The number of blocks along one edge, and on one diagonal.</summary>
    public int Size { get; }

    public Bands Users { get; }

    public Bands Items { get; }

    public int BlockCount => Size * Size;

    public int LargestBlock => Enumerable.Range(0, BlockCount).Max(block => this[block].Length);

    /// <summary>A block's cells, whose users and items are given as slots.</summary>
    public Span<WeightedCell> this[int block] => _cells.AsSpan(_starts[block].._starts[block + 1]);

    public int BlockOn(int diagonal, int position) => (position * Size) + ((position + diagonal) % Size);

    private static IEnumerable<WeightedCell> Cells(CellGroups byUser)
    {
        for (int user = 0; user < byUser.Count; user++)
        {
            for (int cell = byUser.Starts[user]; cell < byUser.Starts[user + 1]; cell++)
            {
                yield return new(user, byUser.Others[cell], byUser.Values[cell], byUser.Weights?[cell] ?? 1);
            }
        }
    }

    /// <summary>For each key, how many of the keys are smaller; and then their total.</summary>
    private static int[] Starts(IEnumerable<int> keys, int keyCount)
    {
        int[] starts = new int[keyCount + 1];
        foreach (int key in keys)
        {
            starts[key + 1]++;
        }

        for (int key = 0; key < keyCount; key++)
        {
            starts[key + 1] += starts[key];
        }

        return starts;
    }
}
