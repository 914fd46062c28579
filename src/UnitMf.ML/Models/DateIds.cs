using System.Globalization;

namespace UnitMf.ML.Models;

/// <summary>
/// Dates as ids. They are named in ISO 8601. Programs and saved models may still have them in .NET's invariant form,
/// such as "01/05/2026 00:00:00", so each form finds the other.
/// </summary>
internal static class DateIds
{
    private const string Day = "yyyy-MM-dd", Time = "yyyy-MM-dd HH:mm:ss.FFFFFFF", Zoned = Time + "zzz";
    private const string Invariant = "MM/dd/yyyy HH:mm:ss", InvariantZoned = Invariant + " zzz";

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static bool AreOf(Type type) => type == typeof(DateTime) || type == typeof(DateTimeOffset);

    public static string Name(DateTime time) => time.ToString(time.TimeOfDay == TimeSpan.Zero ? Day : Time, Culture);

    public static string Name(DateTimeOffset time) => time.ToString(Zoned, Culture);

    /// <summary>The ISO name of a date in the invariant form; null for any other text.</summary>
    public static string? FromInvariant(ReadOnlySpan<char> id) =>
        DateTime.TryParseExact(id, Invariant, Culture, default, out DateTime time) ? Name(time)
        : DateTimeOffset.TryParseExact(id, InvariantZoned, Culture, default, out DateTimeOffset zoned) ? Name(zoned)
        : null;

    /// <summary>The same date in the other form; null if the text is in neither.</summary>
    public static string? OtherName(ReadOnlySpan<char> id) =>
        DateTime.TryParseExact(id, [Day, Time], Culture, default, out DateTime time) ? time.ToString(Invariant, Culture)
        : DateTimeOffset.TryParseExact(id, Zoned, Culture, default, out DateTimeOffset zoned)
            ? zoned.ToString(InvariantZoned, Culture)
        : FromInvariant(id);
}
