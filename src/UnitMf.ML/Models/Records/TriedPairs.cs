using System.Collections.Immutable;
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
    private static readonly Comparer<TriedPair> s_byItem = Comparer<TriedPair>.Create((a, b) => a.Item - b.Item);

    /// <summary>All cells, repeats included.</summary>
    public long CellCount { get; private init; } = OfUsers.Fitted.Sum(count => (long)count);

    public bool HasPairs => Listed is not null;

    /// <summary>For each user, the pairs that updates have changed or added, in order of item.</summary>
    private PagedArray<TriedPair[]> Changed { get; init; } = PagedArray<TriedPair[]>.Empty;

    /// <summary>For each item, the users whose pair with it got its record from an update.</summary>
    private PagedArray<ImmutableStack<int>> NewRecords { get; init; } = PagedArray<ImmutableStack<int>>.Empty;

    /// <summary>Throws an error that names the given feature, unless the pairs are kept.</summary>
    public TriedPairs Require(string feature) => HasPairs ? this : throw new NotSupportedException(
        $"{feature} needs the pairs that the model was fitted to, and the model was saved without them. " +
        "Train it again and keep them (KeepSeenPairs).");

    /// <summary>A known pair, which has no cells if nobody has tried it or the pairs are left out.</summary>
    public TriedPair Find(int user, int item) =>
        Changed[user] is { } row && Array.BinarySearch(row, new(item, Cells: 0), s_byItem) is >= 0 and int place
            ? row[place]
            : Listed?.Find(user, item) ?? new(item, Cells: 0);

    /// <summary>A user's pairs, distinct and in order of item.</summary>
    public IEnumerable<TriedPair> PairsOf(int user)
    {
        IEnumerable<TriedPair> listed = Listed!.EntriesOf(user);
        if (Listed.Records is null)
        {
            listed = listed.AggregateBy(entry => entry.Item, 0, (cells, entry) => cells + entry.Cells)
                .Select(pair => new TriedPair(pair.Key, pair.Value)).Order(s_byItem);
        }

        return Changed[user] is { } row ? Overlay(row, listed) : listed;
    }

    /// <summary>The users with a record for an item, in no order, and perhaps others that have tried it.</summary>
    public IEnumerable<int> UsersWithRecords(int item) =>
        (Listed?.Records is null ? [] : Listed.UsersOf(item)).Union(NewRecords[item] ?? []);

    /// <summary>A copy in which some distinct pairs are as given, each with its number of further cells.</summary>
    public TriedPairs With(IReadOnlyList<(int User, TriedPair Pair, int AddedCells)> changes)
    {
        TriedPairs counted = this with
        {
            OfUsers = OfUsers.Add(changes.AggregateBy(each => each.User, 0, (sum, each) => sum + each.AddedCells)),
            OfItems = OfItems.Add(changes.AggregateBy(each => each.Pair.Item, 0, (sum, each) => sum + each.AddedCells)),
            CellCount = CellCount + changes.Sum(each => (long)each.AddedCells),
        };
        return !HasPairs ? counted : counted with
        {
            Changed = Changed.With(
                from each in changes
                group each.Pair by each.User into pairs
                select (pairs.Key, Overlay(pairs, Changed[pairs.Key] ?? []))),
            NewRecords = NewRecords.With(changes
                .Where(each => each.Pair.HasRecord && !Find(each.User, each.Pair.Item).HasRecord)
                .AggregateBy(each => each.Pair.Item, item => NewRecords[item] ?? [], (all, each) => all.Push(each.User))
                .Select(item => (item.Key, item.Value))),
        };
    }

    /// <summary>All pairs as one list, for a model with so many ids; null if they are left out.</summary>
    public PairList? ToList(int userCount, int itemCount) =>
        Listed is null || (Changed.IsEmpty && (Listed.Lengths.Length, Listed.Items.Bound) == (userCount, itemCount))
            ? Listed
            : PairList.Of(
                Enumerable.Range(0, userCount).Select(PairsOf),
                itemCount,
                withRecords: Listed.Records is not null || !NewRecords.IsEmpty);

    /// <summary>The newer pairs, and those of the older that they do not replace, in order of item.</summary>
    private static TriedPair[] Overlay(IEnumerable<TriedPair> newer, IEnumerable<TriedPair> older)
    {
        TriedPair[] pairs = [.. newer.UnionBy(older, pair => pair.Item)];
        Array.Sort(pairs, s_byItem);
        return pairs;
    }
}
