using Microsoft.ML;

namespace UnitMf.ML;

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
