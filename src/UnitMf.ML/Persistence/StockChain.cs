using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace UnitMf.ML.Persistence;

/// <summary>
/// A model as a chain of ML.NET's own transformers, which is all that a third party can put in a zip. The model is the
/// one value of a lookup, and a custom mapping scores with it.
/// </summary>
internal static class StockChain
{
    private static readonly Lazy<IDataView> s_lookupKey =
        new(() => new MLContext().Data.LoadFromEnumerable([new BlankMapping.Output()]));

    public static ITransformer Create(BoundModel model)
    {
        var ml = new MLContext();
        TransformsCatalog transforms = ml.Transforms;
        IDataView lookup = ml.Data.LoadFromEnumerable([new LookupRow { Model = ModelText.Encode(model).AsMemory() }]);
        IDataView working = ml.Data.LoadFromEnumerable<ScoreMapping.Input>([]);

        // No stage learns anything, so each can be fitted to any data that has its input column.
        return new TransformerChain<ITransformer>(
            transforms.CustomMapping(new BlankMapping().GetMapping(), BlankMapping.Contract).Fit(lookup),
            Convert(model.User, ChainColumns.User),
            Convert(model.Item, ChainColumns.Item),
            transforms.Conversion.MapValue(
                ChainColumns.Model,
                lookup,
                lookup.Schema[ChainColumns.LookupKey],
                lookup.Schema[ChainColumns.Model],
                ChainColumns.LookupKey).Fit(lookup),
            transforms.CustomMapping(new ScoreMapping().GetMapping(), ScoreMapping.Contract).Fit(working),
            transforms.DropColumns([.. ChainColumns.All]).Fit(working));

        ITransformer Convert(IdBinding binding, string side)
        {
            (string suffix, DataKind kind) = binding.Kind switch
            {
                IdKind.Text => (ChainColumns.Text, DataKind.String),
                IdKind.Signed => (ChainColumns.Signed, DataKind.Int64),
                _ => (ChainColumns.Unsigned, DataKind.UInt64),
            };
            IDataView source = transforms.CopyColumns(binding.ColumnName, ChainColumns.Model).Fit(lookup).Transform(lookup);
            return transforms.Conversion.ConvertType(side + suffix, binding.ColumnName, kind).Fit(source);
        }
    }

    /// <summary>The model in a loaded chain, or null if the chain is not one that <see cref="Create"/> made.</summary>
    public static BoundModel? TryRead(IEnumerable<ITransformer> chain)
    {
        if (chain.ToArray() is not
            [CustomMappingTransformer<BlankMapping.Input, BlankMapping.Output>, _, _, ValueMappingTransformer lookup, ..])
        {
            return null;
        }

        IRowToRowMapper mapper = ((ITransformer)lookup).GetRowToRowMapper(s_lookupKey.Value.Schema);
        DataViewSchema.Column column = mapper.OutputSchema[ChainColumns.Model];
        using DataViewRowCursor cursor = s_lookupKey.Value.GetRowCursor(mapper.InputSchema);
        using DataViewRow row = mapper.GetRow(cursor, [column]);
        ReadOnlyMemory<char> text = default;
        cursor.MoveNext();
        row.GetGetter<ReadOnlyMemory<char>>(column)(ref text);
        return ModelText.Decode(text);
    }

    private sealed class LookupRow
    {
        [ColumnName(ChainColumns.LookupKey)]
        public int Key { get; set; }

        [ColumnName(ChainColumns.Model)]
        public ReadOnlyMemory<char> Model { get; set; }
    }
}
