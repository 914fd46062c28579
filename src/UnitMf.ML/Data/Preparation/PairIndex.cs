using System.Runtime.InteropServices;

namespace UnitMf.ML.Data;

/// <summary>Numbers the distinct (user, item) pairs in the order in which they first appear.</summary>
internal sealed class PairIndex
{
    private readonly Dictionary<(int User, int Item), int> _indices = [];
    private readonly List<(int User, int Item)> _pairs = [];
    private int _userBound;
    private int _itemBound;

    public int Count => _pairs.Count;

    public (int User, int Item) this[int pair] => _pairs[pair];

    /// <summary>Returns the pair's number, which is the old <see cref="Count"/> if the pair is new.</summary>
    public int Add(int user, int item)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indices, (user, item), out bool known);
        if (!known)
        {
            index = _pairs.Count;
            _pairs.Add((user, item));
            _userBound = Math.Max(_userBound, user + 1);
            _itemBound = Math.Max(_itemBound, item + 1);
        }

        return index;
    }

    public bool TryFind(int user, int item, out int pair) => _indices.TryGetValue((user, item), out pair);

    /// <summary>Counts each user's and each item's pairs: all of them, or those that pass a test.</summary>
    public (int[] OfUser, int[] OfItem) CountCells(Predicate<int>? counts = null)
    {
        var ofUser = new int[_userBound];
        var ofItem = new int[_itemBound];
        for (int pair = 0; pair < Count; pair++)
        {
            if (counts is null || counts(pair))
            {
                ofUser[_pairs[pair].User]++;
                ofItem[_pairs[pair].Item]++;
            }
        }

        return (ofUser, ofItem);
    }

    public int[] InRandomOrder(Random random)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        random.Shuffle(order);
        return order;
    }
}
