using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>
/// Proves from a pipeline's structure that its model's parameters, asked with raw ids, answer as the whole pipeline
/// does. Sample pairs could not: a step may change only the ids that nobody thought to try.
/// </summary>
internal static class PipelineCheck
{
    private static readonly string[] s_answers =
    [
        DefaultColumns.Score,
        DefaultColumns.Score + DefaultColumns.Lower,
        DefaultColumns.Score + DefaultColumns.Upper,
    ];

    /// <exception cref="InvalidDataException">A step could make the two differ; the message names it.</exception>
    public static void RequireSameAnswers(ModelZip zip)
    {
        if (!zip.HasOtherSteps)
        {
            return;
        }

        PipelineStep[] steps = PipelineStep.Wire(zip.Steps, zip.Input);
        PipelineStep[] before = steps[..zip.Stages.Start], model = steps[zip.Stages], after = steps[zip.Stages.End..];
        ModelState state = zip.Bound.Model.State;
        FollowId(before, model[0].Input, zip.Input, zip.Bound.User, state.Users.Ids, "user");
        FollowId(before, model[0].Input, zip.Input, zip.Bound.Item, state.Items.Ids, "item");
        if (zip.Bound.Intervals?.TrialsColumnName is { } trials)
        {
            FollowTrials(before, model[0].Input[trials]);
        }

        foreach (string name in zip.Bound.Intervals is null ? s_answers[..1] : s_answers)
        {
            if (steps[^1].Output.GetColumnOrNull(name) is { } answer)
            {
                FollowAnswer(after, answer, model[^1].Output[name]);
            }
            else if (name == DefaultColumns.Score)
            {
                throw Differs($"It drops the column '{name}'. Save it without the step that does.");
            }
        }
    }

    private static void FollowId(
        PipelineStep[] before, DataViewSchema input, DataViewSchema? saved, IdBinding binding, IdMap ids, string role)
    {
        DataViewSchema.Column column = input[binding.ColumnName];
        foreach (PipelineStep step in before.Reverse())
        {
            // A column that no schema describes is taken for text, though the step may have been given another type.
            bool mayRespell = step.Transformer is TypeConvertingTransformer && column.Index >= step.Input.Count
                && column.Type is TextDataViewType && saved?.GetColumnOrNull(step.SourceOf(column).Name) is null;
            if (mayRespell && ids.Any(IsFloatOrDate))
            {
                throw Changes(step, column);
            }

            if (step.FindOriginal(column) is { } original)
            {
                column = original;
            }
            else if (step.Transformer is ValueToKeyMappingTransformer && step.SourceOf(column) is var values
                && values.Type is not KeyDataViewType)
            {
                RequireKeys(new KeyNames(column).KeysOf(ids), binding, ids, role);
                column = values;
            }
            else if (step.Transformer is TypeConvertingTransformer && step.SourceOf(column) is var source
                && KeepsIds(source.Type, column.Type))
            {
                column = source;
            }
            else
            {
                throw Changes(step, column);
            }
        }

        InvalidDataException Changes(PipelineStep step, DataViewSchema.Column changed) => Differs(
            $"Its {step.Name} changes the {role} ids in '{changed.Name}'. Train on the raw ids, or on keys " +
            "from MapValueToKey.");
    }

    /// <summary>If each id's key leads to that id, then every other key is unknown, as its value is.</summary>
    private static void RequireKeys(ulong[] keys, IdBinding binding, IdMap ids, string role)
    {
        foreach ((int index, ulong key) in keys.Index())
        {
            if (binding.IndexOf(key, ids) != index)
            {
                throw Differs(
                    $"Its MapValueToKey lacks the key that the model has for the {role} '{ids[index]}'. Train on " +
                    "the raw ids, or in one pipeline with a MapValueToKey that has all ids as its keyData.");
            }
        }
    }

    /// <summary>
    /// An integer keeps its id as text, and as a wider integer. Parsing would make "007" and "7" one; and ML.NET spells
    /// out floats and dates in a way of its own, such as 0.100000001 for 0.1.
    /// </summary>
    private static bool KeepsIds(DataViewType from, DataViewType to) => (from, to) switch
    {
        (KeyDataViewType, _) or (_, KeyDataViewType) => false,
        (_, TextDataViewType) => from is TextDataViewType or BooleanDataViewType || RangeOf(from) is not null,
        _ => RangeOf(from) is { } inner && RangeOf(to) is { } outer && outer.Min <= inner.Min && inner.Max <= outer.Max,
    };

    private static bool IsFloatOrDate(string id) => !Int128.TryParse(id, CultureInfo.InvariantCulture, out _)
        && (double.TryParse(id, CultureInfo.InvariantCulture, out _)
            || DateTimeOffset.TryParse(id, CultureInfo.InvariantCulture, out _));

    private static (Int128 Min, Int128 Max)? RangeOf(DataViewType type) => Type.GetTypeCode(type.RawType) switch
    {
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.Int16 => (short.MinValue, short.MaxValue),
        TypeCode.Int32 => (int.MinValue, int.MaxValue),
        TypeCode.Int64 => (long.MinValue, long.MaxValue),
        TypeCode.Byte => (0, byte.MaxValue),
        TypeCode.UInt16 => (0, ushort.MaxValue),
        TypeCode.UInt32 => (0, uint.MaxValue),
        TypeCode.UInt64 => (0, ulong.MaxValue),
        _ => null,
    };

    /// <summary>Trials are a quantity and no id, so any conversion to floating point keeps them.</summary>
    private static void FollowTrials(PipelineStep[] before, DataViewSchema.Column column)
    {
        foreach (PipelineStep step in before.Reverse())
        {
            bool converts = step.Transformer is TypeConvertingTransformer
                && Type.GetTypeCode(column.Type.RawType) is TypeCode.Single or TypeCode.Double;
            column = step.FindOriginal(column) ?? (converts ? step.SourceOf(column) : throw Differs(
                $"Its {step.Name} changes the trials in '{column.Name}', which the bounds depend on. Work them out " +
                "before the pipeline, or train without IntervalLevel."));
        }
    }

    private static void FollowAnswer(PipelineStep[] after, DataViewSchema.Column column, DataViewSchema.Column given)
    {
        const string Cure = "Have the step write to a column of another name, or save the pipeline without it.";
        foreach (PipelineStep step in after.Reverse())
        {
            column = step.FindOriginal(column) ?? throw Differs($"Its {step.Name} changes '{given.Name}'. {Cure}");
        }

        if (column.Index != given.Index)
        {
            throw Differs($"A step copies '{column.Name}' over '{given.Name}'. {Cure}");
        }
    }

    private static InvalidDataException Differs(string cause) =>
        new($"The zip's pipeline could answer differently from the UnitMf model in it. {cause}");
}
