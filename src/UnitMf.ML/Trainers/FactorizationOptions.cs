using UnitMf.ML.Models;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>The options of every method that fits factors. Any left null is chosen from the training data.</summary>
public abstract class FactorizationOptions : UnitMfOptions
{
    private const int MaxRank = 1024, MaxPartitions = 4096;

    private protected FactorizationOptions()
    {
    }

    /// <summary>The number of factors for each user and item (K in the paper), from 1 to 1024.</summary>
    public int? Rank { get; set; }

    /// <summary>The most passes over the data.</summary>
    public int? MaximumNumberOfIterations { get; set; }

    /// <summary>
    /// Training stops once an iteration changes the loss by less than this share of it. 0 never stops early.
    /// </summary>
    public double? ConvergenceTolerance { get; set; }

    /// <summary>
    /// The penalty on the users' parameters (λ_u). The variational solver learns its own, and takes none.
    /// </summary>
    public double? UserRegularization { get; set; }

    /// <summary>
    /// The penalty on the items' parameters (λ_i). The variational solver learns its own, and takes none.
    /// </summary>
    public double? ItemRegularization { get; set; }

    private protected override void Validate()
    {
        const string NotNegative = "finite and at least 0, or null";
        base.Validate();
        Require(Rank is null or (>= 1 and <= MaxRank), Rank, $"from 1 to {MaxRank}, or null to let the trainer choose");
        Require(MaximumNumberOfIterations is null or >= 1, MaximumNumberOfIterations, "at least 1, or null");
        Require(ConvergenceTolerance is null or (>= 0 and <= double.MaxValue), ConvergenceTolerance, NotNegative);
        Require(UserRegularization is null or (>= 0 and <= double.MaxValue), UserRegularization, NotNegative);
        Require(ItemRegularization is null or (>= 0 and <= double.MaxValue), ItemRegularization, NotNegative);
    }

    /// <summary>Checks the choice of solver, and refuses the options that it would ignore.</summary>
    private protected void ValidateSolver(IVariationalOptions options)
    {
        const string Partitions = nameof(options.NumberOfPartitions), DefaultOnly = "null unless Solver is the default";
        UnitMfSolver solver = options.Solver;
        if (solver == UnitMfSolver.Paper && (options.UserAttributes ?? options.ItemAttributes) is not null)
        {
            throw new ArgumentOutOfRangeException(
                options.UserAttributes is null ? nameof(options.ItemAttributes) : nameof(options.UserAttributes),
                "The paper's solver cannot use attributes. Leave them null, or use the default solver.");
        }

        string? time = options.TimeColumnName;
        Require(time?.Trim() is not "", time, "a column's name, or null", nameof(options.TimeColumnName));
        Require(
            time is null || solver != UnitMfSolver.Paper,
            time,
            "null, since the paper's solver cannot use dates; or else use the default solver",
            nameof(options.TimeColumnName));
        Require(Enum.IsDefined(solver), solver, $"{UnitMfSolver.Variational} or {UnitMfSolver.Paper}", "Solver");
        if (options.IntervalLevel is { } level)
        {
            _ = new IntervalLevel(level, nameof(IntervalLevel));
            Require(solver != UnitMfSolver.Paper, level, DefaultOnly, nameof(IntervalLevel));
        }

        int? partitions = options.NumberOfPartitions;
        Require(
            partitions is null or (>= 1 and <= MaxPartitions), partitions, $"1 to {MaxPartitions} or null", Partitions);
        Require(partitions is null || solver != UnitMfSolver.Paper, partitions, DefaultOnly, Partitions);
        RequirePaper(solver, UserRegularization, nameof(UserRegularization));
        RequirePaper(solver, ItemRegularization, nameof(ItemRegularization));
    }

    private protected static void RequirePaper(UnitMfSolver solver, object? value, string option) => Require(
        value is null || solver == UnitMfSolver.Paper, value, "null unless Solver is UnitMfSolver.Paper", option);
}

/// <summary>How SMF or EMF is fitted. Either way the fitted parameters are the paper's.</summary>
public enum UnitMfSolver
{
    /// <summary>Variational Bayes, which learns its own regularisation and rank. It needs no tuning.</summary>
    Variational,

    /// <summary>
    /// Minimises the paper's objective as written, with its start values, penalties and stopping rule.
    /// </summary>
    Paper,
}

/// <summary>The options of every method that can be fitted by mini-batch stochastic gradient descent.</summary>
public abstract class StochasticGradientOptions : FactorizationOptions
{
    private protected StochasticGradientOptions()
    {
    }

    /// <summary>
    /// The longest step that one cell makes a user or an item take, up to 2; 0.5 by default. The rate falls whenever
    /// an epoch raises the loss, and fades over the epochs. The variational solver takes none.
    /// </summary>
    public double? LearningRate { get; set; }

    /// <summary>
    /// The cells in a batch; by default 8 below 10,000 cells and 128 from there on. The variational solver takes none.
    /// </summary>
    public int? BatchSize { get; set; }

    private protected override void Validate()
    {
        base.Validate();

        // Longer steps throw the parameters into a link's flat tails, from where no gradient leads back.
        Require(LearningRate is null or (> 0 and <= 2), LearningRate, "above 0 and at most 2, or null");
        Require(BatchSize is null or >= 1, BatchSize, "at least 1, or null");
    }
}
