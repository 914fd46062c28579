using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Trains Survival Matrix Factorization. Create one with <c>mlContext.Regression.Trainers.Smf()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class SmfTrainer : UnitMfTrainer<SmfModelParameters>
{
    internal SmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private Options Chosen => (Options)Settings;

    /// <summary>Trains a model, starting from an earlier one: a warm start, which takes fewer sweeps.</summary>
    /// <param name="input">All known cells, old and new. It may have new ids; ids that it lacks are forgotten.</param>
    /// <param name="earlier">A fitted or loaded SMF model from the default solver. It is not changed.</param>
    /// <exception cref="ArgumentException">The data is not valid, or the model has another method or rank.</exception>
    /// <exception cref="NotSupportedException">This trainer or the earlier one uses the paper's solver.</exception>
    public UnitMfTransformer<SmfModelParameters> Fit(IDataView input, UnitMfModelParameters earlier)
    {
        var match = VariationalFit.PlanWarmStart(earlier, SmfModelParameters.Name, Chosen, Chosen.Solver);
        return Fit(input, (data, context) => SolveVariational(data, context, match(data, context)));
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        Chosen.Solver == UnitMfSolver.Paper
            ? new SgdSolver<SmfLink>().Solve(data, Settings, context)
            : SolveVariational(data, context, earlier: null);

    private protected override SmfModelParameters CreateModel(ModelState state) => new(state);

    private Solution SolveVariational(TrainingSet data, SolverContext context, WarmStart? earlier) =>
        context.Width.Run(new SmfSolver(data.Matrix, VariationalFit.SettingsOf(Chosen), context, earlier));

    /// <summary>The options of <see cref="SmfTrainer"/>; all are optional.</summary>
    public sealed class Options : StochasticGradientOptions
    {
        /// <summary>How the model is fitted.</summary>
        public UnitMfSolver Solver { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            ValidateSolver(Solver);
            RequirePaper(Solver, LearningRate, nameof(LearningRate));
            RequirePaper(Solver, BatchSize, nameof(BatchSize));
        }
    }
}
