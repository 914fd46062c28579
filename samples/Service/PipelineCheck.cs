using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Service;

/// <summary>
/// The service answers from a model's parameters alone. That is wrong for a pipeline that hashes or rewrites its ids,
/// or alters the score, so this runs sample pairs through the whole pipeline and compares.
/// </summary>
internal static class PipelineCheck
{
    private const int SampleSize = 32;

    /// <exception cref="InvalidDataException">The pipeline does not score as its parameters do.</exception>
    public static void RequireSameScores(ITransformer pipeline, DataViewSchema? input, UnitMfModelParameters model)
    {
        if (input is null)
        {
            // Saved without a schema, the pipeline cannot be run.
            return;
        }

        IRowToRowMapper mapper = pipeline.GetRowToRowMapper(input);
        DataViewSchema.Column score = mapper.OutputSchema["Score"];
        if (mapper.GetDependencies([score]).ToArray() is not [var first, var second] ||
            !(Agrees(user: first, item: second) || Agrees(user: second, item: first)))
        {
            throw new InvalidDataException(
                "Its pipeline changes the ids or the score, as Hash or NormalizeText would, so the service would " +
                "give other answers than the pipeline does. Train on the raw ids, or map them with MapValueToKey.");
        }

        bool Agrees(DataViewSchema.Column user, DataViewSchema.Column item)
        {
            // Keys that were made outside the pipeline have no raw ids to try.
            if (user.Type is KeyDataViewType || item.Type is KeyDataViewType)
            {
                return true;
            }

            return Sample(model.Users).Zip(Sample(model.Items)).All(pair =>
            {
                string[] ids = new string[input.Count];
                (ids[user.Index], ids[item.Index]) = pair;
                using DataViewRow row = mapper.GetRow(new IdRow(input, ids), [score]);
                return TryRead(row.GetGetter<float>(score)) == model.Predict(pair.First, pair.Second);
            });
        }
    }

    /// <summary>Known ids from end to end, and then the same in capitals, which a normaliser would undo.</summary>
    private static IEnumerable<string> Sample(IReadOnlyList<string> ids)
    {
        string[] known = [.. Enumerable.Range(0, SampleSize).Select(n => ids[(int)((long)n * ids.Count / SampleSize)])];
        return known.Concat(known.Select(id => id.ToUpperInvariant()));
    }

    private static float? TryRead(ValueGetter<float> getScore)
    {
        try
        {
            float score = 0;
            getScore(ref score);
            return score;
        }
        catch (Exception problem) when (problem is FormatException or OverflowException or InvalidCastException)
        {
            // The id does not fit the column's type, so it is not that column's id.
            return null;
        }
    }

    /// <summary>A row of any schema, whose columns parse their values from text.</summary>
    private sealed class IdRow(DataViewSchema schema, string?[] ids) : DataViewRow
    {
        public override long Position => 0;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = default;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => (ref value) =>
            value = ids[column.Index].AsMemory() is TValue text
                ? text
                : (TValue)Convert.ChangeType(ids[column.Index], typeof(TValue), CultureInfo.InvariantCulture)!;
    }
}
