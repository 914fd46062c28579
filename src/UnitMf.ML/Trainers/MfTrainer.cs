using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Fits matrix factorization with biases. Create one with <c>mlContext.Regression.Trainers.Mf()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class MfTrainer : UnitMfTrainer<MfModelParameters>
{
    internal MfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new SgdSolver<MfLink>().Solve(data, Settings, context);

    private protected override MfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="MfTrainer"/>; all are optional.</summary>
    public sealed class Options : StochasticGradientOptions;
}
