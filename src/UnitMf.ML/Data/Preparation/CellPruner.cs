namespace UnitMf.ML.Data;

/// <summary>Drops the cells of users and items that have too few, until none has.</summary>
internal static class CellPruner
{
    /// <summary>Changes the fate of each cell that has to go. What stays does not depend on the cells' order.</summary>
    public static void Prune(PairIndex pairs, CellFate[] fates, int leastOfUser, int leastOfItem)
    {
        bool dropped;
        do
        {
            dropped = false;
            var (ofUser, ofItem) = pairs.CountCells(pair => fates[pair] == CellFate.Kept);
            for (int pair = 0; pair < fates.Length; pair++)
            {
                var (user, item) = pairs[pair];
                if (fates[pair] == CellFate.Kept && (ofUser[user] < leastOfUser || ofItem[item] < leastOfItem))
                {
                    fates[pair] = ofUser[user] < leastOfUser ? CellFate.SparseUser : CellFate.SparseItem;
                    dropped = true;
                }
            }
        }
        while (dropped);
    }
}
