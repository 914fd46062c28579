using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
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

    private protected override VariationalFit Variational =>
        new(SmfModelParameters.Name, SmfSolver.Solve, (Options)Settings);

    /// <summary>Trains a model, starting from an earlier one: a warm start, which takes fewer sweeps.</summary>
    /// <param name="input">All known cells, old and new. It may have new ids; ids that it lacks are forgotten.</param>
    /// <param name="earlier">A fitted or loaded SMF model from the default solver. It is not changed.</param>
    /// <exception cref="ArgumentException">The data is not valid, or the model has another method or rank.</exception>
    /// <exception cref="NotSupportedException">This trainer or the earlier one uses the paper's solver.</exception>
    public UnitMfTransformer<SmfModelParameters> Fit(IDataView input, UnitMfModelParameters earlier) =>
        Train(ReaderOf(input), Variational.From(earlier));

    private protected override Solution Solve(TrainingSet data, SolverContext context) =>
        new SgdSolver<SmfLink>().Solve(data, Settings, context);

    private protected override SmfModelParameters CreateModel(ModelState state) => new(state);

    /// <summary>The options of <see cref="SmfTrainer"/>; all are optional.</summary>
    public sealed class Options : StochasticGradientOptions, IVariationalOptions
    {
        /// <summary>How the model is fitted.</summary>
        public UnitMfSolver Solver { get; set; }

        /// <summary>
        /// An optional column with the date of each row: <see cref="DateTime"/>, <see cref="DateTimeOffset"/>, or text
        /// such as 2026-03-31. The default solver then learns how rates drift, and a score is the forecast for the
        /// period after the last outcome's. A row to be scored that has a later date gets the forecast for then, so a
        /// loaded model needs the column too; an earlier date, or none, gets the first forecast.
        /// </summary>
        public string? TimeColumnName { get; set; }

        /// <summary>
        /// What is known of the users, one row each: the user column, and any columns of numbers, booleans, text, tags,
        /// dates or vectors. Blanks are unknown. A user with attributes and no cell is in the model too.
        /// </summary>
        public IDataView? UserAttributes { get; set; }

        /// <summary>What is known of the items, as <see cref="UserAttributes"/> has it of the users.</summary>
        public IDataView? ItemAttributes { get; set; }

        /// <summary>
        /// Whether the default solver learns from which cells each user and item has, beside their values. Without it,
        /// untried pairs score too high wherever people choose what they are good at.
        /// </summary>
        public bool UsePatterns { get; set; } = true;

        /// <summary>
        /// Whether a tried pair's score goes to its own rate as its trials grow, at a speed that the default solver
        /// learns. It needs trials or repeated pairs, and <c>KeepSeenPairs</c>. False gives the paper's pure score.
        /// </summary>
        public bool UseOwnRecord { get; set; } = true;

        /// <summary>
        /// Adds the columns <c>ScoreLower</c> and <c>ScoreUpper</c>, between which this share of observed values is to
        /// fall: above 0 and below 1. They follow each row's trials, so a loaded model needs any trials column too.
        /// </summary>
        public double? IntervalLevel { get; set; }

        /// <summary>
        /// Into how many groups the users are divided, so that a cluster's workers can share them out: by default 1 in
        /// one process, and 12 on a cluster. It changes the model only as another seed would. Set it only to get the
        /// same bits from one process as from a cluster, or to give more workers a share.
        /// </summary>
        public int? NumberOfPartitions { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            ValidateSolver(this);
            RequirePaper(Solver, LearningRate, nameof(LearningRate));
            RequirePaper(Solver, BatchSize, nameof(BatchSize));
        }
    }
}
