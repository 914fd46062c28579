using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Fits bounded matrix factorization. Create one with <c>mlContext.Regression.Trainers.Bmf()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class BmfTrainer : UnitMfTrainer<BmfModelParameters>
{
    internal BmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new BmfSolver().Solve(data, Settings, context);

    private protected override BmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="BmfTrainer"/>; all are optional.</summary>
    public sealed class Options : FactorizationOptions;
}
