using System.Globalization;
using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// The values that a key column's keys stand for, as text. A key without one goes by its number from 0, which is how
/// ML.NET loads and saves it; in memory it is one higher.
/// </summary>
internal sealed class KeyNames
{
    private const string Annotation = "KeyValues";

    private readonly VBuffer<ReadOnlyMemory<char>> _names;

    public KeyNames(DataViewSchema.Column column)
    {
        if (ValuesOf(column) is TextDataViewType)
        {
            column.GetKeyValues(ref _names);
        }
        else if (ValuesOf(column) is { RawType: var type })
        {
            _names = Generic.Call<VBuffer<ReadOnlyMemory<char>>>(typeof(KeyNames), nameof(FormatAll), type, column);
        }
    }

    /// <summary>The type of what a column's keys stand for; null if it has no keys, or they have no values.</summary>
    public static DataViewType? ValuesOf(DataViewSchema.Column column) =>
        (column.Annotations.Schema.GetColumnOrNull(Annotation)?.Type as VectorDataViewType)?.ItemType;

    public static bool HoldsDates(DataViewSchema.Column column) =>
        DateIds.AreOf((ValuesOf(column) ?? column.Type).RawType);

    /// <summary>The text by which a value that is not text is known.</summary>
    public static string Format<T>(T value) => value switch
    {
        DateTime time => DateIds.Name(time),
        DateTimeOffset time => DateIds.Name(time),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A key's value, or else its number; empty for the missing key.</summary>
    public string NameOf(ulong key) =>
        key == 0 ? "" : ValueOf(key) is { IsEmpty: false } value ? value.ToString() : Format(key - 1);

    /// <summary>The value that a key stands for; empty if it has none.</summary>
    public ReadOnlyMemory<char> ValueOf(ulong key) =>
        key <= (ulong)_names.Length ? _names.GetItemOrDefault((int)(key - 1)) : default;

    /// <summary>The key of each id, or 0 for an id that no key stands for.</summary>
    public ulong[] KeysOf(IdMap ids)
    {
        if (_names.Length == 0)
        {
            return [.. ids.Select(id => ulong.TryParse(id, CultureInfo.InvariantCulture, out ulong key) ? key + 1 : 0)];
        }

        ulong[] keys = new ulong[ids.Count];
        foreach ((int slot, ReadOnlyMemory<char> name) in _names.Items())
        {
            if (ids.IndexOf(name.Span) is not IdMap.Unknown and int index)
            {
                keys[index] = (ulong)slot + 1;
            }
        }

        return keys;
    }

    private static VBuffer<ReadOnlyMemory<char>> FormatAll<T>(DataViewSchema.Column column)
    {
        VBuffer<T> values = default;
        column.GetKeyValues(ref values);
        ReadOnlyMemory<char>[] names =
            [.. values.DenseValues().Select(value => Format(value).AsMemory())];
        return new VBuffer<ReadOnlyMemory<char>>(names.Length, names);
    }
}

/// <summary>ML.NET's getters are generic, and a column's type is known only at run time.</summary>
internal static class Generic
{
    /// <summary>Calls a private static method that has one type parameter.</summary>
    public static TResult Call<TResult>(Type owner, string method, Type typeArgument, params object[] arguments) =>
        (TResult)owner.GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(typeArgument)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
}
