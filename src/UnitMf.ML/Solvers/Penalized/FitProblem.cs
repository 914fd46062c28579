using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>
/// One objective in the paper's form, with nothing left to choose:
/// Σ c (x − x̂)² / 2|Ω| + λ_u/2 ‖users‖² + λ_i/2 ‖items‖², where the cells' weights c have a mean of 1.
/// </summary>
internal sealed record FitProblem(SparseMatrix Matrix, int Rank, Ridges Ridges, PenalizedSettings Settings)
{
    /// <summary>The objective, from the weighted sum of squared errors and each side's sum of squares.</summary>
    public double Objective(double squaredError, double userSquares, double itemSquares) =>
        (squaredError + (Ridges.User * userSquares) + (Ridges.Item * itemSquares)) / (2.0 * Matrix.CellCount);

    /// <summary>
    /// The objective of a model that predicts offset + biases + w·z, and penalises both tables whole.
    /// </summary>
    public double LinearObjective(FactorTable users, FactorTable items, SolverContext context, double offset = 0)
    {
        double error = MemberBlocks.SquaredError(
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

/// <summary>
/// The penalties against the <em>sum</em> of the cells' losses: the paper's λ_u and λ_i times the number of cells. In
/// these units one user's or item's problem does not depend on the size of the matrix.
/// </summary>
internal readonly record struct Ridges(double User, double Item);

/// <summary>What a caller may fix about a penalised fit. Whatever is null is chosen from the training cells.</summary>
internal sealed record PenalizedSettings
{
    /// <summary>The paper's limit on epochs.</summary>
    public const int DefaultIterations = 100;

    /// <summary>The paper's tolerance.</summary>
    public const double DefaultTolerance = 1e-6;

    public int? Rank { get; init; }

    public int Iterations { get; init; } = DefaultIterations;

    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>λ_u, which weighs against the mean loss of a cell.</summary>
    public double? UserPenalty { get; init; }

    /// <summary>λ_i, likewise.</summary>
    public double? ItemPenalty { get; init; }

    public double? LearningRate { get; init; }

    public int? BatchSize { get; init; }
}
