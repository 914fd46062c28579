using System.Globalization;
using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Reads a scalar column of any type as text, named as a model names ids. A missing value is empty.</summary>
internal static class TextColumn
{
    public static Func<string> GetReader(DataViewRow row, DataViewSchema.Column column)
    {
        if (column.Type is KeyDataViewType)
        {
            (Func<ulong> read, KeyNames names) = (NumberColumn.GetReader<ulong>(row, column), new(column));
            return () => names.NameOf(read());
        }

        return column.Type is PrimitiveDataViewType
            ? Generic.Call<Func<string>>(typeof(TextColumn), nameof(Format), column.Type.RawType, row, column)
            : throw ColumnRole.SchemaError(
                $"The column '{column.Name}' has type {column.Type}, and cannot hold ids. Load it as text.",
                "attributes");
    }

    private static Func<string> Format<T>(DataViewRow row, DataViewSchema.Column column)
        where T : struct
    {
        ValueGetter<T> getter = row.GetGetter<T>(column);
        T value = default;
        return () =>
        {
            getter(ref value);
            return value is float.NaN or double.NaN ? "" : KeyNames.Format(value);
        };
    }
}

/// <summary>Reads a vector column, whatever the type of its items.</summary>
internal static class VectorColumn
{
    /// <summary>Gets a function that returns the words of a vector of text or of keys.</summary>
    public static Func<IEnumerable<string>> GetTextReader(DataViewRow row, DataViewSchema.Column column)
    {
        if (((VectorDataViewType)column.Type).ItemType is KeyDataViewType key)
        {
            return Generic.Call<Func<IEnumerable<string>>>(
                typeof(VectorColumn), nameof(ReadKeys), key.RawType, row, column);
        }

        Func<VBuffer<ReadOnlyMemory<char>>> read = Reader<ReadOnlyMemory<char>>(row, column);
        return () => read().Items().Select(item => item.Value.ToString());
    }

    /// <summary>Gets a function that fills an empty row with a vector of numbers or booleans.</summary>
    public static Action<SparseRow> GetNumberReader(DataViewRow row, DataViewSchema.Column column)
    {
        Type item = ((VectorDataViewType)column.Type).ItemType.RawType;
        return Generic.Call<Action<SparseRow>>(typeof(VectorColumn), nameof(ReadNumbers), item, row, column);
    }

    private static Func<IEnumerable<string>> ReadKeys<T>(DataViewRow row, DataViewSchema.Column column)
        where T : IBinaryInteger<T>
    {
        (Func<VBuffer<T>> read, KeyNames names) = (Reader<T>(row, column), new(column));
        return () => read().Items().Select(item => names.NameOf(ulong.CreateTruncating(item.Value)));
    }

    private static Action<SparseRow> ReadNumbers<T>(DataViewRow row, DataViewSchema.Column column)
        where T : IConvertible
    {
        Func<VBuffer<T>> read = Reader<T>(row, column);
        return entries =>
        {
            VBuffer<T> vector = read();
            foreach ((int slot, T item) in vector.Items())
            {
                if (item.ToDouble(CultureInfo.InvariantCulture) is not 0 and double value)
                {
                    entries.Add(slot, value);
                }
            }

            entries.EndVector(vector.Length);
        };
    }

    private static Func<VBuffer<T>> Reader<T>(DataViewRow row, DataViewSchema.Column column)
    {
        ValueGetter<VBuffer<T>> getter = row.GetGetter<VBuffer<T>>(column);
        VBuffer<T> buffer = default;
        return () =>
        {
            getter(ref buffer);
            return buffer;
        };
    }
}
