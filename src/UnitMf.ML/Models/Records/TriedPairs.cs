using System.Collections.Immutable;
using System.Runtime.InteropServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// Which pairs have had a cell, with their records: the list from training, under the pairs that updates have changed.
/// They grow with the cells, so a model may leave them out and keep only each id's number of cells.
/// </summary>
/// <param name="OfUsers">Each user's number of cells.</param>
/// <param name="OfItems">Each item's number of cells.</param>
/// <param name="Listed">The pairs from training or from a file; null if they are left out.</param>
internal sealed record TriedPairs(CellCounts OfUsers, CellCounts OfItems, PairList? Listed)
{
    public bool HasPairs => Listed is not null;

    public bool HasRecords => Listed?.Records is not null || HasNewRecords;

    private bool HasNewRecords { get; init; }

    /// <summary>For each user, the pairs that updates have changed or added, in order of item.</summary>
    private PagedArray<TriedPair[]> Changed { get; init; } = PagedArray<TriedPair[]>.Empty;

    /// <summary>For each item, the users who first tried it in an update.</summary>
    private PagedArray<ImmutableStack<int>> NewUsers { get; init; } = PagedArray<ImmutableStack<int>>.Empty;

    /// <summary>Throws an error that names the given feature, unless the pairs are kept.</summary>
    public TriedPairs Require(string feature) => HasPairs ? this : throw new NotSupportedException(
        $"{feature} needs the pairs that the model was fitted to, and the model was saved without them. " +
        "Train it again and keep them (KeepSeenPairs).");

    /// <summary>A known pair, which has no cells if nobody has tried it or the pairs are left out.</summary>
    public TriedPair Find(int user, int item) =>
        Changed[user] is { } row && row.AsSpan().BinarySearch(new WithItem(item)) is >= 0 and int place
            ? row[place]
            : Listed?.Find(user, item) ?? new(item, Cells: 0);

    /// <summary>Whether a pair is known to have had a cell. Either index may be <see cref="IdMap.Unknown"/>.</summary>
    public bool Has(int user, int item) => user != IdMap.Unknown && item != IdMap.Unknown && Find(user, item).Cells > 0;

    /// <summary>A user's pairs, distinct and in order of item.</summary>
    public TriedPair[] PairsOf(int user) =>
        Changed[user] is { } row ? Overlay(row, Listed!.PairsOf(user)) : Listed!.PairsOf(user);

    /// <summary>The users who have tried an item, each once and in no order.</summary>
    public IEnumerable<int> UsersOf(int item) => Listed!.UsersOf(item).Concat(NewUsers[item] ?? []);

    /// <summary>A copy with changes to distinct pairs, which come in order of user and then of item.</summary>
    public TriedPairs With(ReadOnlySpan<PairChange> changes)
    {
        Dictionary<int, int> ofUsers = [], ofItems = [];
        Dictionary<int, ImmutableStack<int>> newUsers = [];
        List<(int, TriedPair[])> rows = [];
        List<TriedPair> row = [];
        for (int place = 0; place < changes.Length; place++)
        {
            (int user, TriedPair before, TriedPair after) = changes[place];
            CollectionsMarshal.GetValueRefOrAddDefault(ofUsers, user, out _) += after.Cells - before.Cells;
            CollectionsMarshal.GetValueRefOrAddDefault(ofItems, after.Item, out _) += after.Cells - before.Cells;
            if (!HasPairs)
            {
                continue;
            }

            if (before.Cells == 0)
            {
                ref ImmutableStack<int>? users =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(newUsers, after.Item, out _);
                users = (users ?? NewUsers[after.Item] ?? []).Push(user);
            }

            row.Add(after);
            if (place + 1 == changes.Length || changes[place + 1].User != user)
            {
                rows.Add((user, Overlay(CollectionsMarshal.AsSpan(row), Changed[user])));
                row.Clear();
            }
        }

        return this with
        {
            OfUsers = OfUsers.Add(ofUsers),
            OfItems = OfItems.Add(ofItems),
            Changed = Changed.With(rows),
            NewUsers = NewUsers.With(newUsers.Select(item => (item.Key, item.Value))),
            HasNewRecords = HasNewRecords || changes is [{ After.HasRecord: true }, ..],
        };
    }

    /// <summary>All pairs as one list, for a model with so many ids; null if they are left out.</summary>
    public PairList? ToList(int userCount, int itemCount)
    {
        if (Listed is null
            || (Changed.IsEmpty && (Listed.Lengths.Length, Listed.Items.Bound) == (userCount, itemCount)))
        {
            return Listed;
        }

        // A list that gains its first records must be put in order. Otherwise only the changed users need be.
        bool gainsRecords = HasRecords && Listed.Records is null;
        IEnumerable<int> users = Enumerable.Range(0, userCount);
        return PairList.Of(
            users.Select(user => gainsRecords || Changed[user] is not null ? PairsOf(user) : Listed.EntriesOf(user)),
            (int)Math.Min(Listed.Count + users.Sum(user => Changed[user]?.LongLength ?? 0), Array.MaxLength),
            itemCount,
            HasRecords);
    }

    /// <summary>The newer pairs, and those of the older that they do not replace, in order of item.</summary>
    private static TriedPair[] Overlay(ReadOnlySpan<TriedPair> newer, ReadOnlySpan<TriedPair> older)
    {
        var pairs = new TriedPair[newer.Length + older.Length];
        int count = 0;
        foreach (TriedPair pair in newer)
        {
            int place = older.BinarySearch(new WithItem(pair.Item)), before = place < 0 ? ~place : place;
            older[..before].CopyTo(pairs.AsSpan(count));
            pairs[count + before] = pair;
            count += before + 1;
            older = older[(place < 0 ? before : before + 1)..];
        }

        older.CopyTo(pairs.AsSpan(count));
        Array.Resize(ref pairs, count + older.Length);
        return pairs;
    }

    private readonly struct WithItem(int item) : IComparable<TriedPair>
    {
        public int CompareTo(TriedPair other) => item - other.Item;
    }
}

/// <summary>One of a user's pairs, before an update and after it.</summary>
internal readonly record struct PairChange(int User, TriedPair Before, TriedPair After);
