using System.Collections;
using System.Text;

namespace UnitMf.ML.Models;

/// <summary>
/// The ids of one side of the matrix, as text, and the index of each. All ids share one buffer: a dictionary of
/// strings would weigh more than the factors.
/// </summary>
/// <param name="text">The ids, end to end.</param>
/// <param name="starts">Id <c>n</c> runs from <c>starts[n]</c> up to <c>starts[n + 1]</c>.</param>
internal sealed class IdMap(char[] text, int[] starts) : IReadOnlyList<string>
{
    /// <summary>The index of an id that is not in the map.</summary>
    public const int Unknown = -1;

    private int[]? _slots;

    public int Count => starts.Length - 1;

    /// <summary>Whether the ids were made from dates, and so go by either name of <see cref="DateIds"/>.</summary>
    public bool HoldsDates { get; private init; }

    /// <summary>All ids, end to end.</summary>
    public ReadOnlySpan<char> Text => text;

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

    public ReadOnlySpan<char> GetSpan(int index) => text.AsSpan(starts[index]..starts[index + 1]);

    /// <summary>The id's index, or <see cref="Unknown"/>.</summary>
    public int IndexOf(ReadOnlySpan<char> id)
    {
        // Built on first use, since a model that is fed keys never needs it.
        int[] slots = _slots ?? LazyInitializer.EnsureInitialized(ref _slots, BuildSlots);
        int index = slots[FindSlot(slots, id)];
        return index == Unknown && HoldsDates && DateIds.OtherName(id) is { } other
            ? slots[FindSlot(slots, other)]
            : index;
    }

    /// <summary>The index here of each of another map's ids.</summary>
    public int[] IndicesOf(IdMap ids) => [.. Enumerable.Range(0, ids.Count).Select(id => IndexOf(ids.GetSpan(id)))];

    public IdMap AsDates(bool holdsDates) => holdsDates ? new(text, starts) { HoldsDates = true } : this;

    /// <summary>A map with these ids and then the given ones, which must be new.</summary>
    public IdMap Append(params string[] ids)
    {
        int end = text.Length;
        return ids is []
            ? this
            : new IdMap([.. text, .. string.Concat(ids)], [.. starts, .. ids.Select(id => end += id.Length)])
                .AsDates(HoldsDates);
    }

    public IEnumerator<string> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int[] BuildSlots()
    {
        int[] slots = new int[Count + (Count / 2) + 1];
        Array.Fill(slots, Unknown);
        for (int index = 0; index < Count; index++)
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
