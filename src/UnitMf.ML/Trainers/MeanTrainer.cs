using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML;

/// <summary>Fits the mean of all cells. Create one with <c>mlContext.Regression.Trainers.Mean()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class MeanTrainer : UnitMfTrainer<MeanModelParameters>
{
    internal MeanTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        MeanSolver.Solve(data.Matrix, context);

    private protected override MeanModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="MeanTrainer"/>; all are optional.</summary>
    public sealed class Options : UnitMfOptions;
}
