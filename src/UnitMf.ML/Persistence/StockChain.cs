using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using UnitMf.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>
/// A model as a chain of ML.NET's own transformers, which is all that a third party can put in a zip. The model is the
/// name of a hashed key, which the chain turns back into text for a custom mapping to score with.
/// </summary>
/// <remarks>
/// <c>MapValue</c> would be the plainer carrier, but once loaded it holds a second, compressed copy of its values, and
/// it allocates for every row. <c>Hash</c> holds its keys' names once, and <c>MapKeyToValue</c> allocates nothing.
/// </remarks>
internal static class StockChain
{
    public static ITransformer Create(BoundModel model) => Create(ModelText.Encode(model), model);

    /// <summary>A chain that carries the given text, and reads the columns of the given model.</summary>
    public static ITransformer Create(string modelText, BoundModel columns)
    {
        var ml = new MLContext();
        TransformsCatalog transforms = ml.Transforms;
        IDataView blank = ml.Data.LoadFromEnumerable([new BlankMapping.Output()]);
        IDataView text =
            ml.Data.LoadFromEnumerable([new DatedIntervalMapping.Input { ModelText = modelText.AsMemory() }]);

        // Either view's one value becomes the key 1. The hash is fitted to the key that stands for the model, so
        // that is the name it gives to the key that stands for the blank.
        ValueToKeyMappingEstimator toKey = transforms.Conversion.MapValueToKey(ChainColumns.Model);
        IDataView key = toKey.Fit(text).Transform(text);

        // The other stages learn nothing, so each can be fitted to any data that has its input column.
        List<ITransformer> stages =
        [
            Map(new BlankMapping(), BlankMapping.Contract),
            ConvertId(columns.User, ChainColumns.User),
            ConvertId(columns.Item, ChainColumns.Item),
            toKey.Fit(blank),
            transforms.Conversion.Hash(ChainColumns.Model, numberOfBits: 1, maximumNumberOfInverts: 1).Fit(key),
            transforms.Conversion.MapKeyToValue(ChainColumns.Model).Fit(key),
            columns.TimeColumnName is null
                ? Map(new ScoreMapping(), ScoreMapping.Contract)
                : Map(new DatedScoreMapping(), DatedScoreMapping.Contract),
        ];
        List<string> working = [.. ChainColumns.All];
        if (columns.TimeColumnName is { } time)
        {
            stages.Insert(1, Convert(ChainColumns.Time, time, DataKind.String));
            working.Add(ChainColumns.Time);
        }

        if (columns.Intervals is { } intervals)
        {
            // Without a column of trials, the blank's 0 stands for typical ones.
            stages.Insert(
                1, Convert(ChainColumns.Trials, intervals.TrialsColumnName ?? ChainColumns.Model, DataKind.Double));
            stages.Add(columns.TimeColumnName is null
                ? Map(new IntervalMapping(), IntervalMapping.Contract)
                : Map(new DatedIntervalMapping(), DatedIntervalMapping.Contract));
            working.Add(ChainColumns.Trials);
        }

        return new TransformerChain<ITransformer>([.. stages, transforms.DropColumns([.. working]).Fit(text)]);

        ITransformer Map<TInput, TOutput>(CustomMappingFactory<TInput, TOutput> mapping, string contract)
            where TInput : class, new()
            where TOutput : class, new() => transforms.CustomMapping(mapping.GetMapping(), contract).Fit(text);

        ITransformer ConvertId(IdBinding binding, string side) => binding.Kind switch
        {
            IdKind.Text => Convert(side + ChainColumns.Text, binding.ColumnName, DataKind.String),
            IdKind.Signed => Convert(side + ChainColumns.Signed, binding.ColumnName, DataKind.Int64),
            _ => Convert(side + ChainColumns.Unsigned, binding.ColumnName, DataKind.UInt64),
        };

        ITransformer Convert(string output, string input, DataKind kind) => transforms.Conversion
            .ConvertType(output, input, kind)
            .Fit(transforms.CopyColumns(input, ChainColumns.Model).Fit(text).Transform(text));
    }

    /// <summary>A pipeline's steps in order. Appending to a loaded chain extends it, so nesting says nothing.</summary>
    public static ITransformer[] Flatten(ITransformer pipeline) =>
        pipeline is IEnumerable<ITransformer> chain ? [.. chain.SelectMany(Flatten)] : [pipeline];

    /// <summary>Where the last chain that was made here lies among a pipeline's steps, if any does.</summary>
    public static Range? FindLast(ITransformer[] steps)
    {
        int first = Array.FindLastIndex(
            steps, step => step is CustomMappingTransformer<BlankMapping.Input, BlankMapping.Output>);
        int last = first < 0 ? -1 : Array.FindIndex(steps, first, step => step is ColumnSelectingTransformer);
        return last < 0 ? null : first..(last + 1);
    }

    /// <summary>The model in the stages that <see cref="FindLast"/> found.</summary>
    public static BoundModel Read(ITransformer[] stages)
    {
        HashingTransformer hash = stages.OfType<HashingTransformer>().First();
        var input = new DataViewSchema.Builder();
        input.AddColumn(ChainColumns.Model, new KeyDataViewType(typeof(uint), count: 1));
        VBuffer<ReadOnlyMemory<char>> names = default;
        hash.GetOutputSchema(input.ToSchema())[ChainColumns.Model].GetKeyValues(ref names);
        return ModelText.Decode(names.DenseValues().FirstOrDefault(name => !name.IsEmpty));
    }
}
