using Microsoft.ML;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Trainers;

/// <summary>Values that ML.NET gives no public constructor for, borrowed from its own estimators.</summary>
internal static class StockShapes
{
    private static readonly SchemaShape s_score = ShapeOf<ScoreMapping.Output>();
    private static readonly SchemaShape s_bounds = ShapeOf<IntervalMapping.Output>();

    /// <summary>Wants neither normalisation nor caching.</summary>
    public static TrainerInfo SinglePassInfo { get; } = new MLContext().BinaryClassification.Trainers.Prior().Info;

    public static SchemaShape WithScore(SchemaShape input, bool andBounds)
    {
        SchemaShape.Column[] added = andBounds ? [.. s_score, .. s_bounds] : [.. s_score];
        return new([.. input.ExceptBy(added.Select(column => column.Name), column => column.Name), .. added]);
    }

    private static SchemaShape ShapeOf<TOutput>()
        where TOutput : class, new() => new MLContext().Transforms
            .CustomMapping<BlankMapping.Input, TOutput>(static (_, _) => { }, contractName: null)
            .GetOutputSchema(new SchemaShape([]));
}
