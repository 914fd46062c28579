using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>Consecutive users or items, from <paramref name="First"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Block(int First, int End)
{
    public int Count => End - First;
}

/// <summary>Splits a side into tasks of similar cost. The split depends on the data, never on the threads.</summary>
internal static class MemberBlocks
{
    /// <summary>A member's own solve takes about as long as this many cells.</summary>
    private const int MemberCost = 16;

    private const int LeastCost = 4096, LeastMembers = 64;

    /// <summary>A block may return sums of size rank², so their number is bounded.</summary>
    public const int MostBlocks = 128;

    /// <summary>The tasks for all members of a side.</summary>
    /// <param name="starts">The number of cells before each member, and then the total.</param>
    public static Block[] Split(int[] starts) => Split(starts, new Block(0, starts.Length - 1));

    /// <summary>The tasks for some members of a side. None is empty.</summary>
    public static Block[] Split(int[] starts, Block members)
    {
        long cost = starts[members.End] - starts[members.First] + ((long)MemberCost * members.Count);
        int count = (int)Math.Clamp(cost / LeastCost, 1, MostBlocks);
        return NotEmpty(Split(starts, members, count, MemberCost));
    }

    /// <summary>
    /// The tasks for solving all members of a side from their cells. Members are solved one a lane, so a block holds
    /// whole vectors of them, unless that would leave too few blocks to share out.
    /// </summary>
    public static Block[] SplitInVectors(int[] starts)
    {
        // Each block has sums of its own to clear and to add up, so their number grows only with the root of the work.
        int members = starts.Length - 1;
        double most = (starts[members] + ((double)MemberCost * members)) / LeastCost;
        int count = (int)Math.Clamp(Math.Min(most, 2 * Math.Sqrt(most)), 1, MostBlocks);
        Block[] any = Split(starts, new Block(0, members), count, MemberCost);
        Block[] whole = NotEmpty(Array.ConvertAll(any, block => new Block(Round(block.First), Round(block.End))));
        return 4 * whole.Length >= count ? whole : NotEmpty(any);

        int Round(int member) => Math.Min(VectorWidths.Pad(member), members);
    }

    /// <summary>The tasks for members that cost alike. All but the last fill whole vectors.</summary>
    public static Block[] Split(Block members)
    {
        int size = VectorWidths.Pad(Math.Max(LeastMembers, (members.Count + MostBlocks - 1) / MostBlocks));
        return
        [
            .. from block in Enumerable.Range(0, (members.Count + size - 1) / size)
               let first = members.First + (block * size)
               select new Block(first, Math.Min(first + size, members.End)),
        ];
    }

    /// <summary>Exactly this many blocks, of which some may be empty.</summary>
    public static Block[] Split(int[] starts, Block members, int count, int memberCost)
    {
        var blocks = new Block[count];
        for (int block = 0, end = members.First; block < count; block++)
        {
            int first = end;
            long target = CostUpTo(members.End) * (block + 1) / count;
            while (end < members.End && (block == count - 1 || CostUpTo(end) < target))
            {
                end++;
            }

            blocks[block] = new Block(first, end);
        }

        return blocks;

        long CostUpTo(int member) =>
            starts[member] - starts[members.First] + ((long)memberCost * (member - members.First));
    }

    /// <summary>Runs the body on each block's first member and the one after its last, on all threads.</summary>
    public static void ForEach(CellGroups cells, Workers workers, Action<int, int> body)
    {
        Block[] blocks = Split(cells.Starts);
        workers.ForEachBlock(blocks.Length, block => body(blocks[block].First, blocks[block].End));
    }

    /// <summary>Runs the body on blocks of members that cost alike, on all threads.</summary>
    public static void ForEach(Block members, Workers workers, Action<Block> body)
    {
        Block[] blocks = Split(members);
        workers.ForEachBlock(blocks.Length, block => body(blocks[block]));
    }

    /// <summary>
    /// Σ c (x − x̂)² over the cells, given the prediction for an owner and an index on the other side.
    /// </summary>
    public static double SquaredError(CellGroups cells, Func<int, int, double> predict, Workers workers)
    {
        Block[] blocks = Split(cells.Starts);
        double[] sums = new double[blocks.Length];
        workers.ForEachBlock(sums.Length, block =>
        {
            double sum = 0;
            for (int owner = blocks[block].First; owner < blocks[block].End; owner++)
            {
                for (int cell = cells.Starts[owner]; cell < cells.Starts[owner + 1]; cell++)
                {
                    double error = cells.Values[cell] - predict(owner, cells.Others[cell]);
                    sum += (cells.Weights?[cell] ?? 1) * error * error;
                }
            }

            sums[block] = sum;
        });
        return sums.Sum();
    }

    private static Block[] NotEmpty(Block[] blocks) => Array.FindAll(blocks, block => block.Count > 0);
}
