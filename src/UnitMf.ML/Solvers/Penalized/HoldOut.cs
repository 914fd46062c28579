using UnitMf.ML.Cells;

namespace UnitMf.ML.Solvers;

/// <summary>
/// A matrix split in two, to choose a penalty on. Both parts share one numbering, which is not the source's.
/// </summary>
/// <param name="Training">The cells to fit.</param>
/// <param name="Validation">The cells to judge a fit by, by user; all their users and items are in training.</param>
internal sealed record HoldOut(SparseMatrix Training, CellGroups Validation)
{
    /// <summary>A larger matrix is sampled, so that choosing a penalty does not cost several whole fits.</summary>
    private const int TargetCellCount = 100_000;

    /// <summary>Sampling stops here, because it thins out the other side's rows, and so changes the problem.</summary>
    private const int LeastCellsPerRow = 100;

    private const int LeastValidationCells = 10;

    private const double ValidationShare = 0.2;

    /// <summary>
    /// Splits the cells at random, or gives null if too few can be spared to tell one fit from another.
    /// </summary>
    public static HoldOut? Split(SparseMatrix matrix, int seed)
    {
        var random = new Random(seed);
        double shorterSide = Math.Min(matrix.UserCount, matrix.ItemCount);
        double share = Math.Max(TargetCellCount, LeastCellsPerRow * shorterSide) / matrix.CellCount;
        bool moreUsers = matrix.UserCount >= matrix.ItemCount;
        var users = new Sample(matrix.UserCount, moreUsers ? share : 1, random);
        var items = new Sample(matrix.ItemCount, moreUsers ? 1 : share, random);

        CellGroups cells = matrix.ByUser;
        bool weighted = cells.Weights is not null;
        CellBuffer training = new(hasTrials: false, weighted), validation = new(hasTrials: false, weighted);
        foreach (int user in Enumerable.Range(0, matrix.UserCount).Where(users.Contains))
        {
            // A pair's repeats stay together, or validation would reward remembering them.
            IGrouping<int, int>[] pairs =
                [.. Enumerable.Range(cells.Starts[user], cells.CellCountOf(user)).GroupBy(cell => cells.Others[cell])];

            // In random order, since a row's first pair always trains.
            random.Shuffle(pairs);
            foreach (IGrouping<int, int> pair in pairs.Where(pair => items.Contains(pair.Key)))
            {
                bool spare = users.IsNumbered(user) && items.IsNumbered(pair.Key);
                CellBuffer part = spare && random.NextDouble() < ValidationShare ? validation : training;
                (int row, int column) = (users.Number(user), items.Number(pair.Key));
                foreach (int cell in pair)
                {
                    // Each part rescales its weights, which fails if all of them have underflowed to 0.
                    part.Add(row, column, cells.Values[cell], weight: Math.Max(cells.Weights?[cell] ?? 1, 1e-30));
                }
            }
        }

        return validation.Count < LeastValidationCells
            ? null
            : new(training.ToMatrix(users.Count, items.Count), validation.ToMatrix(users.Count, items.Count).ByUser);
    }

    /// <summary>A random share of one side's rows, numbered anew in order of first use.</summary>
    private sealed class Sample(int count, double share, Random random)
    {
        private const int LeftOut = -2, Unnumbered = -1;

        private readonly int[] _numbers =
            [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < share ? Unnumbered : LeftOut)];

        public int Count { get; private set; }

        public bool Contains(int row) => _numbers[row] != LeftOut;

        public bool IsNumbered(int row) => _numbers[row] >= 0;

        public int Number(int row) => IsNumbered(row) ? _numbers[row] : _numbers[row] = Count++;
    }
}
