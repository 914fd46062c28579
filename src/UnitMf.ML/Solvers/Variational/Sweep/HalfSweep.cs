using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Updates one side while the other is held still, in two steps: scan cells into evidence, then solve members from
/// evidence. Each block writes only its own members and returns small sums, so blocks need no locks.
/// </summary>
internal sealed class HalfSweep(SolverContext context)
{
    private readonly Worker?[] _workers = new Worker?[Math.Min(context.Threads, MemberBlocks.MostBlocks)];

    /// <summary>The first step alone, for the evidence's members.</summary>
    public void Scan(CellGroups cells, Side own, Side other, NoiseLevel noise, Evidence evidence)
    {
        Block[] blocks = MemberBlocks.Split(cells.Starts, evidence.Members);
        context.ForEachBlock(blocks.Length, (block, worker) =>
            WorkerFor(worker, own).Scanner.Scan(cells, own, other, blocks[block], noise, evidence, keepTotals: false));
    }

    /// <summary>The second step alone, for the evidence's members. Its sums have no totals over cells.</summary>
    public SweepSums Solve(Side own, Evidence evidence, SweepTerms terms) => Sum(
        own, MemberBlocks.Split(evidence.Members), (block, worker) => worker.Solver.Solve(own, block, evidence, terms));

    /// <summary>Both steps, for members whose cells are all here. Their evidence never leaves the cache.</summary>
    public SweepSums Step(CellGroups cells, Side own, Side other, NoiseLevel noise, SweepTerms terms) =>
        Sum(own, MemberBlocks.SplitInVectors(cells.Starts), (block, worker) =>
        {
            Evidence evidence = worker.Evidence;
            for (int first = block.First; first < block.End; first += evidence.Capacity)
            {
                evidence.Members = new Block(first, Math.Min(first + evidence.Capacity, block.End));
                worker.Scanner.Scan(cells, own, other, evidence.Members, noise, evidence, keepTotals: true);
                worker.Solver.Solve(own, evidence.Members, evidence, terms);
            }
        });

    private SweepSums Sum(Side own, Block[] blocks, Action<Block, Worker> body)
    {
        var sums = new SweepSums[blocks.Length];
        context.ForEachBlock(blocks.Length, (block, number) =>
        {
            Worker worker = WorkerFor(number, own);
            body(blocks[block], worker);
            sums[block] = new SweepSums(own.Rank, own.Covariates.Table.Width);
            worker.Scanner.MoveTo(sums[block].Values);
            worker.Solver.MoveTo(sums[block].Values);
        });
        return SweepSums.Add(sums);
    }

    private Worker WorkerFor(int number, Side side)
    {
        if (_workers[number] is not { } worker || worker.Kind != side.Kind || worker.Evidence.Rank != side.Rank)
        {
            (ICellScanner scanner, IMemberSolver solver) = side.Kind.CreateKernels(side, context.Width);
            _workers[number] = worker = new(side.Kind, scanner, solver, new Evidence(side.Rank, VectorWidths.MaxLanes));
        }

        return worker;
    }

    /// <summary>One thread's scratch space.</summary>
    private sealed record Worker(SideKind Kind, ICellScanner Scanner, IMemberSolver Solver, Evidence Evidence);
}

/// <summary>What all members of a half sweep share. Symmetric matrices are lower triangles, row by row.</summary>
/// <param name="PriorSlopes">For each covariate, what it adds to the prior mean.</param>
/// <param name="PriorPrecision">The inverse of the prior covariance.</param>
/// <param name="Widening">See <see cref="Prior.Widening"/>.</param>
/// <param name="FeatureShape">The covariance of the other side's features, at a spread of 1.</param>
/// <param name="OffsetShape">Their covariance with its offset, at a spread of 1.</param>
internal sealed record SweepTerms(
    RowTable PriorSlopes, float[] PriorPrecision, float Widening, float[] FeatureShape, float[] OffsetShape)
{
    /// <inheritdoc cref="Batch{T}.Relaxation"/>
    public float Relaxation { get; init; } = 1;

    public static SweepTerms Create(Prior prior, SideKind otherKind, Matrix<double> otherShape)
    {
        (Matrix<double> features, Vector<double> offset) = otherKind.SplitMap(prior.Rank);
        return new SweepTerms(
            prior.SlopeRows,
            Symmetric.ToLower(Symmetric.Invert(prior.Covariance)),
            (float)prior.Widening,
            Symmetric.ToLower(Symmetric.Transform(otherShape, features)),
            Array.ConvertAll(features.Times(otherShape.Times(offset)).ToArray(), entry => (float)entry));
    }
}
