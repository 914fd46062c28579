using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Runtime;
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
/// (text, integers or keys); optionally trials and example weights. Output: the <see cref="float"/> column
/// <c>Score</c>, and with an <c>IntervalLevel</c> also <c>ScoreLower</c> and <c>ScoreUpper</c>.
/// </para>
/// <para>
/// A repeated pair is a repeated observation. Rows with a NaN label, a missing id or a weight of 0 are skipped, and
/// counted in <see cref="MLContext.Log"/>.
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
    public UnitMfTransformer<TModel> Fit(IDataView input) => Fit(ReaderOf(input), DefaultFit);

    ITransformer IUnitMfTrainer.Fit(CellReader read) => Fit(read, DefaultFit);

    /// <summary>Runs a fit with this trainer's seed, threads and log, and its caller's progress and token.</summary>
    internal UnitMfTransformer<TModel> Fit(Func<SolverContext, UnitMfTransformer<TModel>> run)
    {
        using IChannel? log = _host.OpenLog(GetType().Name);
        return run(new SolverContext(_seed, Settings.NumberOfThreads ?? Environment.ProcessorCount)
        {
            Cancellation = Settings.CancellationToken,
            OnWarning = message => log?.Warning(MessageSensitivity.None, message),
            OnInfo = message => log?.Info(MessageSensitivity.None, message),
            OnIteration = (iteration, loss) =>
            {
                log?.Trace(MessageSensitivity.None, Invariant($"Iteration {iteration}: loss {loss:G6}."));
                Settings.Progress?.Report(new UnitMfProgress(iteration, loss));
            },
        });
    }

    /// <summary>Takes data that has been read through a solver to a transformer.</summary>
    internal UnitMfTransformer<TModel> Fit<TData>(
        TData data, Func<TData, SolverContext, Solution> solve, SolverContext context)
        where TData : TrainingData
    {
        int rank = (Settings as FactorizationOptions)?.Rank ?? 0;
        FactorTable.CheckSize(Math.Max(data.Users.Count, data.Items.Count), rank);
        LogData(data, context);
        data.Columns.User.WarnOfRoundedIds(data.Users, context.OnWarning);
        data.Columns.Item.WarnOfRoundedIds(data.Items, context.OnWarning);
        Solution solution = solve(data, context);
        ModelSide users = ToSide(data.Users, solution.Users, solution.UserAttributes);
        ModelSide items = ToSide(data.Items, solution.Items, solution.ItemAttributes);
        TModel model = CreateModel(new ModelState(
            users,
            items,
            solution.Constants,
            (float)data.Mean,
            data.ToSeen(users.Count, items.Count, Settings.KeepSeenPairs),
            solution.History)
        {
            Beliefs = solution.Beliefs,
        });

        string outcome = model.Converged ? "converged" : "reached its limit";
        context.OnInfo?.Invoke(Invariant(
            $"{model.Method} {outcome} after {model.LossPerIteration.Count} iterations, at rank {model.Rank}."));
        var fitted = new UnitMfTransformer<TModel>(new BoundModel(
            model,
            Bind(data.UserBinding, data.Columns.User, users, context),
            Bind(data.ItemBinding, data.Columns.Item, items, context)));
        return IntervalLevel is { } level ? fitted.WithIntervals(level, Settings.TrialsColumnName) : fitted;
    }

    private protected UnitMfTransformer<TModel> Fit(IDataView input, VariationalFit fit) => Fit(ReaderOf(input), fit);

    /// <summary>Runs any solver but the variational one.</summary>
    private protected abstract Solution Solve(TrainingSet data, SolverContext context);

    private protected abstract TModel CreateModel(ModelState state);

    private static ModelSide ToSide(IdMap trained, FactorTable table, AttributeOutcome? attributes) =>
        new(trained.Append(attributes?.NewIds ?? []), table, trained.Count) { Attributes = attributes?.Model };

    /// <summary>Lets a key column find the ids that have no cell too, as far as it has keys for them.</summary>
    private static IdBinding Bind(IdBinding trained, IdColumn column, ModelSide side, SolverContext context)
    {
        if (trained.Keys is null || side.Count == side.TrainedCount)
        {
            return trained;
        }

        IdBinding binding = column.Bind(side.Ids);
        if (binding.Keyless(side).Length is > 0 and int keyless)
        {
            context.OnWarning?.Invoke(
                $"{keyless} {column.Role}s with attributes and no cell have no key in '{column.Column.Name}', so the " +
                "pipeline scores them as unknown; GetUnitMfModel().Predict knows them. Train on the raw ids, or give " +
                "MapValueToKey all ids as its keyData.");
        }

        return binding;
    }

    private static void LogData(TrainingData data, SolverContext context)
    {
        (long cells, int users, int items) = (data.CellCount, data.Users.Count, data.Items.Count);
        context.OnInfo?.Invoke(Invariant($"Training on {cells} cells of {users} users and {items} items."));
        if (data.Skipped.Total > 0)
        {
            bool mayBeCapped = data.Skipped.MissingId > 0
                && (data.UserBinding.Keys ?? data.ItemBinding.Keys) is not null;
            string hint = mayBeCapped
                ? " MapValueToKey drops ids past its maximumNumberOfKeys; raw ids have no cap."
                : "";
            context.OnWarning?.Invoke($"Skipped {data.Skipped.Total} rows: {data.Skipped}.{hint}");
        }
    }

    private static string Invariant(FormattableString message) => message.ToString(CultureInfo.InvariantCulture);

    private static CellReader ReaderOf(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return (names, workers) => TrainingSetReader.Read(input, names, workers);
    }

    private UnitMfTransformer<TModel> Fit(CellReader read, VariationalFit? fit) => Fit(context => fit is null
        ? Fit(read(Settings.Columns, context), CheckAndSolve, context)
        : Fit(
            PartitionedSet.Of(read(Settings.Columns, context), fit.Options.NumberOfPartitions ?? 1, context),
            fit.Solve,
            context));

    private Solution CheckAndSolve(TrainingSet data, SolverContext context)
    {
        int rank = Settings is FactorizationOptions factors ? factors.Rank ?? PenalizedSolver.DefaultRank : 0;
        Settings.SizeLimit.Check(data, ([], []), rank, Settings.KeepSeenPairs, context.OnWarning);
        return Solve(data, context);
    }
}
