using System.Globalization;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>The order of day, month and year in a date such as 03/04/26. Models keep these numbers.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Reads dates as people and spreadsheets write them. One that names its time zone is read as UTC.</summary>
internal static partial class DateText
{
    private const RegexOptions Loosely = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    /// <summary>Numbers outside these years are taken to be something else than dates.</summary>
    private const int FirstYear = 1700, LastYear = 2200;

    /// <summary>A spreadsheet counts days from 1900. These are 1954 and 2119.</summary>
    private const double FirstSerial = 20_000, LastSerial = 80_000;

    /// <summary>Unix time in seconds, from 1973 to 2128.</summary>
    private const double FirstSecond = 1e8, LastSecond = 5e9;

    /// <summary>The forms of a day that no order can change, with spaces between its parts.</summary>
    private static readonly string[] Plain =
    [
        "yyyy M d", "yyyy M", "M yyyy",
        .. from month in (string[])["MMM", "MMMM"]
           from form in (string[])["d # yyyy", "# d yyyy", "yyyy # d", "# yyyy", "yyyy #", "d # yy", "# d yy"]
           select form.Replace("#", month, StringComparison.Ordinal),
    ];

    private static readonly Dictionary<DateOrder, string[]> Ordered = new()
    {
        [DateOrder.DayFirst] = ["d M yyyy", "d M yy"],
        [DateOrder.MonthFirst] = ["M d yyyy", "M d yy"],
        [DateOrder.YearFirst] = ["yy M d"],
    };

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    /// <summary>The date that a text stands for, or null.</summary>
    /// <param name="text">The text.</param>
    /// <param name="order">How to read a date such as 03/04/26; null to refuse it.</param>
    public static DateTime? Parse(string text, DateOrder? order = null)
    {
        if (Period().Match(text) is { Success: true } period)
        {
            return StartOf(period);
        }

        // A spreadsheet's Mar-26 is a month. "Mar 26" is a day, which without its year is of no use.
        if (DateTime.TryParseExact(text, ["MMM-yy", "MMMM-yy"], Culture, default, out DateTime month))
        {
            return month;
        }

        if (Parts().Match(text) is not { Success: true } parts)
        {
            return null;
        }

        string day = Gap().Replace(parts.Groups["day"].Value, " ").Trim();
        day = day.Replace("sept ", "sep ", StringComparison.OrdinalIgnoreCase);
        if (!DateOnly.TryParseExact(day, Plain, Culture, default, out DateOnly date)
            && (order is not { } known || !DateOnly.TryParseExact(day, Ordered[known], Culture, default, out date)))
        {
            return null;
        }

        string time = parts.Groups["time"].Value.Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase);
        DateTime moment = date.ToDateTime(default);
        return (time is "" || DateTime.TryParse($"{date:O} {time}", Culture, Styles, out moment)) && moment.Year > 1
            ? new(moment.Ticks)
            : null;
    }

    /// <summary>Whether a text is a date in any order of day and month.</summary>
    public static bool CouldBe(string text) => Ordered.Keys.Any(order => Parse(text, order) is not null);

    /// <summary>A number as a date: a year, 20260331, a spreadsheet's count of days, or Unix time. Else null.</summary>
    public static DateTime? ParseNumber(string text) =>
        !double.TryParse(text, NumberStyles.AllowDecimalPoint, Culture, out double number) ? null : number switch
        {
            >= FirstYear and <= LastYear when double.IsInteger(number) => new DateTime((int)number, 1, 1),
            >= FirstSerial and <= LastSerial => DateTime.FromOADate(number),
            >= FirstSecond and <= LastSecond => DateTime.UnixEpoch.AddSeconds(number),
            >= 1e3 * FirstSecond and <= 1e3 * LastSecond => DateTime.UnixEpoch.AddMilliseconds(number),
            _ => DateTime.TryParseExact(text, ["yyyyMMdd", "yyyyMM"], Culture, default, out DateTime date)
                && date.Year is >= FirstYear and <= LastYear ? date : null,
        };

    private static DateTime? StartOf(Match period)
    {
        int year = int.Parse(period.Groups["year"].ValueSpan, Culture);
        int number = int.Parse(period.Groups["number"].ValueSpan, Culture);
        return year is < FirstYear or > LastYear || number < 1 ? null
            : period.Groups["kind"].Value is "q" or "Q" ? (number <= 4 ? new DateTime(year, (3 * number) - 2, 1) : null)
            : number <= ISOWeek.GetWeeksInYear(year) ? ISOWeek.ToDateTime(year, number, DayOfWeek.Monday)
            : null;
    }

    /// <summary>A week or a quarter, as in 2026-W14 or Q2 2026.</summary>
    [GeneratedRegex(
        "^(?<year>[0-9]{4})[-/ ]?(?<kind>[WQ])(?<number>[0-9]{1,2})$" +
        "|^(?<kind>[WQ])(?<number>[0-9]{1,2})[-/ ](?<year>[0-9]{4})$",
        Loosely)]
    private static partial Regex Period();

    /// <summary>A day, between any name of its weekday and any time. A number with one point is no day.</summary>
    [GeneratedRegex(
        @"^(?![0-9]*[.,]?[0-9]*$)((mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]*\s+)?(?<day>[\w\s./,'-]{3,24}?)" +
        @"((T|,?\s+(at\s)?)(?<time>[0-9]{1,2}:[0-9]{2}.{0,24}))?$",
        Loosely)]
    private static partial Regex Parts();

    /// <summary>What stands between the parts of a day, with the ending of 1st or 2nd.</summary>
    [GeneratedRegex(@"((?<=[0-9])(st|nd|rd|th))?[\s./,'-]+|(?<=[0-9])(?=[a-z])|(?<=[a-z])(?=[0-9])", Loosely)]
    private static partial Regex Gap();
}
