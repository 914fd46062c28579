using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>
/// Trains Expertise Matrix Factorization. Create one with <c>mlContext.Regression.Trainers.Emf()</c>.
/// </summary>
/// <inheritdoc cref="UnitMfTrainer{TModel}" path="/remarks"/>
public sealed class EmfTrainer : UnitMfTrainer<EmfModelParameters>
{
    internal EmfTrainer(RegressionCatalog.RegressionTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override VariationalFit Variational =>
        new(EmfModelParameters.Name, EmfSolver.Solve, (Options)Settings);

    /// <summary>Trains a model, starting from an earlier one: a warm start, which takes fewer sweeps.</summary>
    /// <param name="input">All known cells, old and new. It may have new ids; ids that it lacks are forgotten.</param>
    /// <param name="earlier">A fitted or loaded EMF model from the default solver. It is not changed.</param>
    /// <exception cref="ArgumentException">The data is not valid, or the model has another method or rank.</exception>
    /// <exception cref="NotSupportedException">This trainer or the earlier one uses the paper's solver.</exception>
    public UnitMfTransformer<EmfModelParameters> Fit(IDataView input, UnitMfModelParameters earlier) =>
        Train(ReaderOf(input), Variational.From(earlier));

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new EmfPaperSolver().Solve(data, Settings, context);

    private protected override EmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="EmfTrainer"/>; all are optional.</summary>
    public sealed class Options : FactorizationOptions, IVariationalOptions
    {
        /// <summary>How the model is fitted.</summary>
        public UnitMfSolver Solver { get; set; }

        /// <inheritdoc cref="SmfTrainer.Options.TimeColumnName"/>
        public string? TimeColumnName { get; set; }

        /// <inheritdoc cref="SmfTrainer.Options.UserAttributes"/>
        public IDataView? UserAttributes { get; set; }

        /// <inheritdoc cref="SmfTrainer.Options.ItemAttributes"/>
        public IDataView? ItemAttributes { get; set; }

        /// <inheritdoc cref="SmfTrainer.Options.UsePatterns"/>
        public bool UsePatterns { get; set; } = true;

        /// <inheritdoc cref="SmfTrainer.Options.UseOwnRecord"/>
        public bool UseOwnRecord { get; set; } = true;

        /// <inheritdoc cref="SmfTrainer.Options.IntervalLevel"/>
        public double? IntervalLevel { get; set; }

        /// <inheritdoc cref="SmfTrainer.Options.NumberOfPartitions"/>
        public int? NumberOfPartitions { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            ValidateSolver(this);
        }
    }
}
