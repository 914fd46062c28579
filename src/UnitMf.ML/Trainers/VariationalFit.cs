using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Persistence;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Trainers;

/// <summary>The options that SMF and EMF share. Their public classes have different bases.</summary>
internal interface IVariationalOptions
{
    UnitMfSolver Solver { get; }

    IDataView? UserAttributes { get; set; }

    IDataView? ItemAttributes { get; set; }

    string? TimeColumnName { get; set; }

    bool UsePatterns { get; set; }

    bool UseOwnRecord { get; set; }

    double? IntervalLevel { get; set; }

    int? NumberOfPartitions { get; set; }

    bool KeepSeenPairs { get; }

    int? Rank { get; }

    int? MaximumNumberOfIterations { get; }

    double? ConvergenceTolerance { get; }
}

/// <summary>Takes a trainer's options, its attributes and any earlier model through the variational solver.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Solver">Its solver.</param>
/// <param name="Options">The trainer's options.</param>
internal sealed record VariationalFit(
    string Method,
    Func<PartitionedMatrix, VariationalSettings, WarmStart?, SolverContext, Solution> Solver,
    IVariationalOptions Options)
{
    /// <summary>Gives the checkpoints of a fit with these settings and attributes, if any are to be kept.</summary>
    public Func<FitIdentity, ICheckpoints>? OpenCheckpoints { get; init; }

    public SizeLimit SizeLimit { get; init; } = ((UnitMfOptions)Options).SizeLimit;

    private ModelState? Earlier { get; init; }

    private (IDataView? Users, IDataView? Items) Attributes { get; init; } =
        (Options.UserAttributes, Options.ItemAttributes);

    /// <summary>The same fit from its cells alone, which may then have any ids.</summary>
    public VariationalFit FromCellsAlone() => this with { Earlier = null, Attributes = default };

    /// <summary>The same fit as a warm start, which is checked before any data is read.</summary>
    public VariationalFit From(UnitMfModelParameters earlier)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        if (Options.Solver != UnitMfSolver.Variational)
        {
            throw new NotSupportedException(
                "The paper's solver has its own start values. Use the default one for a warm start.");
        }

        if (earlier.Method != Method)
        {
            throw new ArgumentException(
                $"This trainer fits {Method}, and the earlier model is {earlier.Method}. Use that method's trainer.",
                nameof(earlier));
        }

        if (Options.Rank is { } rank && rank != earlier.Rank)
        {
            throw new ArgumentException(
                $"Rank is {rank}, and the earlier model has rank {earlier.Rank}. " +
                "Leave Rank null, or fit without that model.",
                nameof(earlier));
        }

        Beliefs.Of(earlier, "A warm start");
        return this with { Earlier = earlier.State };
    }

    public Solution Solve(PartitionedSet data, SolverContext context)
    {
        var users = SideAttributes.Read(Attributes.Users, data, data.Columns.User, data.Users, context);
        var items = SideAttributes.Read(Attributes.Items, data, data.Columns.Item, data.Items, context);
        (string[] Users, string[] Items) newIds = (users?.NewIds ?? [], items?.NewIds ?? []);
        int leastRank = Options.Rank ?? Earlier?.Beliefs!.Rank ?? RankConstants.RankStep;
        var settings = new VariationalSettings(
            Options.Rank, Options.MaximumNumberOfIterations, Options.ConvergenceTolerance)
        {
            MostFoundRank = SizeLimit.Check(data, newIds, leastRank, Options.KeepSeenPairs, context.OnWarning),
        };
        context = context with
        {
            Checkpoints = OpenCheckpoints?.Invoke(
                new FitIdentity(Method, context.Seed, settings, Options.UsePatterns, users?.Table, items?.Table)),
        };
        var matrix =
            new PartitionedMatrix(data.Partitions, users?.Trained, items?.Trained, Options.UsePatterns, context);
        WarmStart? warm = Earlier is null ? null : Match(Earlier, data, newIds.Users, newIds.Items, context);
        Solution solution = Solver(matrix, settings, warm, context);
        solution = solution with
        {
            Records = Tally(data, newIds, solution.Users.Rank, context),
            WarmGrowth = warm?.Growth ?? 1,
        };
        if ((users ?? items) is null)
        {
            return solution;
        }

        (Beliefs beliefs, IModelFamily family) = (solution.Beliefs!, solution.Family!);
        FittedSide ofUsers = new(family.Users, solution.Users, beliefs.Users, data.CellsPerUser);
        FittedSide ofItems = new(family.Items, solution.Items, beliefs.Items, data.CellsPerItem);
        (FittedSide allUsers, AttributeOutcome? fromUsers) = users?.Extend(ofUsers, ofItems, family) ?? (ofUsers, null);
        (FittedSide allItems, AttributeOutcome? fromItems) = items?.Extend(ofItems, ofUsers, family) ?? (ofItems, null);
        return solution with
        {
            Users = allUsers.Table,
            Items = allItems.Table,
            Beliefs = beliefs with { Users = allUsers.Population, Items = allItems.Population },
            UserAttributes = fromUsers,
            ItemAttributes = fromItems,
        };
    }

    private static WarmStart? Match(
        ModelState earlier, TrainingData data, string[] newUsers, string[] newItems, SolverContext context)
    {
        int[] users = Match(data.Users, newUsers, earlier.Users, "users", context);
        int[] items = Match(data.Items, newItems, earlier.Items, "items", context);

        // Cells that gain a trials column have not grown by that.
        Intake fitted = earlier.Intake;
        double ofTrials = fitted.FittedTrials > fitted.FittedCells ? data.TrialCount / fitted.FittedTrials : 1;
        double ofCells = (double)data.CellCount / fitted.FittedCells;
        double growth = fitted.WarmGrowth * Math.Max(1, Math.Max(ofTrials, ofCells));
        if (growth <= StoppingConstants.MostWarmGrowth && earlier.Beliefs!.Groups is null)
        {
            return new WarmStart(earlier, earlier.Beliefs, users, items) { Growth = growth };
        }

        context.OnWarning?.Invoke(earlier.Beliefs!.Groups is null
            ? $"The data has grown by {Math.Round(100 * (growth - 1))}% since the last fit that was no warm start, " +
                "so it may support factors that the earlier model lacks. Training starts afresh."
            : "The earlier model has separate groups, which the data may now link. Training starts afresh.");
        return null;
    }

    private static int[] Match(IdMap ids, string[] withoutCells, ModelSide earlier, string role, SolverContext context)
    {
        int[] rows = earlier.Ids.IndicesOf(ids);
        int absent = earlier.Count - rows.Count(row => row != IdMap.Unknown)
            - withoutCells.Count(id => earlier.Ids.IndexOf(id) != IdMap.Unknown);
        if (absent > 0)
        {
            context.OnWarning?.Invoke(
                $"{absent} of the earlier model's {role} have no cell in the data, " +
                "so the new model does not know them. A warm start takes all cells, old and new, and the attributes.");
        }

        return rows;
    }

    /// <summary>Adds the cells up by pair, if the model is to keep records.</summary>
    private RecordTally? Tally(
        PartitionedSet data, (string[] Users, string[] Items) newIds, int rank, SolverContext context)
    {
        int itemCount = data.Items.Count + newIds.Items.Length;
        return Options is { UseOwnRecord: true, KeepSeenPairs: true } && OwnPartFit.CanLearn(data.Partitions.Summary)
            && SizeLimit.AllowsRecords(data, newIds, rank, context.OnWarning)
            ? RecordTally.Join([.. data.Partitions.Ask(partition => partition.Tally(itemCount))])
            : null;
    }
}

/// <summary>All that decides a fit beside its cells, their partitions and the vector width.</summary>
internal sealed record FitIdentity(
    string Method,
    int Seed,
    VariationalSettings Settings,
    bool UsePatterns,
    AttributeTable? UserAttributes,
    AttributeTable? ItemAttributes);
