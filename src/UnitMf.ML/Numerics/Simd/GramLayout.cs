using System.Runtime.CompilerServices;
using static UnitMf.ML.Numerics.Transposition;

namespace UnitMf.ML.Numerics;

/// <summary>Where <see cref="GramKernel"/> leaves the entries of a symmetric matrix, in a padded square.</summary>
/// <remarks>
/// The square is made of blocks of 16 × 16, and those below the diagonal hold their entries in the usual places. One on
/// the diagonal would hold most of its entries twice, so it is folded into its first 10 rows, which saves as large a
/// share of the products. Write an index within the block as (q, r), for place r of quad q, both modulo 4. Column
/// (q, r) of a folded row pairs index (q, r + turn) with index (q + ahead, r). Row 3 × ahead + turn has the turns and
/// aheads up to 2, and row 9 has 3 turns at 1 ahead. The other six choices would repeat pairs of those.
/// </remarks>
internal sealed unsafe class GramLayout
{
    public const int BlockSize = VectorWidths.MaxLanes;

    /// <summary>For each quad that holds any entry: its place, and the index of each of its floats' entries.</summary>
    private readonly (int Place, int A, int B, int C, int D)[] _quads;

    /// <param name="size">The rows of the matrix.</param>
    [MethodImpl(Hot.Loop)]
    public GramLayout(int size)
    {
        // The floats that hold no entry of their own are all sent to one spare entry, past the last.
        (int stride, int spare) = (VectorWidths.Pad(size), Symmetric.LowerLength(size));
        (Places, int[] entries) = (new int[spare], new int[stride * stride]);
        Array.Fill(entries, spare);
        for (int row = 0, entry = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, entry++)
            {
                int corner = row / BlockSize * BlockSize;
                (int top, int left) = (row - corner, column - corner);
                (top, left) = left < 0 ? (top, left) : Fold(top, left);
                entries[Places[entry] = ((corner + top) * stride) + corner + left] = entry;
            }
        }

        List<(int, int, int, int, int)> quads = [];
        for (int place = 0; place < entries.Length; place += Quad)
        {
            if (entries.AsSpan(place, Quad).ContainsAnyExcept(spare))
            {
                quads.Add((place, entries[place], entries[place + 1], entries[place + 2], entries[place + 3]));
            }
        }

        _quads = [.. quads];
    }

    /// <summary>The place of each entry of the lower triangle, row by row.</summary>
    public int[] Places { get; }

    /// <summary>Puts each of some squares in a lane of a matrix, and zeros in the lanes that are left.</summary>
    /// <param name="squares">The first square.</param>
    /// <param name="stride">The distance between squares.</param>
    /// <param name="count">The squares.</param>
    /// <param name="matrix">Takes them.</param>
    [MethodImpl(Hot.Loop)]
    public void ToLanes<T>(float* squares, nint stride, int count, in LaneMatrix<T> matrix)
        where T : unmanaged, ILanes<T>
    {
        T* entries = matrix.Row(0);
        foreach (ref readonly (int Place, int A, int B, int C, int D) quad in _quads.AsSpan())
        {
            (entries[quad.A], entries[quad.B], entries[quad.C], entries[quad.D]) =
                Columns<T>(squares + quad.Place, stride, count);
        }
    }

    /// <summary>The row and column of a folded block that pair two of its indices.</summary>
    private static (int Row, int Column) Fold(int one, int other)
    {
        int turn = (one - other) & 3, ahead = ((other / Quad) - (one / Quad)) & 3;
        return ahead == 3 || (turn == 3 && ahead != 1)
            ? Fold(other, one)
            : (turn == 3 ? 9 : (3 * ahead) + turn, (one / Quad * Quad) + (other % Quad));
    }
}
