using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace UnitMf.ML.Persistence;

/// <summary>Takes the place of <see cref="ScoreMapping"/> in a chain whose rows have dates.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class DatedScoreMapping : CustomMappingFactory<DatedScoreMapping.Input, ScoreMapping.Output>
{
    /// <summary>Saved zips find this class by this name. A change to its columns needs a new class and name.</summary>
    public const string Contract = "UnitMf.ML.DatedScore.V1";

    public override Action<Input, ScoreMapping.Output> GetMapping() =>
        static (row, output) => row.Score(output, row.TimeText.Span);

    internal sealed class Input : ScoreMapping.Input
    {
        /// <summary>Text is the one type to which ML.NET converts every kind of date.</summary>
        [ColumnName(Time)]
        public ReadOnlyMemory<char> TimeText { get; set; }
    }
}

/// <summary>Takes the place of <see cref="IntervalMapping"/> in a chain whose rows have dates.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class DatedIntervalMapping : CustomMappingFactory<DatedIntervalMapping.Input, IntervalMapping.Output>
{
    /// <summary>Saved zips find this class by this name. A change to its columns needs a new class and name.</summary>
    public const string Contract = "UnitMf.ML.DatedInterval.V1";

    public override Action<Input, IntervalMapping.Output> GetMapping() =>
        static (row, output) => row.Bound(output, row.TimeText.Span);

    internal sealed class Input : IntervalMapping.Input
    {
        [ColumnName(Time)]
        public ReadOnlyMemory<char> TimeText { get; set; }
    }
}
