using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using UnitMf.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>
/// The stage of a <see cref="StockChain"/> that adds the bounds. It is a stage of its own so that a reader of scores
/// alone neither pays for them nor reads the trials.
/// </summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class IntervalMapping : CustomMappingFactory<IntervalMapping.Input, IntervalMapping.Output>
{
    /// <summary>Saved zips find this class by this name. A change to its columns needs a new class and name.</summary>
    public const string Contract = "UnitMf.ML.Interval.V1";

    public override Action<Input, Output> GetMapping() => static (row, output) => row.Bound(output, date: "");

    internal class Input : ScoreMapping.Input
    {
        [ColumnName(Trials)]
        public double TrialCount { get; set; }

        public void Bound(Output output, ReadOnlySpan<char> date)
        {
            BoundModel bound = Persistence.ModelText.Decode(ModelText);
            IntervalBinding intervals = bound.Intervals ?? throw ModelEnvelope.Damaged("Its intervals have no level.");
            (int user, int item) = Locate(bound);
            (_, output.ScoreLower, output.ScoreUpper) =
                intervals.Predict(bound.Model, user, item, TrialCount, TimeColumn.Parse(date, bound.TimeColumnName));
        }
    }

    internal sealed class Output
    {
        public float ScoreLower { get; set; }

        public float ScoreUpper { get; set; }
    }
}
