using System.Globalization;
using System.Text;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cli;

/// <summary>Numbers, lists and quotations as messages show them, whatever the locale.</summary>
internal static class Words
{
    private const int LongestQuotation = 40;
    private const int LongestList = 8;

    public static string Whole(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Fixed(double number, int decimals) =>
        double.IsNaN(number) ? "-" : Digits.WriteFixed(number, decimals);

    /// <summary>A rate or its error, with more decimals if it is small, or the figure beside it is.</summary>
    public static string Rate(double number, double? beside = null, int decimals = 4) =>
        Fixed(number, Digits.DecimalsFor(beside ?? number, decimals));

    public static string Short(double number) => number.ToString("G6", CultureInfo.InvariantCulture);

    public static string Percent(double share) =>
        (100 * share).ToString(Math.Abs(share) < 0.001 ? "0.####" : "0.#", CultureInfo.InvariantCulture) + "%";

    /// <summary>"1 cell", "2,000 cells".</summary>
    public static string Count(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A date, with its time of day unless that is midnight.</summary>
    public static string Date(DateTime date) => date.ToString(
        date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>Ends a sentence about a model that has dates with the date that its scores are for.</summary>
    public static string Forecasts(UnitMfModelParameters model) => model.ForecastDate is not { } date ? ""
        : model.Drift is null ? "; its dates show no drift"
        : $"; its scores are forecasts for {Date(date)}";

    public static string Quote(string text) => $"\"{Printable(Shorten(text, LongestQuotation))}\"";

    /// <summary>The first few of <paramref name="texts"/>, quoted.</summary>
    public static string QuoteAll(IEnumerable<string> texts) => List(texts.Select(Quote));

    /// <summary>The first few of <paramref name="texts"/>, as they are.</summary>
    public static string List(IEnumerable<string> texts)
    {
        string[] all = [.. texts];
        string shown = string.Join(", ", all.Take(LongestList));
        return all.Length > LongestList ? $"{shown} and {Whole(all.Length - LongestList)} more" : shown;
    }

    public static string Shorten(string text, int length) => text.Length <= length
        ? text
        : string.Concat(text.AsSpan(0, char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1), "…");

    /// <summary>Spells out the characters that a terminal would obey, or that XML forbids.</summary>
    public static string Printable(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool turnsText = rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);
            bool isHidden = Rune.IsControl(rune) || turnsText || rune.Value is 0xFFFE or 0xFFFF;
            result.Append(isHidden ? $"\\u{rune.Value:X4}" : rune.ToString());
        }

        return result.ToString();
    }
}
