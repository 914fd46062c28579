using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>One step of a pipeline, wired to the columns that reach it, and where its own columns come from.</summary>
internal sealed partial class PipelineStep(ITransformer transformer, IRowToRowMapper mapper)
{
    /// <summary>Bounds the search for an input, which multiplies with each column that has to be guessed.</summary>
    private const int MostAttempts = 1000;

    /// <summary>The types that are tried for a column which no schema describes, in order.</summary>
    private static readonly DataViewType[] s_guesses =
    [
        TextDataViewType.Instance, NumberDataViewType.Single, NumberDataViewType.Double, NumberDataViewType.Int32,
        NumberDataViewType.Int64, NumberDataViewType.UInt32, NumberDataViewType.UInt64, BooleanDataViewType.Instance,
    ];

    public ITransformer Transformer => transformer;

    public string Name => transformer.GetType().Name.Split('`')[0];

    public DataViewSchema Input => mapper.InputSchema;

    public DataViewSchema Output => mapper.OutputSchema;

    /// <summary>Wires the steps to the saved columns, and to a stand-in for each other column that they read.</summary>
    /// <remarks>A step tells what it reads in one way only: by the error that it gives without it.</remarks>
    /// <exception cref="InvalidDataException">No input was found that the steps accept.</exception>
    public static PipelineStep[] Wire(ITransformer[] transformers, DataViewSchema? saved)
    {
        Stack<DataViewSchema> inputs = new([saved ?? new DataViewSchema.Builder().ToSchema()]);
        Exception? firstMisfit = null;
        for (int attempt = 0; attempt < MostAttempts && inputs.TryPop(out DataViewSchema? input); attempt++)
        {
            try
            {
                return [.. WireTo(transformers, input)];
            }
            catch (Exception refusal) when (refusal is not OutOfMemoryException)
            {
                if (MissingColumn().Match(refusal.Message).Groups["name"] is { Success: true, Value: var name }
                    && input.GetColumnOrNull(name) is null)
                {
                    Array.ForEach([.. s_guesses.Reverse()], type => inputs.Push(Extend(input, name, type)));
                }
                else
                {
                    firstMisfit ??= refusal;
                }
            }
        }

        throw new InvalidDataException(
            "The zip's pipeline cannot be followed, so it could answer differently from the UnitMf model in it. " +
            "Save it with the schema of its training data, or save the model alone.",
            firstMisfit);
    }

    /// <summary>The one input column that an output column of a one-to-one transform is made from.</summary>
    public DataViewSchema.Column SourceOf(DataViewSchema.Column output) => mapper.GetDependencies([output]).Single();

    /// <summary>The input column that an output column is, unchanged; null if the step works its values out.</summary>
    public DataViewSchema.Column? FindOriginal(DataViewSchema.Column output) => Generic.Call<DataViewSchema.Column?>(
        typeof(PipelineStep), nameof(FindOriginalAs), output.Type.RawType, mapper, output);

    /// <summary>ML.NET passes or copies a column by handing on its very getter, so the values are the same.</summary>
    private static DataViewSchema.Column? FindOriginalAs<T>(IRowToRowMapper mapper, DataViewSchema.Column output)
    {
        using DataViewRow row = mapper.GetRow(new MarkedRow(mapper.InputSchema), [output]);
        return row.GetGetter<T>(output).Target is Mark(var input) && input.Type.Equals(output.Type) ? input : null;
    }

    private static IEnumerable<PipelineStep> WireTo(ITransformer[] transformers, DataViewSchema schema)
    {
        foreach (ITransformer each in transformers)
        {
            var step = new PipelineStep(each, each.GetRowToRowMapper(schema));
            schema = step.Output;
            yield return step;
        }
    }

    private static DataViewSchema Extend(DataViewSchema schema, string name, DataViewType type)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumns(schema);
        builder.AddColumn(name, type);
        return builder.ToSchema();
    }

    [GeneratedRegex("Could not find .*?column '(?<name>.+?)'|Column (?<name>.+?) does not exist")]
    private static partial Regex MissingColumn();

    /// <summary>A row without values, whose getters know their columns.</summary>
    private sealed class MarkedRow(DataViewSchema schema) : DataViewRow
    {
        public override long Position => 0;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = default;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            new Mark(schema[column.Index]).Get;
    }

    private sealed record Mark(DataViewSchema.Column Column)
    {
        public void Get<T>(ref T value) => throw new InvalidOperationException($"'{Column.Name}' has no values here.");
    }
}
