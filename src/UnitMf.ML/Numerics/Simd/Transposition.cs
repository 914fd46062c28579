using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace UnitMf.ML.Numerics;

/// <summary>Moves floats between rows, which hold one member each, and vectors, which hold one member a lane.</summary>
internal static unsafe class Transposition
{
    /// <summary>Floats move four at a time, since every processor shuffles that many neighbours cheaply.</summary>
    public const int Quad = 4;

    /// <summary>The first four columns of some rows, with one row a lane and zeros in any other lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T A, T B, T C, T D) Columns<T>(float* rows, nint stride, int count)
        where T : unmanaged, ILanes<T>
    {
        if (count < T.Count || T.Count < Quad)
        {
            return (Column<T>(rows, stride, count), Column<T>(rows + 1, stride, count),
                Column<T>(rows + 2, stride, count), Column<T>(rows + 3, stride, count));
        }

        nint step = Quad * stride;
        return Transpose(
            T.LoadQuads(rows, step),
            T.LoadQuads(rows + stride, step),
            T.LoadQuads(rows + (2 * stride), step),
            T.LoadQuads(rows + (3 * stride), step));
    }

    /// <summary>Transposes each square of four quads, one from each vector, by two rounds of zips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T A, T B, T C, T D) Transpose<T>(T a, T b, T c, T d)
        where T : unmanaged, ILanes<T>
    {
        (T evenLeft, T evenRight) = T.Zip(a, c);
        (T oddLeft, T oddRight) = T.Zip(b, d);
        (T first, T second) = T.Zip(evenLeft, oddLeft);
        (T third, T fourth) = T.Zip(evenRight, oddRight);
        return (first, second, third, fourth);
    }

    /// <summary>The sums across the lanes of four vectors, which cost less together than two of them apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Sums<T>(T a, T b, T c, T d)
        where T : unmanaged, ILanes<T>
    {
        if (T.Count == 1)
        {
            return Vector128.Create(a.Sum(), b.Sum(), c.Sum(), d.Sum());
        }

        (T evenLeft, T evenRight) = T.Zip(a, c);
        (T oddLeft, T oddRight) = T.Zip(b, d);
        (T left, T right) = T.Zip(evenLeft + evenRight, oddLeft + oddRight);
        return (left + right).SumQuads();
    }

    /// <summary>Puts each row in a lane, and zeros in the lanes that are left.</summary>
    /// <param name="rows">The first row.</param>
    /// <param name="stride">The distance between rows.</param>
    /// <param name="count">The rows.</param>
    /// <param name="length">The floats of a row. Both sides must have room to round it up to whole quads.</param>
    /// <param name="vectors">Takes one vector for each column.</param>
    [MethodImpl(Hot.Loop)]
    public static void ToLanes<T>(float* rows, nint stride, int count, int length, T* vectors)
        where T : unmanaged, ILanes<T>
    {
        for (T* end = vectors + length; vectors < end; vectors += Quad, rows += Quad)
        {
            (vectors[0], vectors[1], vectors[2], vectors[3]) = Columns<T>(rows, stride, count);
        }
    }

    /// <summary>Puts each lane in a row. There must be a row for every lane.</summary>
    /// <param name="vectors">One vector for each column, padded by <see cref="VectorWidths.Pad"/>.</param>
    /// <param name="rows">Takes the padding too.</param>
    /// <param name="stride">The distance between rows.</param>
    [MethodImpl(Hot.Loop)]
    public static void ToRows<T>(in AlignedBuffer<T> vectors, float* rows, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (int column = 0; column < vectors.Length; column += T.Count)
        {
            if (T.Count == 1)
            {
                vectors[column].Store(rows + column);
                continue;
            }

            // As many vectors as there are lanes are a square of floats, whose columns are the rows.
            float* square = (float*)(vectors.Pointer + column), target = rows + column;
            for (int lane = 0; lane < T.Count; lane += Quad, target += Quad * stride)
            {
                (T a, T b, T c, T d) = Columns<T>(square + lane, T.Count, T.Count);
                a.Store(target);
                b.Store(target + stride);
                c.Store(target + (2 * stride));
                d.Store(target + (3 * stride));
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static T Column<T>(float* rows, nint stride, int count)
        where T : unmanaged, ILanes<T>
    {
        T column = default;
        for (int lane = 0; lane < count; lane++)
        {
            column.Lane(lane) = rows[lane * stride];
        }

        return column;
    }
}
