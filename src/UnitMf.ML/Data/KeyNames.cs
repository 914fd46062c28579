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
        if (column.Annotations.Schema.GetColumnOrNull(Annotation)?.Type is not VectorDataViewType values)
        {
            return;
        }

        if (values.ItemType is TextDataViewType)
        {
            column.GetKeyValues(ref _names);
            return;
        }

        _names = typeof(KeyNames).GetMethod(nameof(Format), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(values.ItemType.RawType)
            .CreateDelegate<Func<DataViewSchema.Column, VBuffer<ReadOnlyMemory<char>>>>()(column);
    }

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

    private static VBuffer<ReadOnlyMemory<char>> Format<T>(DataViewSchema.Column column)
    {
        VBuffer<T> values = default;
        column.GetKeyValues(ref values);
        ReadOnlyMemory<char>[] names =
            [.. values.DenseValues().Select(value => Convert.ToString(value, CultureInfo.InvariantCulture).AsMemory())];
        return new VBuffer<ReadOnlyMemory<char>>(names.Length, names);
    }
}
