using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>
/// Fits probabilistic matrix factorization. Create one with <c>mlContext.Regression.Trainers.Pmf()</c>.
/// </summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class PmfTrainer : UnitMfTrainer<PmfModelParameters>
{
    internal PmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new SgdSolver<PmfLink>().Solve(data, Settings, context);

    private protected override PmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="PmfTrainer"/>; all are optional.</summary>
    public sealed class Options : StochasticGradientOptions;
}
