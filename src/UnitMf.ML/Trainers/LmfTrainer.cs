using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Fits logistic matrix factorization. Create one with <c>mlContext.Regression.Trainers.Lmf()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class LmfTrainer : UnitMfTrainer<LmfModelParameters>
{
    internal LmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new SgdSolver<LmfLink>().Solve(data, Settings, context);

    private protected override LmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="LmfTrainer"/>; all are optional.</summary>
    public sealed class Options : StochasticGradientOptions;
}
