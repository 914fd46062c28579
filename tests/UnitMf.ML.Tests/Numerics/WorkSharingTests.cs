using System.Collections.Concurrent;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>How work is cut into blocks, and how threads take those.</summary>
public class WorkSharingTests
{
    [Theory, InlineData(0, 3), InlineData(2, 7), InlineData(100, 1), InlineData(101, 3)]
    public void Each_block_runs_once(int blockCount, int threads)
    {
        ConcurrentBag<int> blocks = [];

        new Workers(threads).ForEachBlock(blockCount, blocks.Add);

        Assert.Equal(Enumerable.Range(0, blockCount), blocks.Order());
    }

    [Fact]
    public void Each_worker_starts_on_its_own_stretch()
    {
        ConcurrentDictionary<int, int> firstBlocks = [];
        using var allStarted = new Barrier(2);

        new Workers(2).ForEachBlock(10, (block, worker) =>
        {
            if (firstBlocks.TryAdd(worker, block))
            {
                allStarted.SignalAndWait(TimeSpan.FromMinutes(1));
            }
        });

        Assert.Equal([0, 5], [firstBlocks[0], firstBlocks[1]]);
    }

    [Theory, InlineData(1001, 100, true), InlineData(20, 100_000, false)]
    public void Members_are_split_in_whole_vectors_unless_that_leaves_too_few_blocks(
        int members, int cellsEach, bool inVectors)
    {
        Block[] blocks = MemberBlocks.SplitInVectors([.. Enumerable.Range(0, members + 1).Select(n => n * cellsEach)]);

        Assert.InRange(blocks.Length, 8, members);
        Assert.Equal([0, .. blocks.Select(block => block.End)], [.. blocks.Select(block => block.First), members]);
        Assert.Equal(inVectors, blocks.All(block => block.First % VectorWidths.MaxLanes == 0));
    }
}
