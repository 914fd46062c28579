using UnitMf.ML.Data;

namespace UnitMf.ML.Evaluation;

/// <summary>Deals pairs into folds of even size, never all of a user's or an item's pairs into the same one.</summary>
internal static class FoldSplitter
{
    private const int NoFold = -1;

    public static Predicate<int>[] Split(PairIndex pairs, int folds, Random random)
    {
        var (cellsOfUser, cellsOfItem) = pairs.CountCells();
        Hand[] users = Array.ConvertAll(cellsOfUser, cells => new Hand(cells));
        Hand[] items = Array.ConvertAll(cellsOfItem, cells => new Hand(cells));
        var sizes = new int[folds];
        var foldOf = new int[pairs.Count];
        foreach (int pair in pairs.InRandomOrder(random))
        {
            var (user, item) = pairs[pair];
            int fold = foldOf[pair] = SmallestAllowed(sizes, users[user], items[item]);
            users[user].Take(fold);
            items[item].Take(fold);
            if (fold != NoFold)
            {
                sizes[fold]++;
            }
        }

        return [.. Enumerable.Range(0, folds).Select(fold => new Predicate<int>(pair => foldOf[pair] == fold))];
    }

    private static int SmallestAllowed(int[] sizes, Hand user, Hand item)
    {
        int smallest = NoFold;
        for (int fold = 0; fold < sizes.Length; fold++)
        {
            if (user.Allows(fold) && item.Allows(fold) && (smallest == NoFold || sizes[fold] < sizes[smallest]))
            {
                smallest = fold;
            }
        }

        return smallest;
    }

    /// <summary>Where the pairs of one user or item have gone so far.</summary>
    private struct Hand(int cells)
    {
        private int _left = cells;
        private int? _firstFold;
        private bool _isSpread;

        public readonly bool Allows(int fold) => _left > 1 || _isSpread || (_firstFold is { } first && first != fold);

        public void Take(int fold)
        {
            _left--;
            _firstFold ??= fold;
            _isSpread |= fold != _firstFold;
        }
    }
}
