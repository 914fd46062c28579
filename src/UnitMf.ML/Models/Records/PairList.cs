using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// The tried pairs of consecutive users, as training or a file gave them. With records, each user's entries are
/// distinct and in order of item. Without, they may be the cells as they came, since sorting would slow training.
/// </summary>
/// <param name="Lengths">Each user's number of entries.</param>
/// <param name="Items">Each entry's item, user by user.</param>
internal sealed record PairList(int[] Lengths, PackedIntegers Items)
{
    /// <summary>User <c>n</c> has the entries from <c>_starts[n]</c> up to <c>_starts[n + 1]</c>.</summary>
    private readonly long[] _starts = StartsOf(Lengths);

    private int[][]? _usersByItem;

    /// <summary>Each entry's cells; null if each has one.</summary>
    public PackedIntegers? Cells { get; init; }

    /// <summary>Each entry's record; null for a list without records.</summary>
    public RecordColumns? Records { get; init; }

    public long Count => _starts[^1];

    /// <summary>Lists cells that are grouped by user, as they come.</summary>
    public static PairList OfCells(CellGroups byUser, int itemCount) =>
        new(byUser.CellCounts(), PackedIntegers.Pack(byUser.Others, itemCount));

    /// <summary>Lists each user's pairs. With records, they must be distinct and in order of item.</summary>
    /// <param name="users">The pairs.</param>
    /// <param name="mostPairs">A bound on their number, so that no column has to grow.</param>
    /// <param name="itemCount">The model's items.</param>
    /// <param name="withRecords">Whether to keep the records.</param>
    public static PairList Of(IEnumerable<IEnumerable<TriedPair>> users, int mostPairs, int itemCount, bool withRecords)
    {
        List<int> lengths = [], items = new(mostPairs), cells = new(mostPairs);
        List<float> successes = new(withRecords ? mostPairs : 0), trials = new(withRecords ? mostPairs : 0);
        foreach (IEnumerable<TriedPair> pairs in users)
        {
            int first = items.Count;
            foreach (TriedPair pair in pairs)
            {
                items.Add(pair.Item);
                cells.Add(pair.Cells);
                if (withRecords)
                {
                    successes.Add(pair.Successes);
                    trials.Add(pair.Trials);
                }
            }

            lengths.Add(items.Count - first);
        }

        return new([.. lengths], PackedIntegers.Pack(CollectionsMarshal.AsSpan(items), itemCount))
        {
            Cells = PackCells(CollectionsMarshal.AsSpan(cells)),
            Records = withRecords ? new([.. successes], [.. trials]) : null,
        };
    }

    /// <summary>Lists of consecutive users, end to end. All have the same items, and records or none.</summary>
    public static PairList Join(PairList[] parts)
    {
        if (parts is [PairList only])
        {
            return only;
        }

        PackedIntegers items = PackedIntegers.Join(
            parts.Select(part => (part.Items, part.Count)), parts.Sum(part => part.Count), parts[0].Items.Bound);
        return new(All(part => part.Lengths), items)
        {
            Cells = parts.All(part => part.Cells is null)
                ? null
                : PackCells(All(part => Enumerable.Range(0, (int)part.Count).Select(entry => part.CellsAt(entry)))),
            Records = parts[0].Records is null
                ? null
                : new(All(part => part.Records!.Successes), All(part => part.Records!.Trials)),
        };

        T[] All<T>(Func<PairList, IEnumerable<T>> column) => [.. parts.SelectMany(column)];
    }

    /// <summary>Packs each entry's number of cells, unless all are 1.</summary>
    public static PackedIntegers? PackCells(ReadOnlySpan<int> cells) => cells.ContainsAnyExcept(1)
        ? PackedIntegers.Pack(cells, bound: Math.Min(TensorPrimitives.Max(cells), int.MaxValue - 1) + 1)
        : null;

    public TriedPair At(long entry) =>
        new(Items[entry], CellsAt(entry), Records?.Successes[entry] ?? 0, Records?.Trials[entry] ?? 0);

    /// <summary>A user's entries as they stand. Users past the list's end have none.</summary>
    public IEnumerable<TriedPair> EntriesOf(int user)
    {
        for ((long entry, long end) = RangeOf(user); entry < end; entry++)
        {
            yield return At(entry);
        }
    }

    /// <summary>A user's pairs, distinct and in order of item. Users past the list's end have none.</summary>
    public TriedPair[] PairsOf(int user)
    {
        (long first, long end) = RangeOf(user);
        (TriedPair[] pairs, int[] items) = (new TriedPair[end - first], new int[end - first]);
        for (int place = 0; place < pairs.Length; place++)
        {
            items[place] = (pairs[place] = At(first + place)).Item;
        }

        Array.Sort(items, pairs);
        int count = 0;
        foreach (TriedPair pair in pairs)
        {
            bool repeats = count > 0 && pairs[count - 1].Item == pair.Item;
            count += repeats ? 0 : 1;
            pairs[count - 1] = repeats ? pairs[count - 1].Add(pair.Cells, successes: 0, trials: 0) : pair;
        }

        Array.Resize(ref pairs, count);
        return pairs;
    }

    /// <summary>The user whose entries include the given one.</summary>
    public int UserAt(long entry)
    {
        (int low, int high) = (0, Lengths.Length - 1);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = _starts[middle + 1] <= entry ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>A pair, which has no cells if it is not listed. It allocates nothing.</summary>
    public TriedPair Find(int user, int item)
    {
        (long first, long end) = RangeOf(user);
        if (Records is null)
        {
            int cells = 0;
            for (long entry = first; entry < end; entry++)
            {
                cells += Items[entry] == item ? CellsAt(entry) : 0;
            }

            return new(item, cells);
        }

        for (long last = end; first < last;)
        {
            long middle = (first + last) / 2;
            (first, last) = Items[middle] < item ? (middle + 1, last) : (first, middle);
        }

        return first < end && Items[first] == item ? At(first) : new(item, Cells: 0);
    }

    /// <summary>The distinct users of an item. The first call indexes all entries, at 4 bytes each.</summary>
    public int[] UsersOf(int item) =>
        item < Items.Bound ? LazyInitializer.EnsureInitialized(ref _usersByItem, IndexByItem)[item] : [];

    private static long[] StartsOf(int[] lengths)
    {
        long[] starts = new long[lengths.Length + 1];
        for (int user = 0; user < lengths.Length; user++)
        {
            starts[user + 1] = starts[user] + lengths[user];
        }

        return starts;
    }

    private int CellsAt(long entry) => Cells?[entry] ?? 1;

    private (long First, long End) RangeOf(int user) =>
        user < Lengths.Length ? (_starts[user], _starts[user + 1]) : default;

    private int[][] IndexByItem()
    {
        int[] left = new int[Items.Bound];
        for (long entry = 0; entry < Count; entry++)
        {
            left[Items[entry]]++;
        }

        int[][] users = Array.ConvertAll(left, count => new int[count]);
        for (int user = 0; user < Lengths.Length; user++)
        {
            for (long entry = _starts[user]; entry < _starts[user + 1]; entry++)
            {
                (int item, int[] list) = (Items[entry], users[Items[entry]]);
                if (left[item] == list.Length || list[left[item]] != user)
                {
                    list[--left[item]] = user;
                }
            }
        }

        // Repeats have left places free.
        return [.. users.Select((list, item) => left[item] == 0 ? list : list[left[item]..])];
    }
}

/// <summary>The successes and the trials of each entry in a list of pairs: 8 bytes a pair.</summary>
internal sealed record RecordColumns(float[] Successes, float[] Trials);
