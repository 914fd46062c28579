using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Persistence;

/// <summary>Writes the primitives of the model format; <see cref="ByteReader"/> reads them back.</summary>
internal sealed class ByteWriter(Stream stream)
{
    /// <summary>The bytes so far. Writing to <see cref="Stream.Null"/> measures a model without holding it.</summary>
    public long Length { get; private set; }

    /// <summary>Writes seven bits a byte, low bits first, with the top bit set on all bytes but the last.</summary>
    public void WriteNumber(ulong value)
    {
        for (Length++; value >= 0x80; value >>= 7, Length++)
        {
            stream.WriteByte((byte)(value | 0x80));
        }

        stream.WriteByte((byte)value);
    }

    public void WriteCount(int count) => WriteNumber((ulong)count);

    /// <summary>Writes 1 or 0, and returns the flag for the caller to branch on.</summary>
    public bool WriteFlag(bool flag)
    {
        WriteCount(flag ? 1 : 0);
        return flag;
    }

    /// <summary>Writes UTF-16 code units as numbers, which unlike UTF-8 keeps any .NET string whole.</summary>
    public void WriteChars(ReadOnlySpan<char> text)
    {
        foreach (char unit in text)
        {
            WriteNumber(unit);
        }
    }

    public void WriteText(string text)
    {
        WriteCount(text.Length);
        WriteChars(text);
    }

    /// <summary>Writes each id's length, and then all their characters.</summary>
    public void WriteIds(IdMap ids)
    {
        for (int index = 0; index < ids.Count; index++)
        {
            WriteCount(ids.GetSpan(index).Length);
        }

        for (int index = 0; index < ids.Count; index++)
        {
            WriteChars(ids.GetSpan(index));
        }
    }

    /// <summary>Writes the width, and then the rows without their padding.</summary>
    public void WriteRows(RowTable table)
    {
        WriteCount(table.Width);
        for (int row = 0; row < table.Count; row++)
        {
            WriteValues<float>(table[row]);
        }
    }

    public void WriteScales(CovariateScale[] scales) => WriteValues(MemoryMarshal.Cast<CovariateScale, float>(scales));

    /// <summary>Writes values as they lie in memory, which is little-endian wherever ML.NET runs.</summary>
    public void WriteValues<T>(params ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Length += (long)values.Length * Unsafe.SizeOf<T>();
        if (stream != Stream.Null)
        {
            stream.Write(MemoryMarshal.AsBytes(values));
        }
    }

    /// <summary>Writes one value for each index, with no array of them all.</summary>
    public void WriteEach<T>(int count, Func<int, T> value)
        where T : unmanaged
    {
        for (int index = 0; index < count; index++)
        {
            WriteValues(value(index));
        }
    }

    public void WriteList<T>(T[] values)
        where T : unmanaged
    {
        WriteCount(values.Length);
        WriteValues<T>(values);
    }
}
