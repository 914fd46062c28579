using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// A column of dates, as <see cref="DateTime"/>, <see cref="DateTimeOffset"/> or text in ISO 8601. A moment that names
/// its time zone is read as UTC, and any other as it stands. The default date and blank text mean that there is none.
/// </summary>
internal sealed class TimeColumn(DataViewSchema schema, string name)
{
    private static readonly string[] s_formats =
    [
        .. from day in (string[])["yyyy-M-d", "yyyy/M/d"]
           from time in (string[])["", "'T'H:mm:ss.FFFFFFFK", " H:mm:ss.FFFFFFFK", " H:mmK", "'T'H:mmK"]
           select day + time,
        "yyyy-MM",
    ];

    public DataViewSchema.Column Column { get; } = ColumnRole.Time.Find(schema, name);

    /// <summary>The column, if one is named and the schema has it.</summary>
    public static TimeColumn? FindOptional(DataViewSchema schema, string? name) =>
        name is not null && schema.GetColumnOrNull(name) is not null ? new(schema, name) : null;

    /// <summary>Reads a date whose year comes first, so that its day and month cannot be confused.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DateTime time) => DateTime.TryParseExact(
        text, s_formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out time);

    /// <exception cref="ArgumentException">The text is neither blank nor a date.</exception>
    public static DateTime Parse(ReadOnlySpan<char> text, string? columnName) => text.IsWhiteSpace() ? default
        : TryParse(text.Trim(), out DateTime time) ? Dating.Normalise(time)
        : throw new ArgumentException(
            $"The time column '{columnName}' holds '{text}', which is not a date such as 2026-03-31 or " +
            "2026-03-31 14:30. Write it so, or load the column as DateTime.");

    /// <summary>Gets a function that returns the date in the row's current position.</summary>
    public Func<DateTime> GetReader(DataViewRow row) =>
        Column.Type.RawType == typeof(DateTime) ? Read<DateTime>(row, Dating.Normalise)
        : Column.Type.RawType == typeof(DateTimeOffset) ? Read<DateTimeOffset>(row, time => new(time.UtcTicks))
        : Read<ReadOnlyMemory<char>>(row, text => Parse(text.Span, name));

    private Func<DateTime> Read<T>(DataViewRow row, Func<T, DateTime> convert)
        where T : struct
    {
        ValueGetter<T> getter = row.GetGetter<T>(Column);
        T value = default;
        return () =>
        {
            getter(ref value);
            return convert(value);
        };
    }
}
