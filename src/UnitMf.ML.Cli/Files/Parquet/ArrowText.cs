using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;

namespace UnitMf.ML.Cli.Files;

/// <summary>Writes the values of an Arrow array as <see cref="FieldText"/> does.</summary>
internal static class ArrowText
{
    /// <summary>Gets a function from a place in the array to its text, which for a null is empty.</summary>
    public static Func<int, string> Of(IArrowArray array, Field field)
    {
        Func<int, string> write = Writer(array, field);
        return index => array.IsNull(index) ? "" : write(index);
    }

    private static Func<int, string> Writer(IArrowArray array, Field field) => array switch
    {
        NullArray => _ => "",
        BooleanArray flags => index => FieldText.Of(flags.GetValue(index)),
        TimestampArray times => index => OfTime(times.Values[index], ((TimestampType)times.Data.DataType).Unit),
        Date32Array days => index => OfTime(days.Values[index] * TimeSpan.SecondsPerDay, TimeUnit.Second),
        Date64Array days => index => OfTime(days.Values[index], TimeUnit.Millisecond),
        Time32Array times => index => FieldText.Of(times.GetTime(index)?.ToTimeSpan()),
        Time64Array times => index => FieldText.Of(times.GetTime(index)?.ToTimeSpan()),
        DurationArray spans => index => FieldText.Of(spans.GetTimeSpan(index)),
        Decimal32Array numbers => numbers.GetString,
        Decimal64Array numbers => numbers.GetString,
        Decimal128Array numbers => numbers.GetString,
        Decimal256Array numbers => index => numbers.GetString(index) ?? "",
        FixedSizeBinaryArray ids when field.Metadata?.GetValueOrDefault("ARROW:extension:name") == "arrow.uuid" =>
            index => FieldText.Of(new Guid(ids.GetBytes(index), bigEndian: true)),
        FixedSizeBinaryArray bytes => index => OfBytes(bytes.GetBytes(index)),
        BinaryArray bytes => index => OfBytes(bytes.GetBytes(index)),
        LargeBinaryArray bytes => index => OfBytes(bytes.GetBytes(index)),
        BinaryViewArray bytes => index => OfBytes(bytes.GetBytes(index)),
        DictionaryArray coded => Decode(Of(coded.Indices, field), Of(coded.Dictionary, field)),
        ListArray lists => OfLists(lists, lists.Values, index => lists.ValueOffsets[index]),
        LargeListArray lists => OfLists(lists, lists.Values, index => checked((int)lists.ValueOffsets[index])),
        FixedSizeListArray { Data.DataType: FixedSizeListType type } lists =>
            OfLists(lists, lists.Values, index => (lists.Offset + index) * type.ListSize),
        StructArray parts => OfStructures(parts),
        _ when array.GetType().BaseType is { GenericTypeArguments: [Type number] } =>
            Data.Generic.Call<Func<int, string>>(typeof(ArrowText), nameof(OfNumbers), number, array),
        _ => throw new NotSupportedException($"Arrow's type {array.Data.DataType.Name} has no text."),
    };

    private static Func<int, string> OfNumbers<T>(PrimitiveArray<T> numbers)
        where T : struct, IEquatable<T> => index => FieldText.Of(numbers.Values[index]);

    /// <summary>Text may end in zero bytes. A zero anywhere else marks a binary id, which is given in hex.</summary>
    private static string OfBytes(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) && bytes is not [0, ..] && !bytes.TrimEnd((byte)0).Contains((byte)0)
            ? Row.Trim(Encoding.UTF8.GetString(bytes))
            : Convert.ToHexString(bytes);

    /// <summary>A count from 1970, as a date. One outside the years 1 to 9999 stands for "never" or "always".</summary>
    private static string OfTime(long count, TimeUnit unit)
    {
        Int128 ticks = DateTime.UnixEpoch.Ticks + unit switch
        {
            TimeUnit.Second => (Int128)count * TimeSpan.TicksPerSecond,
            TimeUnit.Millisecond => (Int128)count * TimeSpan.TicksPerMillisecond,
            TimeUnit.Microsecond => (Int128)count * TimeSpan.TicksPerMicrosecond,
            _ => count / TimeSpan.NanosecondsPerTick,
        };
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? FieldText.Of(new DateTime((long)ticks)) : "infinity";
    }

    private static Func<int, string> Decode(Func<int, string> codeAt, Func<int, string> valueOf) =>
        index => valueOf(int.Parse(codeAt(index), System.Globalization.CultureInfo.InvariantCulture));

    private static Func<int, string> OfLists(IArrowArray lists, IArrowArray items, Func<int, int> startOf)
    {
        Func<int, string> write = Of(items, ((NestedType)lists.Data.DataType).Fields[0]);
        bool areText = items.Data.DataType is not (NumberType or Decimal128Type or BooleanType or NestedType);
        return index => FieldText.OfList(
            [.. Enumerable.Range(startOf(index), startOf(index + 1) - startOf(index)).Select(write)], areText);
    }

    private static Func<int, string> OfStructures(StructArray structures)
    {
        (string Name, Func<int, string> Write)[] parts =
        [
            .. ((StructType)structures.Data.DataType).Fields
                .Zip(structures.Fields, (field, values) => (field.Name, Of(values, field))),
        ];
        return index => $"{{{string.Join(", ", parts.Select(part => $"\"{part.Name}\": {part.Write(index)}"))}}}";
    }
}
