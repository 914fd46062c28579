using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Solvers.Paper;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Trains Expertise Matrix Factorization. Create one with <c>mlContext.Regression.Trainers.Emf()</c>.</summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class EmfTrainer : UnitMfTrainer<EmfModelParameters>
{
    internal EmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new EmfPaperSolver().Solve(data, Settings, context);

    private protected override EmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="EmfTrainer"/>; all are optional.</summary>
    public sealed class Options : FactorizationOptions
    {
        /// <summary>How the model is fitted.</summary>
        public UnitMfSolver Solver { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            ValidateSolver(Solver);
        }
    }
}
