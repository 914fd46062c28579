using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics.Simd;
using UnitMf.ML.Solvers;
using UnitMf.ML.Solvers.Paper;
using UnitMf.ML.Solvers.Variational;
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
        ((Options)Settings).Solver == UnitMfSolver.Paper
            ? new EmfPaperSolver().Solve(data, Settings, context)
            : context.Width.Run(new EmfSolver(data.Matrix, ((Options)Settings).Variational, context));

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
