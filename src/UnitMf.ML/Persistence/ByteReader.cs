using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Persistence;

/// <summary>
/// Reads what <see cref="ByteWriter"/> wrote. Each length is checked against the bytes that remain before anything is
/// allocated, so memory stays in proportion to the input whatever it claims.
/// </summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly int Remaining => _rest.Length;

    public static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new InvalidDataException(problem);
        }
    }

    public ulong ReadNumber()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = Take(1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("A number is too long.");
    }

    public int ReadCount(int max)
    {
        ulong count = ReadNumber();
        Require(max >= 0 && count <= (ulong)max, "A count is out of range.");
        return (int)count;
    }

    public bool ReadFlag() => ReadCount(1) == 1;

    public int[] ReadCounts(int length)
    {
        RequireBytes(length);
        int[] counts = new int[length];
        for (int index = 0; index < length; index++)
        {
            counts[index] = ReadCount(int.MaxValue);
        }

        return counts;
    }

    /// <summary>Reads the sizes of consecutive groups, and returns where each starts and the last ends.</summary>
    public int[] ReadStarts(int groupCount)
    {
        RequireBytes(groupCount);
        int[] starts = new int[groupCount + 1];
        for (int group = 0; group < groupCount; group++)
        {
            starts[group + 1] = starts[group] + ReadCount(int.MaxValue - starts[group]);
        }

        return starts;
    }

    public char[] ReadChars(int count)
    {
        RequireBytes(count);
        char[] text = new char[count];
        for (int index = 0; index < count; index++)
        {
            text[index] = (char)ReadCount(char.MaxValue);
        }

        return text;
    }

    public string ReadText() => new(ReadChars(ReadCount(Remaining)));

    public IdMap ReadIds(int count)
    {
        int[] starts = ReadStarts(count);
        return new IdMap(ReadChars(starts[^1]), starts);
    }

    public RowTable ReadRows(int count)
    {
        int width = ReadCount(Remaining);
        float[] values = ReadValues<float>((long)count * width);
        return RowTable.Of(count, width, (row, column) => values[(row * width) + column]);
    }

    public CovariateScale[] ReadScales(long count) =>
        MemoryMarshal.Cast<float, CovariateScale>(ReadValues<float>(4 * count)).ToArray();

    /// <summary>Reads the lower triangle of a symmetric matrix.</summary>
    public float[] ReadLower(int size) => ReadValues<float>(size * (size + 1L) / 2);

    public T[] ReadValues<T>(long count)
        where T : unmanaged, INumberBase<T>
    {
        RequireBytes(count);
        T[] values = MemoryMarshal.Cast<byte, T>(Take(count * Unsafe.SizeOf<T>())).ToArray();
        Require(Array.TrueForAll(values, T.IsFinite), "A parameter is not finite.");
        return values;
    }

    public T[] ReadList<T>()
        where T : unmanaged, INumberBase<T> => ReadValues<T>(ReadCount(Remaining));

    private readonly void RequireBytes(long count) => Require(count <= _rest.Length, "The bytes end too early.");

    private ReadOnlySpan<byte> Take(long count)
    {
        RequireBytes(count);
        ReadOnlySpan<byte> taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }
}
