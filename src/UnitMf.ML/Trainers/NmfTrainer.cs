using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>
/// Fits non-negative matrix factorization. Create one with <c>mlContext.Regression.Trainers.Nmf()</c>.
/// </summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class NmfTrainer : UnitMfTrainer<NmfModelParameters>
{
    internal NmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new NmfSolver().Solve(data, Settings, context);

    private protected override NmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="NmfTrainer"/>; all are optional.</summary>
    public sealed class Options : FactorizationOptions;
}
