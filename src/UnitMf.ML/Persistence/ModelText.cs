using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>
/// A model's bytes as text, the one kind of large value that ML.NET hands to each row without copying it. Each
/// character carries 15 bits: that stays clear of surrogates, and takes 40% of the memory that Base64 would.
/// </summary>
internal static class ModelText
{
    private const int BitsPerChar = 15;

    /// <summary>ML.NET writes the text as UTF-8, up to three bytes a character, in a block of under 2 GiB.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>Each loaded text is decoded once, for scoring and for <c>GetUnitMfModel</c> alike.</summary>
    private static readonly ConditionalWeakTable<string, Lazy<BoundModel>> s_decoded = [];

    public static string Encode(BoundModel model)
    {
        (long length, Action<Span<byte>> write) = ModelEnvelope.Encode(model);
        return length <= MaxBytes ? Pack((int)length, write) : throw new InvalidOperationException(
            $"The model takes {length} bytes, and a zip holds at most {MaxBytes}. " +
            "Train with a lower Rank, or with KeepSeenPairs = false. After many updates, a new fit is smaller.");
    }

    /// <exception cref="InvalidDataException">The text is damaged, or comes from a newer release.</exception>
    public static BoundModel Decode(ReadOnlyMemory<char> text)
    {
        if (!MemoryMarshal.TryGetString(text, out string? whole, out _, out int length) || length != whole.Length)
        {
            whole = text.ToString();
        }

        return s_decoded.GetValue(whole, static key => new(() => ModelEnvelope.Decode(Unpack(key)))).Value;
    }

    /// <summary>Packs bytes from the low bits up, and ends with a character that counts the bits of padding.</summary>
    /// <param name="count">The bytes.</param>
    /// <param name="write">Fills a span with them.</param>
    public static string Pack(int count, Action<Span<byte>> write)
    {
        int length = (int)(((8L * count) + BitsPerChar - 1) / BitsPerChar);
        return string.Create(length + 1, write, (text, write) =>
        {
            // The bytes start out at the end of the text's own memory, where the characters never catch up with them.
            Span<byte> bytes = MemoryMarshal.AsBytes(text)[^count..];
            write(bytes);
            int written = 0, pending = 0, pendingBits = 0;
            foreach (byte next in bytes)
            {
                pending |= next << pendingBits;
                if ((pendingBits += 8) >= BitsPerChar)
                {
                    text[written++] = (char)(pending & ((1 << BitsPerChar) - 1));
                    pending >>= BitsPerChar;
                    pendingBits -= BitsPerChar;
                }
            }

            text[written] = (char)pending;
            text[^1] = (char)((BitsPerChar - pendingBits) % BitsPerChar);
        });
    }

    /// <summary>Undoes <see cref="Pack"/>. Damaged text gives damaged bytes, which the checksum then catches.</summary>
    public static byte[] Unpack(ReadOnlySpan<char> text)
    {
        long bits = text.IsEmpty ? 0 : ((text.Length - 1L) * BitsPerChar) - text[^1];
        byte[] bytes = new byte[Math.Max(0, bits / 8)];
        int read = 0, pending = 0, pendingBits = 0;
        foreach (ref byte next in bytes.AsSpan())
        {
            if (pendingBits < 8)
            {
                pending |= text[read++] << pendingBits;
                pendingBits += BitsPerChar;
            }

            next = (byte)pending;
            pending >>= 8;
            pendingBits -= 8;
        }

        return bytes;
    }
}
