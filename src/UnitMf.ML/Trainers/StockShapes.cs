using Microsoft.ML;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Trainers;

/// <summary>Values that ML.NET gives no public constructor for, borrowed from its own estimators.</summary>
internal static class StockShapes
{
    private static readonly SchemaShape.Column s_score = new MLContext().Transforms
        .CustomMapping<BlankMapping.Input, ScoreMapping.Output>(static (_, _) => { }, contractName: null)
        .GetOutputSchema(new SchemaShape([]))[0];

    /// <summary>Wants neither normalisation nor caching.</summary>
    public static TrainerInfo SinglePassInfo { get; } = new MLContext().BinaryClassification.Trainers.Prior().Info;

    public static SchemaShape WithScore(SchemaShape input) =>
        new([.. input.Where(column => column.Name != s_score.Name), s_score]);
}
