using UnitMf.ML.Data;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Trainers;

/// <summary>Hands a trainer's options to a penalised solver, which knows no public type.</summary>
internal static class PenalizedFit
{
    public static Solution Solve(
        this PenalizedSolver solver, TrainingSet data, UnitMfOptions options, SolverContext context)
    {
        var factors = options as FactorizationOptions;
        var descent = options as StochasticGradientOptions;
        var settings = new PenalizedSettings
        {
            Rank = factors?.Rank,
            Iterations = factors?.MaximumNumberOfIterations ?? PenalizedSettings.DefaultIterations,
            Tolerance = factors?.ConvergenceTolerance ?? PenalizedSettings.DefaultTolerance,
            UserPenalty = factors?.UserRegularization,
            ItemPenalty = factors?.ItemRegularization,
            LearningRate = descent?.LearningRate,
            BatchSize = descent?.BatchSize,
        };
        return solver.Solve(data.Matrix, settings, context);
    }
}
