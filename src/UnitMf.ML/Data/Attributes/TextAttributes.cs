using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// Finds out whether a column of text spells out numbers, dates or booleans, as one from a file does.
/// </summary>
internal static partial class TextAttributes
{
    private static readonly FrozenSet<string> s_blanks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "NA", "N/A", "<NA>", "#N/A", "NaN", "NaT", "null", "none", "?", "-");

    public static string Describe(AttributeKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Days from a recent date, so that a float holds minutes. ML.NET's missing date gives NaN.</summary>
    public static double ToDays(DateTime time) =>
        time == default ? double.NaN : (time - new DateTime(2020, 1, 1)).TotalDays;

    /// <summary>Gives a column that was collected as words the kind that all of them fit.</summary>
    /// <param name="column">The column.</param>
    /// <param name="expected">The kind that it must have, if any.</param>
    /// <param name="label">Names it at the start of a message.</param>
    /// <param name="warn">Is told of a column that falls just short of numbers or dates.</param>
    public static AttributeColumn Interpret(
        AttributeColumn column, AttributeKind? expected, string label, Action<string>? warn)
    {
        string[] words = [.. column.Words.Where(word => !s_blanks.Contains(word))];
        bool hasTags = Enumerable.Range(0, column.Entries.Count).Any(row => column.Entries.CellCountOf(row) > 1);
        AttributeKind kind = expected ?? (
            hasTags ? AttributeKind.Tags
            : words is [] ? AttributeKind.Categories
            : words.All(word => ParseNumber(word) is not null && !IsCode(word)) ? AttributeKind.Numbers
            : words.All(word => ParseDate(word) is not null) ? AttributeKind.Dates
            : words.All(word => bool.TryParse(word, out _)) ? AttributeKind.Booleans
            : AttributeKind.Categories);
        if (kind is AttributeKind.Numbers or AttributeKind.Dates or AttributeKind.Booleans)
        {
            Func<string, double?> parse = kind switch
            {
                AttributeKind.Numbers => ParseNumber,
                AttributeKind.Dates => ParseDate,
                _ => word => bool.TryParse(word, out bool flag) ? Convert.ToDouble(flag) : null,
            };
            string? misfit = hasTags ? "|" : Array.Find(words, word => parse(word) is null);
            return misfit is null ? Parse(column, kind, parse) : throw new ArgumentException(
                $"{label} held {Describe(kind)} in training, and now has '{misfit}'. Correct it, or leave it blank.");
        }

        if (expected is null && kind == AttributeKind.Categories && NearMiss(words) is { } problem)
        {
            warn?.Invoke($"{label} is read as categories, since {problem}");
        }

        return column with { Kind = kind };
    }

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

    private static string? NearMiss(string[] words)
    {
        string? Misfit(Func<string, bool> resembles, Func<string, double?> parse) =>
            2 * words.Count(resembles) > words.Length ? Array.Find(words, word => parse(word) is null) : null;

        return Misfit(DateLike().IsMatch, ParseDate) is { } date
            ? $"'{date}' is not a date such as 2026-03-31. If it holds dates, write them so."
            : Misfit(word => ParseNumber(word) is not null, ParseNumber) is { } number
                ? $"'{number}' is not a number. If it holds numbers, correct that or leave it blank."
                : null;
    }

    /// <summary>A postal code such as 02139 is no amount.</summary>
    private static bool IsCode(string word) => word is ['0', >= '0' and <= '9', ..];

    private static double? ParseNumber(string word)
    {
        bool parsed = float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out float number);
        return parsed && float.IsFinite(number) ? number : null;
    }

    private static double? ParseDate(string word) =>
        TimeColumn.TryParse(word, out DateTime time) && time != default ? ToDays(time) : null;

    [GeneratedRegex(@"^[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}\b")]
    private static partial Regex DateLike();
}
