using System.Numerics;

namespace UnitMf.ML.Numerics;

/// <summary>A read-only list of integers from 0 up to a bound, each in the fewest bits that the bound allows.</summary>
internal sealed class PackedIntegers
{
    private readonly int _bits;

    public PackedIntegers(uint[] words, int bound)
    {
        (Words, Bound) = (words, bound);
        _bits = BitsFor(bound);
    }

    /// <summary>The values, from the low bits up, and one spare word so that any value reads as two.</summary>
    public uint[] Words { get; }

    public int Bound { get; }

    public int this[long index]
    {
        get
        {
            long bit = index * _bits;
            ulong pair = Words[bit >> 5] | ((ulong)Words[(bit >> 5) + 1] << 32);
            return (int)((pair >> (int)(bit & 31)) & ((1UL << _bits) - 1));
        }
    }

    public static long WordCount(long count, int bound) => (((count * BitsFor(bound)) + 31) >> 5) + 1;

    public static PackedIntegers Pack(ReadOnlySpan<int> values, int bound)
    {
        uint[] words = new uint[WordCount(values.Length, bound)];
        int bits = BitsFor(bound), word = 0, pendingBits = 0;
        ulong pending = 0;
        foreach (int value in values)
        {
            pending |= (ulong)value << pendingBits;
            pendingBits += bits;
            words[word] = (uint)pending;

            // Without a branch, since whether a word is full is as good as random.
            word += pendingBits >> 5;
            pending >>= pendingBits & 32;
            pendingBits &= 31;
        }

        words[word] = (uint)pending;
        return new PackedIntegers(words, bound);
    }

    /// <summary>Lists of the given lengths, end to end. They add up to the count, and have the same bound.</summary>
    public static PackedIntegers Join(IEnumerable<(PackedIntegers List, long Length)> parts, long count, int bound)
    {
        uint[] words = new uint[WordCount(count, bound)];
        long bit = 0;
        foreach ((PackedIntegers list, long length) in parts)
        {
            for (long index = 0, word = bit >> 5; index < WordCount(length, bound) - 1; index++, word++)
            {
                ulong shifted = (ulong)list.Words[index] << (int)(bit & 31);
                words[word] |= (uint)shifted;
                words[word + 1] |= (uint)(shifted >> 32);
            }

            bit += length * BitsFor(bound);
        }

        return new PackedIntegers(words, bound);
    }

    private static int BitsFor(int bound) => BitOperations.Log2((uint)Math.Max(1, bound - 1)) + 1;
}
