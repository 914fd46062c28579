using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Evaluation;

namespace UnitMf.ML;

/// <summary>A way of dividing cells, several times over, into a training set and a test set.</summary>
/// <remarks>
/// <see cref="KFold"/> and <see cref="MonteCarlo"/> leave every user and item a training cell, so a cell that is the
/// only one of its user or item is never tested. Except in a <see cref="Backtest"/>, rows that repeat a (user, item)
/// pair stay together, so that no test cell is also a training cell.
/// </remarks>
public sealed class SplitProtocol
{
    private const string NeedsOtherCells = "a cell can be held out only if its user and its item each have another";

    private readonly string _name;
    private readonly Func<PairIndex, Random, Predicate<int>[]>? _split;

    private SplitProtocol(
        int splitCount,
        FormattableString name,
        string requirement = "",
        Func<PairIndex, Random, Predicate<int>[]>? split = null) =>
        (SplitCount, _name, Requirement, _split) =
            (splitCount, name.ToString(CultureInfo.InvariantCulture), requirement, split);

    /// <summary>The number of folds, rounds or periods.</summary>
    public int SplitCount { get; }

    /// <summary>What the cells must be like for every split to have some to test on.</summary>
    internal string Requirement { get; }

    /// <summary>What divides the rows in a back-test, where pairs play no part; null for any other protocol.</summary>
    internal TimeSplitter? InTime { get; private init; }

    /// <summary>Deals the cells into folds, and tests on each fold in turn.</summary>
    /// <param name="numberOfFolds">At least 2. The paper uses 3 on its larger data sets.</param>
    public static SplitProtocol KFold(int numberOfFolds = 3)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfFolds, 2);
        return new SplitProtocol(
            numberOfFolds,
            $"{numberOfFolds}-fold cross-validation",
            NeedsOtherCells,
            (pairs, random) => FoldSplitter.Split(pairs, numberOfFolds, random));
    }

    /// <summary>Tests on a fresh random sample of the cells in each round.</summary>
    /// <param name="numberOfRounds">At least 1. The paper uses 3 on its smallest data set.</param>
    /// <param name="testFraction">The share of the cells to test on, above 0 and below 1.</param>
    public static SplitProtocol MonteCarlo(int numberOfRounds = 3, double testFraction = 0.2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfRounds, 1);
        return testFraction is > 0 and < 1
            ? new SplitProtocol(
                numberOfRounds,
                $"Monte Carlo cross-validation ({numberOfRounds} × {testFraction * 100:0.##}% held out)",
                NeedsOtherCells,
                (pairs, random) => MonteCarloSplitter.Split(pairs, numberOfRounds, testFraction, random))
            : throw new ArgumentOutOfRangeException(
                nameof(testFraction), testFraction, "Give a share above 0 and below 1, such as 0.2.");
    }

    /// <summary>Deals whole users into folds, so that each is tested as a newcomer who has no training cell.</summary>
    /// <param name="numberOfFolds">At least 2.</param>
    public static SplitProtocol NewUsers(int numberOfFolds = 5) => NewMembers(numberOfFolds, users: true);

    /// <summary>Deals whole items into folds, so that each is tested as a newcomer that has no training cell.</summary>
    /// <param name="numberOfFolds">At least 2.</param>
    public static SplitProtocol NewItems(int numberOfFolds = 5) => NewMembers(numberOfFolds, users: false);

    /// <summary>Tests on each of a log's last periods in turn, after training on all rows before that period.</summary>
    /// <param name="timeColumnName">The column of dates, which the ready-made SMF and EMF then train with.</param>
    /// <param name="numberOfPeriods">At least 1, and fewer than the log has. Those without a row do not count.</param>
    /// <param name="periodLength">
    /// By default the log's own, such as months for monthly totals; but weeks for a log of over 100 days.
    /// </param>
    public static SplitProtocol Backtest(
        string timeColumnName, int numberOfPeriods = 8, PeriodLength? periodLength = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(timeColumnName);
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfPeriods, 1);
        if (periodLength is { } length && !Enum.IsDefined(length))
        {
            throw new ArgumentOutOfRangeException(nameof(periodLength), length, "Pass one of its names, or null.");
        }

        string unit = (periodLength?.ToString().ToLowerInvariant() ?? "period") + (numberOfPeriods == 1 ? "" : "s");
        return new(numberOfPeriods, $"a back-test of the last {numberOfPeriods} {unit}")
        {
            InTime = new(timeColumnName, numberOfPeriods, periodLength),
        };
    }

    /// <summary>Names the protocol, as in "3-fold cross-validation".</summary>
    public override string ToString() => _name;

    /// <summary>For each split, which of the pairs it tests on. It is not for a back-test.</summary>
    internal Predicate<int>[] Split(PairIndex pairs, int seed) => _split!(pairs, new Random(seed));

    private static SplitProtocol NewMembers(int numberOfFolds, bool users)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfFolds, 2);
        string role = users ? "user" : "item";
        return new(
            numberOfFolds,
            $"{numberOfFolds}-fold cross-validation on new {role}s",
            $"each fold needs its own {role}",
            Split);

        Predicate<int>[] Split(PairIndex pairs, Random random)
        {
            (int[] ofUsers, int[] ofItems) = pairs.CountCells();
            int[] cells = users ? ofUsers : ofItems, foldOf = new int[cells.Length];
            int[] members = [.. Enumerable.Range(0, cells.Length).Where(member => cells[member] > 0)];
            random.Shuffle(members);
            foreach ((int place, int member) in members.Index())
            {
                foldOf[member] = place % numberOfFolds;
            }

            return
            [
                .. Enumerable.Range(0, numberOfFolds).Select(fold => new Predicate<int>(
                    pair => foldOf[users ? pairs[pair].User : pairs[pair].Item] == fold)),
            ];
        }
    }
}

/// <summary>One fold or round of a <see cref="SplitProtocol"/>. Both sets have all the columns of the data.</summary>
public sealed class CellSplit
{
    internal CellSplit(IDataView trainSet, IDataView testSet)
    {
        TrainSet = trainSet;
        TestSet = testSet;
    }

    /// <summary>The rows to train on.</summary>
    public IDataView TrainSet { get; }

    /// <summary>The rows held out.</summary>
    public IDataView TestSet { get; }
}
