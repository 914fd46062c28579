using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Half an epoch of alternating least squares: each row of one side, solved with the other side held.
/// </summary>
/// <param name="cells">The cells, grouped by the side being solved.</param>
/// <param name="otherCount">The size of the other side.</param>
/// <param name="ridge">The penalty on the side being solved.</param>
/// <param name="rows">That side.</param>
/// <param name="context">The threads and the vector width.</param>
internal sealed class AlternatingLeastSquares<TSet>(
    CellGroups cells, int otherCount, double ridge, FactorTable rows, SolverContext context) : IVectorized<FactorTable>
    where TSet : struct, IConvexSet
{
    /// <summary>
    /// A row starts from its last solution, and its problem soon changes again, so more steps gain little.
    /// </summary>
    private static readonly StepLimits s_limits = new(Steps: 25, Tolerance: 1e-5f);

    /// <summary>
    /// The other side, for the caller to fill: a cell's prediction is its bias plus its factors times the row. It is
    /// padded to whole vectors, and serves every epoch, since large new tables set off full collections.
    /// </summary>
    public FactorTable Features { get; } = new(otherCount, VectorWidths.Pad(rows.Rank));

    /// <summary>Refits the rows' factors in place, within the set.</summary>
    public void Refit() => context.Width.Run(this);

    /// <summary>The same, after copying the other side over the start of its features.</summary>
    public void Refit(FactorTable others)
    {
        FactorTables.Copy(others, Features);
        Refit();
    }

    public FactorTable Run<T>()
        where T : unmanaged, ILanes<T>
    {
        Block[] blocks = MemberBlocks.Split(cells.Starts);
        var programs = new ProjectedGradient<T>?[Math.Min(context.Threads, blocks.Length)];
        context.ForEachBlock(blocks.Length, (block, worker) =>
            (programs[worker] ??= new(rows.Rank))
                .Refit<TSet>(cells, Features, (float)ridge, rows, blocks[block], s_limits));
        return rows;
    }
}
