using Microsoft.ML;
using Microsoft.ML.Trainers;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>The estimator that all methods share: it reads cells, runs a solver and wraps the result.</summary>
/// <remarks>
/// <para>
/// Input: a label in [0,1] (<see cref="float"/>, <see cref="double"/> or <see cref="bool"/>), and a user and an item
/// (text, integers or keys); optionally trials, example weights and, for SMF and EMF, dates. Output: the
/// <see cref="float"/> column <c>Score</c>, and with an <c>IntervalLevel</c> also <c>ScoreLower</c> and
/// <c>ScoreUpper</c>.
/// </para>
/// <para>
/// A repeated pair is a repeated observation. Rows with a NaN label, a missing id or date, or a weight of 0 are
/// skipped, and counted in <see cref="MLContext.Log"/>.
/// </para>
/// </remarks>
/// <typeparam name="TModel">The method's fitted parameters.</typeparam>
public abstract class UnitMfTrainer<TModel> : ITrainerEstimator<UnitMfTransformer<TModel>, TModel>, IUnitMfTrainer
    where TModel : UnitMfModelParameters
{
    private readonly TrainerHost _host;
    private readonly int _seed;

    private protected UnitMfTrainer(RegressionCatalog.RegressionTrainers catalog, UnitMfOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _host = new TrainerHost(catalog);
        Settings = options.Snapshot();
        _seed = Settings.Seed ?? _host.Seed ?? Random.Shared.Next();
    }

    /// <summary>Says that the trainer needs neither normalisation nor caching, since it reads the data once.</summary>
    public TrainerInfo Info => StockShapes.SinglePassInfo;

    /// <summary>The trainer's own copy of the options that it was given.</summary>
    internal UnitMfOptions Settings { get; }

    /// <summary>The fit by the variational solver, if the options ask for that.</summary>
    internal VariationalFit? DefaultFit => Variational is { Options.Solver: UnitMfSolver.Variational } fit ? fit : null;

    private protected virtual VariationalFit? Variational => null;

    private double? IntervalLevel => (Settings as IVariationalOptions)?.IntervalLevel;

    /// <summary>Checks the input columns, and adds the <c>Score</c> column and any bounds.</summary>
    /// <param name="inputSchema">The shape of the training data.</param>
    /// <exception cref="ArgumentOutOfRangeException">A column is missing or has the wrong type.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        Settings.Columns.Check(inputSchema);
        return StockShapes.WithScore(inputSchema, andBounds: IntervalLevel is not null);
    }

    /// <summary>Trains a model.</summary>
    /// <param name="input">The known cells, one a row.</param>
    /// <exception cref="ArgumentException">A column or value is not valid, or there is no cell to train on.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public UnitMfTransformer<TModel> Fit(IDataView input) => Train(ReaderOf(input), DefaultFit);

    ITransformer IUnitMfTrainer.Fit(CellReader read, UnitMfModelParameters? earlier) =>
        Train(read, earlier is null ? DefaultFit : Variational!.From(earlier));

    /// <summary>Starts a fit with this trainer's options, seed and log.</summary>
    internal TrainingRun<TModel> StartRun() => new(Settings, _seed, _host.OpenLog(GetType().Name), CreateModel);

    private protected static CellReader ReaderOf(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return (names, workers) => TrainingSetReader.Read(input, names, workers);
    }

    /// <summary>The one way through training: read, solve, assemble.</summary>
    /// <param name="read">Gives the cells.</param>
    /// <param name="variational">The fit by the variational solver; null for the method's own solver.</param>
    private protected UnitMfTransformer<TModel> Train(CellReader read, VariationalFit? variational)
    {
        using TrainingRun<TModel> run = StartRun();
        return run.Assemble(variational is null
            ? run.Solve(run.Read(read), Solve)
            : run.Solve(run.Read(read, variational.Options.NumberOfPartitions ?? 1), variational));
    }

    /// <summary>Runs any solver but the variational one.</summary>
    private protected abstract Solution Solve(TrainingSet data, SolverContext context);

    private protected abstract TModel CreateModel(ModelState state);
}
