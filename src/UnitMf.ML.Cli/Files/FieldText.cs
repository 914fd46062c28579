using System.Globalization;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Files;

/// <summary>Writes a typed value as a CSV file would have it, so that every format is read by the same rules.</summary>
internal static class FieldText
{
    /// <summary>Starts a field that could not be read. No text has it, so it is neither an id nor a number.</summary>
    private const string FaultMark = "=\uFFFF";

    /// <summary>A field that fails the file only if it is used, with the given cause and cure.</summary>
    public static string Unreadable(string fault) => FaultMark + fault;

    /// <summary>What was given to <see cref="Unreadable"/>; null for any other field.</summary>
    public static string? FaultOf(string field) =>
        field.StartsWith(FaultMark, StringComparison.Ordinal) ? field[FaultMark.Length..] : null;

    public static string Of(object? value) => value switch
    {
        null or double.NaN or float.NaN => "",
        Half number when Half.IsNaN(number) => "",
        float number when float.IsInteger(number) => Of((double)number),
        _ => Row.Trim(KeyNames.Format(value)),
    };

    /// <summary>Several items stand in brackets, as in [0.5, 1] or ["saw", "drill"]. One stands alone.</summary>
    public static string OfList(string[] items, bool areText) => items.Length < 2
        ? string.Concat(items)
        : $"[{string.Join(", ", items.Select(item => areText ? InQuotes(item) : NumberOrNaN(item)))}]";

    /// <summary>Days are fractions in a worksheet, so a time is rounded to the second.</summary>
    public static string OfSheet(DateTime time) =>
        Of(default(DateTime).AddSeconds(Math.Round((time - default(DateTime)).TotalSeconds)));

    /// <summary>Whether a worksheet's field is a number or a percentage, which always has a decimal point.</summary>
    public static bool IsNumber(string field) =>
        double.TryParse(field.TrimEnd('%'), CultureInfo.InvariantCulture, out _);

    private static string NumberOrNaN(string item) => item is "" ? "NaN" : item;

    private static string InQuotes(string item) => $"\"{item.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";
}
