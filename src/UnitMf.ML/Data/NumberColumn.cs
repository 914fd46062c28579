using System.Numerics;
using Microsoft.ML;

namespace UnitMf.ML.Data;

/// <summary>Reads a column of any numeric or Boolean type as one numeric type.</summary>
internal static class NumberColumn
{
    /// <summary>Gets a function that returns the column's value in the row's current position.</summary>
    public static Func<T> GetReader<T>(DataViewRow row, DataViewSchema.Column column)
        where T : INumberBase<T> => Type.GetTypeCode(column.Type.RawType) switch
        {
            TypeCode.Boolean => Flag<T>(row.GetGetter<bool>(column)),
            TypeCode.Single => Convert<float, T>(row, column),
            TypeCode.Double => Convert<double, T>(row, column),
            TypeCode.SByte => Convert<sbyte, T>(row, column),
            TypeCode.Int16 => Convert<short, T>(row, column),
            TypeCode.Int32 => Convert<int, T>(row, column),
            TypeCode.Int64 => Convert<long, T>(row, column),
            TypeCode.Byte => Convert<byte, T>(row, column),
            TypeCode.UInt16 => Convert<ushort, T>(row, column),
            TypeCode.UInt32 => Convert<uint, T>(row, column),
            TypeCode.UInt64 => Convert<ulong, T>(row, column),
            _ => throw new ArgumentException($"Column '{column.Name}' does not hold numbers.", nameof(column)),
        };

    private static Func<T> Convert<TSource, T>(DataViewRow row, DataViewSchema.Column column)
        where TSource : struct, INumberBase<TSource>
        where T : INumberBase<T>
    {
        ValueGetter<TSource> getter = row.GetGetter<TSource>(column);
        return () =>
        {
            TSource value = default;
            getter(ref value);
            return T.CreateTruncating(value);
        };
    }

    private static Func<T> Flag<T>(ValueGetter<bool> getter)
        where T : INumberBase<T> => () =>
        {
            bool value = false;
            getter(ref value);
            return value ? T.One : T.Zero;
        };
}
