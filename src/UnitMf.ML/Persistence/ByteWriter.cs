using System.Runtime.InteropServices;

namespace UnitMf.ML.Persistence;

/// <summary>Writes the primitives of the model format; <see cref="ByteReader"/> reads them back.</summary>
internal sealed class ByteWriter(Stream stream)
{
    /// <summary>Writes seven bits a byte, low bits first, with the top bit set on all bytes but the last.</summary>
    public void WriteNumber(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            stream.WriteByte((byte)(value | 0x80));
        }

        stream.WriteByte((byte)value);
    }

    public void WriteCount(int count) => WriteNumber((ulong)count);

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

    /// <summary>Writes values as they lie in memory, which is little-endian wherever ML.NET runs.</summary>
    public void WriteValues<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(values));

    public void WriteList<T>(T[] values)
        where T : unmanaged
    {
        WriteCount(values.Length);
        WriteValues<T>(values);
    }
}
