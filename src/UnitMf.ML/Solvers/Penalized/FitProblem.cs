using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers.Penalized;

/// <summary>
/// One objective in the paper's form, with nothing left to choose:
/// Σ c (x − x̂)² / 2|Ω| + λ_u/2 ‖users‖² + λ_i/2 ‖items‖², where the cells' weights c have a mean of 1.
/// </summary>
internal sealed record FitProblem(SparseMatrix Matrix, int Rank, Ridges Ridges, FitSettings Settings)
{
    /// <summary>The objective, from the weighted sum of squared errors and each side's sum of squares.</summary>
    public double Objective(double squaredError, double userSquares, double itemSquares) =>
        (squaredError + (Ridges.User * userSquares) + (Ridges.Item * itemSquares)) / (2.0 * Matrix.CellCount);

    /// <summary>
    /// The objective of a model that predicts offset + biases + w·z, and penalises both tables whole.
    /// </summary>
    public double LinearObjective(FactorTable users, FactorTable items, SolverContext context, double offset = 0)
    {
        double error = RowBlocks.SquaredError(
            Matrix.ByUser, (user, item) => offset + FactorTables.Affinity(users, user, items, item), context);
        return Objective(error, FactorTables.SumOfSquares(users), FactorTables.SumOfSquares(items));
    }

    /// <summary>Runs epochs until the paper's stopping rule is met, or the limit is reached.</summary>
    /// <param name="epoch">Takes the number of epochs so far, runs one more, and returns the objective.</param>
    /// <param name="context">Is told each loss.</param>
    public TrainingHistory Iterate(Func<int, double> epoch, SolverContext context)
    {
        List<double> losses = [];
        bool converged = false;
        while (!converged && losses.Count < Settings.Iterations)
        {
            double loss = epoch(losses.Count);

            // The paper's rule has no absolute value, so as printed it would stop at the first fall.
            converged = losses is [.., double last]
                && Settings.Tolerance > 0
                && Math.Abs(loss - last) <= Settings.Tolerance * loss;
            losses.Add(loss);
            context.Report(losses.Count, loss);
        }

        return new TrainingHistory([.. losses], converged);
    }
}
