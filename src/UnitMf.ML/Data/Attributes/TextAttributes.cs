using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// Finds out whether a column of text spells out numbers, dates, booleans or lists, as one from a file does.
/// </summary>
internal static partial class TextAttributes
{
    private static readonly FrozenSet<string> s_blanks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "NA", "N/A", "<NA>", "#N/A", "NaN", "NaT", "null", "none", "?", "-");

    private static readonly DateTime s_dayZero = new(2020, 1, 1);

    public static string Describe(AttributeKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Days from a recent date, so that a float holds minutes. ML.NET's missing date gives NaN.</summary>
    public static double ToDays(DateTime time) => time == default ? double.NaN : (time - s_dayZero).TotalDays;

    /// <summary>The inverse, for a number that may have been rounded past the last date.</summary>
    public static DateTime FromDays(double days) =>
        s_dayZero.AddDays(Math.Clamp(days, ToDays(DateTime.MinValue.AddDays(1)), ToDays(DateTime.MaxValue.Date)));

    public static bool IsBlank(string word) => s_blanks.Contains(word);

    public static double? ParseNumber(string word) =>
        float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out float number)
            && float.IsFinite(number)
            ? number
            : null;

    /// <summary>Gives a column that was collected as words the kind that all of them fit.</summary>
    /// <param name="column">The column.</param>
    /// <param name="trained">How it was read in training, if a model is reading it.</param>
    /// <param name="label">Names it at the start of a message.</param>
    public static AttributeColumn Interpret(AttributeColumn column, ColumnEncoder? trained, string label)
    {
        string[] words = [.. column.Words.Where(word => !IsBlank(word))];
        bool hasBars = Enumerable.Range(0, column.Entries.Count).Any(row => column.Entries.CellCountOf(row) > 1);
        (AttributeKind kind, string? doubt) = trained is not null ? (trained.Kind, null)
            : hasBars ? (AttributeKind.Tags, null)
            : Guess(words);
        Func<string, double?>? parse = kind switch
        {
            AttributeKind.Numbers => ParseAmount,
            AttributeKind.Dates => ParseDate,
            AttributeKind.Booleans => word => bool.TryParse(word, out bool flag) ? Convert.ToDouble(flag) : null,
            _ => null,
        };
        string? misfit = trained is null || kind is AttributeKind.Categories or AttributeKind.Tags ? null
            : hasBars ? "|"
            : parse is null ? TextLists.FindMisfit(words)
            : Array.Find(words, word => parse(word) is null);
        if (misfit is not null)
        {
            throw new ArgumentException(
                $"{label} held {Describe(kind)} in training, and now has '{misfit}'. Correct it, or leave it blank.");
        }

        // Where bars join the tags, or a model knows the tag, a comma is part of it.
        bool IsOneTag(string word) =>
            trained is WordEncoder known ? known.Words.IndexOf(word) != IdMap.Unknown : hasBars;
        column = column with { Kind = kind, Doubt = doubt };
        return parse is not null ? Parse(column, kind, parse)
            : kind == AttributeKind.Vectors ? TextLists.ToVectors(column)
            : kind == AttributeKind.Tags ? TextLists.ToTags(column, IsOneTag)
            : column;
    }

    private static (AttributeKind Kind, string? Doubt) Guess(string[] words) =>
        words is [] ? (AttributeKind.Categories, null)
        : words.All(word => ParseAmount(word) is not null && !IsCode(word)) ? (AttributeKind.Numbers, null)
        : words.All(word => ParseDate(word) is not null) ? (AttributeKind.Dates, null)
        : words.All(word => bool.TryParse(word, out _)) ? (AttributeKind.Booleans, null)
        : NearMiss(words) is { } doubt ? (AttributeKind.Categories, doubt)
        : TextLists.Guess(words);

    private static AttributeColumn Parse(AttributeColumn column, AttributeKind kind, Func<string, double?> parse)
    {
        // A boolean is one of two words, and anything else is the value of slot 0.
        bool isWord = kind == AttributeKind.Booleans;
        double?[] parsed = [.. column.Words.Select(parse)];
        var entries = new SparseRow();
        int[] starts = new int[column.Entries.Count + 1];
        for (int row = 0; row < column.Entries.Count; starts[++row] = entries.Slots.Count)
        {
            if (column.SlotsOf(row) is [int word] && parsed[word] is double value)
            {
                entries.Add(isWord ? (int)value : 0, isWord ? 1 : value);
            }
        }

        var words = IdMap.From(isWord ? [bool.FalseString, bool.TrueString] : []);
        return new AttributeColumn(column.Name, kind, entries.ToGroups(starts), words);
    }

    /// <summary>
    /// The doubt about a column whose words mostly look like dates, numbers or objects, and yet cannot be read so.
    /// </summary>
    private static string? NearMiss(string[] words)
    {
        string? Misfit(Regex looks, Func<string, double?> parse) => 2 * words.Count(looks.IsMatch) > words.Length
            ? words.Where(word => parse(word) is null).OrderBy(looks.IsMatch).FirstOrDefault()
            : null;

        return Misfit(DateLike(), ParseDate) is { } date
            ? $"'{date}' is not a date such as 2026-03-31. If it holds dates, write them so."
            : Misfit(NumberLike(), ParseAmount) is { } number
            ? $"'{number}' is not a number. If it holds numbers, write them without a unit, or leave a blank."
            : Misfit(ObjectLike(), _ => null) is not null
            ? "its values have several named parts. Give each part a column of its own."
            : null;
    }

    /// <summary>A postal code such as 02139 is no amount.</summary>
    private static bool IsCode(string word) => word is ['0', >= '0' and <= '9', ..] && !word.Contains(':');

    /// <summary>A number, or the seconds of a time such as 01:30:00.</summary>
    private static double? ParseAmount(string word) => ParseNumber(word)
        ?? (word.Contains(':') && TimeSpan.TryParse(word, CultureInfo.InvariantCulture, out TimeSpan span)
            ? span.TotalSeconds
            : null);

    private static double? ParseDate(string word) =>
        TimeColumn.TryParse(word, out DateTime time) && time != default ? ToDays(time) : null;

    /// <summary>"31/03/2026", "9 Feb 2021", "9. März 2021" or "Feb 9, 2021".</summary>
    [GeneratedRegex(
        @"^([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}|[0-9]{1,2}\S{0,2}[ -]\p{L}{3,}\.?[ -][0-9]{2,4}" +
        @"|\p{L}{3,}\.? [0-9]{1,2}\p{L}{0,2}, [0-9]{4})(\b|T)",
        RegexOptions.ExplicitCapture)]
    private static partial Regex DateLike();

    /// <summary>
    /// A number with a currency or a unit: "$52,000", "52k", "5 years", "10+". "18-24" is a category.
    /// </summary>
    [GeneratedRegex(
        @"^[-+(<>~]? ?([A-Z]{0,2}\p{Sc} ?|[A-Z]{3} (?=[0-9.,]{4}))?-?[.,]?[0-9]([0-9.,:']|\s[0-9]{3}\b)*" +
        @"([eE][-+]?[0-9]+)?\+?(\s?(\p{Sc}|%|[\p{L}°/²]{1,7}\.?))?\)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex NumberLike();

    [GeneratedRegex(@"^\[?\{.*:")]
    private static partial Regex ObjectLike();
}
