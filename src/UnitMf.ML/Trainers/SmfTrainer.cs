using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics.Simd;
using UnitMf.ML.Solvers;
using UnitMf.ML.Solvers.Paper;
using UnitMf.ML.Solvers.Sgd;
using UnitMf.ML.Solvers.Variational;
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

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        ((Options)Settings).Solver == UnitMfSolver.Paper
            ? new SgdSolver<SmfLink>().Solve(data, Settings, context)
            : context.Width.Run(new SmfSolver(data.Matrix, ((Options)Settings).Variational, context));

    private protected override SmfModelParameters CreateModel(ModelState state) => new(state);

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
