using System.Globalization;
using System.Numerics.Tensors;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits w·z, bounded on every cell, by Kannan, Ishteva and Park's block coordinate descent.</summary>
internal sealed class BmfSolver : PenalizedSolver
{
    /// <summary>The most users × items × rank, which is what an epoch costs however few cells are known.</summary>
    public const long MaxSize = 500_000_000;

    /// <summary>The barrier fades to this share of its first weight over the epochs.</summary>
    private const double LastBarrierShare = 1e-4;

    protected override Ridges TypicalRidges(SparseMatrix matrix) => NoiseRidges(matrix, strength: 0.2);

    protected override void CheckSize(SparseMatrix matrix, int rank)
    {
        if ((double)matrix.UserCount * matrix.ItemCount * rank > MaxSize)
        {
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture,
                $"BMF bounds every cell, known or not, so it serves users × items × rank up to {MaxSize:N0}, and this "
                + $"is {matrix.UserCount:N0} × {matrix.ItemCount:N0} × {rank}. Lower Rank, or use Smf or Emf, which "
                + $"are bounded too and cost only the known cells."));
        }
    }

    protected override Solution Fit(FitProblem problem, SolverContext context)
    {
        SparseMatrix matrix = problem.Matrix;
        (FactorTable users, FactorTable items) = Start(problem, context);

        // At first the barrier, summed over all cells, weighs about as much as the error on the known ones.
        double firstBarrier = MemberBlocks.SquaredError(
            matrix.ByUser, (user, item) => PortableDot.Of(users[user], items[item]), context)
            / matrix.UserCount / matrix.ItemCount;
        var ofItems = new BoundedSweep(matrix.ByItem, users, problem.Ridges.Item, items, context);
        var ofUsers = new BoundedSweep(matrix.ByUser, items, problem.Ridges.User, users, context);
        TrainingHistory history = problem.Iterate(
            done =>
            {
                double barrier = firstBarrier * Math.Pow(LastBarrierShare, (double)done / problem.Settings.Iterations);
                ofItems.Refit(barrier);
                ofUsers.Refit(barrier);
                return problem.LinearObjective(users, items, context);
            },
            context);
        return new Solution(users, items, history);
    }

    /// <summary>The paper's start: uniform factors, both sides divided by the root of their largest product.</summary>
    private static (FactorTable Users, FactorTable Items) Start(FitProblem problem, SolverContext context)
    {
        var random = new Random(context.Seed);
        FactorTable users = FactorTables.Uniform(problem.Matrix.UserCount, problem.Rank, random);
        FactorTable items = FactorTables.Uniform(problem.Matrix.ItemCount, problem.Rank, random);
        double[] largest = new double[users.Count];
        context.ForEachBlock(users.Count, user =>
            largest[user] = Enumerable.Range(0, items.Count).Max(item => PortableDot.Of(users[user], items[item])));

        float scale = (float)Math.Sqrt((1 - (2 * BoundedRoom.Margin)) / largest.Max());
        TensorPrimitives.Multiply(users.Factors, scale, users.Factors);
        TensorPrimitives.Multiply(items.Factors, scale, items.Factors);
        return (users, items);
    }
}
