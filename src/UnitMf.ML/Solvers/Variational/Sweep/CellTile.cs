using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What a tile holds of each of its cells.</summary>
internal enum CellField
{
    Value,
    Trials,
    Weight,
    Affinity,
    OtherReliability,
    OtherSpread,
    Slope,
    Curvature,
    Count,
}

/// <summary>Consecutive cells of one member, in a tile.</summary>
/// <param name="Member">The member.</param>
/// <param name="First">The first cell's index among all.</param>
/// <param name="Count">The cells.</param>
/// <param name="Place">The first cell's index in the tile, where a vector starts.</param>
/// <param name="IsFirst">Whether the member has no earlier piece.</param>
internal readonly record struct Piece(int Member, int First, int Count, int Place, bool IsFirst);

/// <summary>
/// As many cells as stay in the first-level cache, with a row of floats for each <see cref="CellField"/>. It holds
/// several members with few cells, or part of one with many. The places between them hold finite leftovers, and have a
/// weight of 0.
/// </summary>
internal readonly unsafe struct CellTile<T>()
    where T : unmanaged, ILanes<T>
{
    public const int Size = 128;

    private readonly Piece[] _pieces = new Piece[Size / Grain];
    private readonly AlignedBuffer<float> _fields = new((int)CellField.Count * Size);

    /// <summary>A piece takes up whole vectors, and whole quads.</summary>
    private static int Grain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(T.Count, Transposition.Quad);
    }

    private static ReadOnlySpan<float> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    /// <summary>One cell's field, from the address that <see cref="CellAt"/> gave for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float* Field(float* cell, CellField field) => cell + ((int)field * Size);

    /// <summary>
    /// A column of all cells from a piece's first on, with room to read to the end of its last vector. Near the
    /// column's own end that takes a copy, which goes on with the last cell. No column gives an empty span.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<TCell> From<TCell>(TCell[]? column, in Piece piece) =>
        column is null ? []
        : piece.First + piece.Count > column.Length - Grain ? Extend(column, piece)
        : new ReadOnlySpan<TCell>(column)[piece.First..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* CellAt(int place) => _fields.Pointer + place;

    /// <summary>
    /// Takes the next cells' values, trials and weights, and moves past them. A member is cut only after whole tiles,
    /// so that its sums have the same bits wherever a block of members starts.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<Piece> Fill(CellGroups cells, ref int member, ref int cell, int endMember)
    {
        (int[] starts, int count, int owner, int first) = (cells.Starts, 0, member, cell);
        for (int place = 0; owner < endMember && count < _pieces.Length;)
        {
            int length = Math.Min(Size, starts[owner + 1] - first);
            if (place + length > Size)
            {
                break;
            }

            Load(cells, _pieces[count++] = new Piece(owner, first, length, place, IsFirst: first == starts[owner]));
            (place, first) = (place + ((length + Grain - 1) & -Grain), first + length);
            owner += first == starts[owner + 1] ? 1 : 0;
        }

        (member, cell) = (owner, first);
        return _pieces.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TCell[] Extend<TCell>(TCell[] column, in Piece piece) =>
        [.. column.AsSpan(piece.First), .. Enumerable.Repeat(column[^1], Grain)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(CellGroups cells, in Piece piece)
    {
        float* start = CellAt(piece.Place);
        fixed (float* values = From(cells.Values, piece), lanes = LaneNumbers)
        fixed (float* trials = From(cells.Trials, piece), weights = From(cells.Weights, piece))
        {
            T pastEnd = T.Load(lanes) - piece.Count;
            for (nint cell = 0, count = piece.Count; cell < count; cell += T.Count, pastEnd += T.Count)
            {
                Lookahead.Fetch(values + cell + (2 * Size));
                T.Load(values + cell).Store(Field(start + cell, CellField.Value));
                (trials is null ? 1f : T.Load(trials + cell)).Store(Field(start + cell, CellField.Trials));
                T weight = weights is null ? 1f : T.Load(weights + cell);
                T.IfNegative(pastEnd, weight, 0f).Store(Field(start + cell, CellField.Weight));
            }
        }
    }
}
