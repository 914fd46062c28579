using System.Globalization;
using Microsoft.ML.Runtime;
using UnitMf.ML.Cells;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Trainers;

/// <summary>One fit, in its three steps: read, solve and assemble. A cluster does its own reading.</summary>
/// <param name="options">The trainer's options.</param>
/// <param name="seed">Its seed.</param>
/// <param name="log">A channel to the log, which the run closes.</param>
/// <param name="createModel">Wraps a state in the method's class.</param>
internal sealed class TrainingRun<TModel>(
    UnitMfOptions options, int seed, IChannel? log, Func<ModelState, TModel> createModel) : IDisposable
    where TModel : UnitMfModelParameters
{
    /// <summary>The seed, threads and log, and the caller's progress and token.</summary>
    public SolverContext Context { get; set; } = new(seed, options.NumberOfThreads ?? Environment.ProcessorCount)
    {
        Cancellation = options.CancellationToken,
        OnWarning = message => log?.Warning(MessageSensitivity.None, message),
        OnInfo = message => log?.Info(MessageSensitivity.None, message),
        OnIteration = (iteration, loss) =>
        {
            log?.Trace(MessageSensitivity.None, Invariant($"Iteration {iteration}: loss {loss:G6}."));
            options.Progress?.Report(new UnitMfProgress(iteration, loss));
        },
    };

    public TrainingSet Read(CellReader read) => read(options.Columns, Context);

    /// <summary>Reads the cells, and splits their users as the variational solver takes them.</summary>
    public PartitionedSet Read(CellReader read, int partitionCount) =>
        PartitionedSet.Of(Read(read), partitionCount, Context);

    /// <summary>Runs a baseline's solver, or the paper's.</summary>
    public SolvedData Solve(TrainingSet data, Func<TrainingSet, SolverContext, Solution> solver)
    {
        Inspect(data);
        int rank = options is FactorizationOptions factors ? factors.Rank ?? PenalizedSolver.DefaultRank : 0;
        options.SizeLimit.Check(data, ([], []), rank, options.KeepSeenPairs, Context.OnWarning);
        return new(data, solver(data, Context));
    }

    /// <summary>Runs the variational solver.</summary>
    public SolvedData Solve(PartitionedSet data, VariationalFit fit)
    {
        Inspect(data);
        return new(data, fit.Solve(data, Context)) { Fit = fit };
    }

    /// <summary>Gives the solution its ids and pairs, and binds the model to the data's columns.</summary>
    public UnitMfTransformer<TModel> Assemble(SolvedData solved)
    {
        TrainingData data = solved.Data;
        TModel model = ToModel(solved);
        if (data.Log is { } cells)
        {
            model = AddDates(model, solved, cells);
        }

        string outcome = model.Converged ? "converged" : "reached its limit";
        Context.OnInfo?.Invoke(Invariant(
            $"{model.Method} {outcome} after {model.LossPerIteration.Count} iterations, at rank {model.Rank}."));
        foreach ((CautionKind kind, string message) in model.Cautions)
        {
            // Nearly all real data has some ids with few cells, and nothing is wrong with that.
            (kind == CautionKind.FewCells ? Context.OnInfo : Context.OnWarning)?.Invoke(message);
        }

        var fitted = new UnitMfTransformer<TModel>(new BoundModel(
            model,
            Bind(data.UserBinding, data.Columns.User, model.State.Users),
            Bind(data.ItemBinding, data.Columns.Item, model.State.Items))
        { TimeColumnName = options.Columns.Time });
        return options is IVariationalOptions { IntervalLevel: double level }
            ? fitted.WithIntervals(level, options.TrialsColumnName)
            : fitted;
    }

    public void Dispose() => log?.Dispose();

    private static string Invariant(FormattableString message) => message.ToString(CultureInfo.InvariantCulture);

    private static ModelSide ToSide(IdMap trained, FactorTable table, AttributeOutcome? attributes)
    {
        IdMap ids = attributes is { NewIds: [_, ..] more }
            ? IdMap.From(trained.Concat(more)).AsDates(trained.HoldsDates)
            : trained;
        return new(ids, new(table), trained.Count) { Attributes = attributes?.Model };
    }

    private TModel ToModel(SolvedData solved)
    {
        (TrainingData data, Solution solution) = solved;
        ModelSide users = ToSide(data.Users, solution.Users, solution.UserAttributes);
        ModelSide items = ToSide(data.Items, solution.Items, solution.ItemAttributes);
        PairList? pairs = solution.Records?.Pairs ?? (options.KeepSeenPairs ? data.ListCells(items.Count) : null);
        var tried = new TriedPairs(new(data.CellsPerUser), new(data.CellsPerItem), pairs);
        (string label, string user, string item, string? trials, _) = options.Columns;
        var state = new ModelState(users, items, solution.Constants, (float)data.Mean, tried, solution.History)
        {
            Beliefs = solution.Beliefs,
            Intake = new(data.CellCount, data.TrialCount) { WarmGrowth = solution.WarmGrowth },
            Columns = new(label, user, item, trials),
        };
        if (state.Beliefs is { } beliefs)
        {
            TModel pure = createModel(state with { Tried = tried with { Listed = null } });
            OwnPartPrior? ownParts = solution.Records is { } tally ? OwnPartFit.Learn(pure, tally, Context) : null;
            beliefs = beliefs with { OwnParts = ownParts, Ignorance = pure.Uncertainty.MeasureIgnorance() };
            state = state with { Beliefs = beliefs };
        }

        return createModel(state);
    }

    private TModel AddDates(TModel model, SolvedData solved, DatedCell[] cells)
    {
        // The caller hears of one fit, and not of the one from which the drift is learned.
        SolverContext quiet = Context with { OnInfo = null, OnWarning = null, OnIteration = null };
        TrainingData data = solved.Data;
        model = createModel(new DriftFit(model, FitEarlier, quiet).Apply(cells, data.Columns.Time!.Column.Name));
        Context.OnInfo?.Invoke(model.Drift is null
            ? "The dates show no drift, so every date gets the scores of a model without dates."
            : $"Rates drift. The scores are forecasts for {DateIds.Name(model.ForecastDate!.Value)}.");
        return model;

        TModel FitEarlier(SparseMatrix matrix, IdMap users, IdMap items)
        {
            var set = new TrainingSet(matrix, data.Columns, users, items, data.UserBinding, data.ItemBinding, default);
            var earlier = PartitionedSet.Of(set, partitionCount: 1, quiet);
            return ToModel(new(earlier, solved.Fit!.FromCellsAlone().Solve(earlier, quiet)));
        }
    }

    /// <summary>Checks the data's size, and logs it with whatever the caller may not have meant.</summary>
    private void Inspect(TrainingData data)
    {
        (long cells, int users, int items) = (data.CellCount, data.Users.Count, data.Items.Count);
        FactorTable.CheckSize(Math.Max(users, items), (options as FactorizationOptions)?.Rank ?? 0);
        Context.OnInfo?.Invoke(Invariant($"Training on {cells} cells of {users} users and {items} items."));
        if (data.Skipped.Total > 0)
        {
            bool mayBeCapped = data.Skipped.MissingId > 0
                && (data.UserBinding.Keys ?? data.ItemBinding.Keys) is not null;
            string hint = mayBeCapped
                ? " MapValueToKey drops ids past its maximumNumberOfKeys; raw ids have no cap."
                : "";
            Context.OnWarning?.Invoke($"Skipped {data.Skipped.Total} rows: {data.Skipped}.{hint}");
        }

        data.Columns.User.WarnOfRoundedIds(data.Users, Context.OnWarning);
        data.Columns.Item.WarnOfRoundedIds(data.Items, Context.OnWarning);
    }

    /// <summary>Lets a key column find the ids that have no cell too, as far as it has keys for them.</summary>
    private IdBinding Bind(IdBinding trained, IdColumn column, ModelSide side)
    {
        if (trained.Keys is null || side.Count == side.TrainedCount)
        {
            return trained;
        }

        IdBinding binding = column.Bind(side.Ids);
        if (binding.Keyless(side).Length is > 0 and int keyless)
        {
            Context.OnWarning?.Invoke(
                $"{keyless} {column.Role}s with attributes and no cell have no key in '{column.Column.Name}', so the " +
                "pipeline scores them as unknown; GetUnitMfModel().Predict knows them. Train on the raw ids, or give " +
                "MapValueToKey all ids as its keyData.");
        }

        return binding;
    }
}

/// <summary>Training data, and what a solver made of it.</summary>
internal sealed record SolvedData(TrainingData Data, Solution Solution)
{
    /// <summary>The fit that gave the solution; null unless it was the variational solver's.</summary>
    public VariationalFit? Fit { get; init; }
}
