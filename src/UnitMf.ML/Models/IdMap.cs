using System.Collections;
using System.Text;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// The ids of one side of the matrix, as text, and the index of each. The ids share one buffer: a dictionary of
/// strings would weigh more than the factors. Ids that are appended later are kept apart, so that the buffer is shared.
/// </summary>
/// <param name="text">The ids, end to end.</param>
/// <param name="starts">Id <c>n</c> runs from <c>starts[n]</c> up to <c>starts[n + 1]</c>.</param>
internal sealed class IdMap(char[] text, int[] starts) : IReadOnlyList<string>
{
    /// <summary>The index of an id that is not in the map.</summary>
    public const int Unknown = -1;

    /// <summary>Appended ids fall into this many buckets, which keeps those short up to millions of ids.</summary>
    private const int Buckets = 1 << 18;

    private int[]? _slots;

    public int Count => BufferedCount + Appended.Count;

    /// <summary>Whether the ids were made from dates, and so go by either name of <see cref="DateIds"/>.</summary>
    public bool HoldsDates { get; private init; }

    /// <summary>All ids but the appended ones, end to end.</summary>
    public ReadOnlySpan<char> Text => text;

    private int BufferedCount => starts.Length - 1;

    /// <summary>The appended ids by their order, and the indices of those in each bucket.</summary>
    private (int Count, PagedArray<string> Ids, PagedArray<int[]> Buckets) Appended { get; init; } =
        (0, PagedArray<string>.Empty, PagedArray<int[]>.Empty);

    /// <summary>A hash table of the buffer's ids. A model that is fed keys never needs it.</summary>
    private int[] Slots => _slots ?? LazyInitializer.EnsureInitialized(ref _slots, BuildSlots);

    public string this[int index] => new(GetSpan(index));

    public static IdMap From(IEnumerable<string> ids)
    {
        var builder = new Builder(ids.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach (string id in ids)
        {
            builder.Add(id);
        }

        return builder.Build();
    }

    /// <summary>Puts an id in one of so many lots, by its text alone: alike in every process and release.</summary>
    public static int LotOf(ReadOnlySpan<char> id, int lots)
    {
        // FNV-1a, whose weak high bits are then mixed.
        ulong hash = 0xCBF29CE484222325;
        foreach (char unit in id)
        {
            hash = (hash ^ unit) * 0x100000001B3;
        }

        return (int)Math.BigMul(SplitMix.Mix(hash), (ulong)lots, out _);
    }

    /// <summary>The index behind a key from <see cref="KeyOf"/>, which may be <see cref="Unknown"/>.</summary>
    public static int IndexOfKey(int key) => Math.Max(key, Unknown);

    public ReadOnlySpan<char> GetSpan(int index) =>
        index < BufferedCount ? text.AsSpan(starts[index]..starts[index + 1]) : Appended.Ids[index - BufferedCount];

    /// <summary>The id's index, or <see cref="Unknown"/>.</summary>
    public int IndexOf(ReadOnlySpan<char> id)
    {
        int index = Find(id);
        return index == Unknown && HoldsDates && DateIds.OtherName(id) is { } other ? Find(other) : index;
    }

    /// <summary>The id's index, or for an unknown id a negative number that tells it from other unknown ones.</summary>
    public int KeyOf(string id) => IndexOf(id) is not Unknown and int index ? index : ~LotOf(id, int.MaxValue);

    /// <summary>The index here of each of another map's ids.</summary>
    public int[] IndicesOf(IdMap ids) => [.. Enumerable.Range(0, ids.Count).Select(id => IndexOf(ids.GetSpan(id)))];

    public IdMap AsDates(bool holdsDates) =>
        holdsDates ? new(text, starts) { HoldsDates = true, Appended = Appended } : this;

    /// <summary>A map with these ids and then the given ones, which must be new.</summary>
    public IdMap Append(params IReadOnlyList<string> ids)
    {
        Dictionary<int, int[]> buckets = [];
        foreach ((int order, string id) in ids.Index())
        {
            int bucket = BucketOf(id);
            buckets[bucket] = [.. buckets.GetValueOrDefault(bucket) ?? Appended.Buckets[bucket] ?? [], Count + order];
        }

        return new IdMap(text, starts)
        {
            _slots = _slots,
            HoldsDates = HoldsDates,
            Appended = (
                Appended.Count + ids.Count,
                Appended.Ids.With(ids.Select((id, order) => (Appended.Count + order, id))),
                Appended.Buckets.With(buckets.Select(bucket => (bucket.Key, bucket.Value)))),
        };
    }

    public IEnumerator<string> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int BucketOf(ReadOnlySpan<char> id) => string.GetHashCode(id) & (Buckets - 1);

    private int Find(ReadOnlySpan<char> id)
    {
        int[] slots = Slots;
        int found = slots[FindSlot(slots, id)];
        if (found == Unknown && Appended.Count > 0)
        {
            foreach (int index in Appended.Buckets[BucketOf(id)] ?? [])
            {
                found = GetSpan(index).SequenceEqual(id) ? index : found;
            }
        }

        return found;
    }

    private int[] BuildSlots()
    {
        int[] slots = new int[BufferedCount + (BufferedCount / 2) + 1];
        Array.Fill(slots, Unknown);
        for (int index = 0; index < BufferedCount; index++)
        {
            slots[FindSlot(slots, GetSpan(index))] = index;
        }

        return slots;
    }

    /// <summary>Probes linearly for the slot that holds the id, or else the free one where it belongs.</summary>
    private int FindSlot(int[] slots, ReadOnlySpan<char> id)
    {
        int slot = (int)(((ulong)(uint)string.GetHashCode(id) * (ulong)slots.Length) >> 32);
        while (slots[slot] != Unknown && !GetSpan(slots[slot]).SequenceEqual(id))
        {
            slot = slot + 1 == slots.Length ? 0 : slot + 1;
        }

        return slot;
    }

    /// <summary>Collects distinct ids, in the order of their indices.</summary>
    internal sealed class Builder(int capacity)
    {
        private readonly StringBuilder _text = new();
        private readonly List<int> _starts = new(capacity + 1) { 0 };

        public void Add(ReadOnlySpan<char> id) => _starts.Add(_text.Append(id).Length);

        public IdMap Build()
        {
            char[] chars = new char[_text.Length];
            _text.CopyTo(0, chars, chars.Length);
            return new IdMap(chars, [.. _starts]);
        }
    }
}
