using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Half an epoch of alternating least squares: each row of one side, solved with the other side held.
/// </summary>
internal static class AlternatingLeastSquares
{
    /// <summary>
    /// A row starts from its last solution, and its problem soon changes again, so more steps gain little.
    /// </summary>
    private static readonly StepLimits s_limits = new(Steps: 25, Tolerance: 1e-5f);

    /// <summary>Refits the factors of <paramref name="rows"/> in place, within the set.</summary>
    /// <param name="cells">The cells, grouped by the side being solved.</param>
    /// <param name="features">The other side: a cell's prediction is its bias plus its factors times the row.</param>
    /// <param name="ridge">The penalty on the side being solved.</param>
    /// <param name="rows">That side.</param>
    /// <param name="context">The threads and the vector width.</param>
    public static void Refit<TSet>(
        CellGroups cells, FactorTable features, double ridge, FactorTable rows, SolverContext context)
        where TSet : struct, IConvexSet
    {
        FactorTable padded = FactorTables.Resize(features, VectorWidths.Pad(rows.Rank));
        context.Width.Run(new Sweep<TSet>(cells, padded, (float)ridge, rows, context));
    }

    private sealed class Sweep<TSet>(
        CellGroups cells, FactorTable features, float ridge, FactorTable rows, SolverContext context)
        : IVectorized<FactorTable>
        where TSet : struct, IConvexSet
    {
        public FactorTable Run<T>()
            where T : unmanaged, ILanes<T>
        {
            Block[] blocks = MemberBlocks.Split(cells.Starts);
            var programs = new ProjectedGradient<T>?[Math.Min(context.Threads, blocks.Length)];
            context.ForEachBlock(blocks.Length, (block, worker) =>
                (programs[worker] ??= new(rows.Rank))
                    .Refit<TSet>(cells, features, ridge, rows, blocks[block], s_limits));
            return rows;
        }
    }
}
