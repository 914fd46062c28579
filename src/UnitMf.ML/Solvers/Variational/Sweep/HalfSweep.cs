using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Updates every member of one side while the other is held still, block by block, on all threads.</summary>
internal sealed class HalfSweep<T, TRule, TOtherRule>(Side own, Side other, SolverContext context)
    where T : unmanaged, ILanes<T>
    where TRule : ISideRule
    where TOtherRule : ISideRule
{
    private readonly BlockUpdater<T, TRule>?[] _workers =
        new BlockUpdater<T, TRule>?[Math.Min(context.Threads, own.Blocks.Length)];

    public SweepSums Run(NoiseLevel noise)
    {
        var terms = SweepTerms.Create<TOtherRule>(own, other, noise);
        double[][] blocks = new double[own.Blocks.Length][];
        context.ForEachBlock(blocks.Length, (block, worker) =>
        {
            if (_workers[worker] is not { } updater || updater.Rank != own.Rank)
            {
                _workers[worker] = updater = new BlockUpdater<T, TRule>(own.Rank);
            }

            blocks[block] = updater.Update(terms, own.Blocks[block].First, own.Blocks[block].End);
        });

        var sums = SweepSums.Add(own.Prior, blocks);
        own.Shape = sums.Covariance / sums[Total.Spread];
        return sums;
    }
}
