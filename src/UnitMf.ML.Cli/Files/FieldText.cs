using System.Globalization;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Files;

/// <summary>Writes a typed value as a CSV file would have it, so that every format is read by the same rules.</summary>
internal static class FieldText
{
    /// <summary>Stands for a formula that was saved without its value. It can be neither an id nor a number.</summary>
    public const string BareFormula = "=\uFFFF";

    public const string BareFormulaCure =
        "the formula was saved without its value. Open the workbook in a spreadsheet, and save it again.";

    public static string Of(object? value) => value switch
    {
        null or double.NaN or float.NaN => "",
        float number when float.IsInteger(number) => Of((double)number),
        DateOnly day => Of(day.ToDateTime(default)),
        _ => Row.Trim(KeyNames.Format(value)),
    };

    /// <summary>A worksheet's number, with as much of its format as changes its meaning.</summary>
    public static string Of(double number, string? format) =>
        // An id that shows as 007 is stored as 7, with the format 000.
        format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number)
            ? number.ToString(format, CultureInfo.InvariantCulture)
        : IsPercent(format) ? string.Create(CultureInfo.InvariantCulture, $"{100 * number:G15}%")
        : Of(number);

    /// <summary>Days are fractions in a worksheet, so a time is rounded to the second.</summary>
    public static string OfSheet(DateTime time) =>
        Of(default(DateTime).AddSeconds(Math.Round((time - default(DateTime)).TotalSeconds)));

    /// <summary>A sign in quotes or after a backslash is only shown, and scales nothing.</summary>
    private static bool IsPercent(string? format) => format?.IndexOf('%', StringComparison.Ordinal) is >= 0 and int sign
        && format.AsSpan(0, sign) is var before && before is not [.., '\\' or '_'] && before.Count('"') % 2 == 0;
}
