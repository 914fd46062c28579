using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Fits user and item biases. Create one with <c>mlContext.Regression.Trainers.Biases()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class BiasesTrainer : UnitMfTrainer<BiasesModelParameters>
{
    internal BiasesTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new BiasesSolver().Solve(data, Settings, context);

    private protected override BiasesModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="BiasesTrainer"/>; all are optional.</summary>
    public sealed class Options : UnitMfOptions;
}
