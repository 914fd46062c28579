using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Evaluation;

namespace UnitMf.ML;

/// <summary>A way of dividing cells, several times over, into a training set and a test set.</summary>
/// <remarks>
/// Every user and item keeps a training cell, so a cell that is the only one of its user or item is never tested. Rows
/// that repeat a (user, item) pair stay together, so that no test cell is also a training cell.
/// </remarks>
public sealed class SplitProtocol
{
    private readonly double? _testFraction;

    private SplitProtocol(int splitCount, double? testFraction)
    {
        SplitCount = splitCount;
        _testFraction = testFraction;
    }

    /// <summary>The number of folds or rounds.</summary>
    public int SplitCount { get; }

    /// <summary>Deals the cells into folds, and tests on each fold in turn.</summary>
    /// <param name="numberOfFolds">At least 2. The paper uses 3 on its larger data sets.</param>
    public static SplitProtocol KFold(int numberOfFolds = 3)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfFolds, 2);
        return new SplitProtocol(numberOfFolds, null);
    }

    /// <summary>Tests on a fresh random sample of the cells in each round.</summary>
    /// <param name="numberOfRounds">At least 1. The paper uses 3 on its smallest data set.</param>
    /// <param name="testFraction">The share of the cells to test on, above 0 and below 1.</param>
    public static SplitProtocol MonteCarlo(int numberOfRounds = 3, double testFraction = 0.2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numberOfRounds, 1);
        return testFraction is > 0 and < 1
            ? new SplitProtocol(numberOfRounds, testFraction)
            : throw new ArgumentOutOfRangeException(
                nameof(testFraction), testFraction, "Give a share above 0 and below 1, such as 0.2.");
    }

    /// <summary>Names the protocol, as in "3-fold cross-validation".</summary>
    public override string ToString() => _testFraction is { } fraction
        ? string.Create(
            CultureInfo.InvariantCulture,
            $"Monte Carlo cross-validation ({SplitCount} × {fraction * 100:0.##}% held out)")
        : string.Create(CultureInfo.InvariantCulture, $"{SplitCount}-fold cross-validation");

    /// <summary>For each split, which of the pairs it tests on.</summary>
    internal Predicate<int>[] Split(PairIndex pairs, int seed) => _testFraction is { } fraction
        ? MonteCarloSplitter.Split(pairs, SplitCount, fraction, new Random(seed))
        : FoldSplitter.Split(pairs, SplitCount, new Random(seed));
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
