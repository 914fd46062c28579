using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>Fits one number to all cells: their weighted mean.</summary>
internal static class MeanSolver
{
    public static Solution Solve(SparseMatrix matrix, SolverContext context)
    {
        matrix = TrialWeights.Apply(matrix);
        double loss = matrix.Variance / 2;
        context.Report(1, loss);
        return new Solution(
            new FactorTable(matrix.UserCount, rank: 0),
            new FactorTable(matrix.ItemCount, rank: 0),
            new TrainingHistory([loss], Converged: true),
            matrix.Mean);
    }
}
