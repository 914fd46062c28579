using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits w·z with w, z ≥ 0 by alternating non-negative least squares, each by projected gradient.</summary>
internal sealed class NmfSolver : PenalizedSolver
{
    protected override Ridges TypicalRidges(SparseMatrix matrix) => NoiseRidges(matrix, strength: 0.2);

    protected override Solution Fit(FitProblem problem, SolverContext context)
    {
        SparseMatrix matrix = problem.Matrix;
        var random = new Random(context.Seed);
        FactorTable users = FactorTables.Uniform(matrix.UserCount, problem.Rank, random);
        FactorTable items = FactorTables.Uniform(matrix.ItemCount, problem.Rank, random);
        AlternatingLeastSquares<Orthant> ofUsers = new(matrix.ByUser, items.Count, problem.Ridges.User, users, context);
        AlternatingLeastSquares<Orthant> ofItems = new(matrix.ByItem, users.Count, problem.Ridges.Item, items, context);
        TrainingHistory history = problem.Iterate(
            _ =>
            {
                ofUsers.Refit(items);
                ofItems.Refit(users);
                return problem.LinearObjective(users, items, context);
            },
            context);
        return new Solution(users, items, history);
    }
}
