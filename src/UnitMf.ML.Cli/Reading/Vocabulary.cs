using System.Collections.Frozen;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>The words that people write in place of numbers, or above what is no item, in any letter case.</summary>
internal static partial class Vocabulary
{
    private const RegexOptions Loosely = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    private static readonly FrozenSet<string> Missing = Set(
        "", "NA", "N/A", "n.a.", "<NA>", "NaN", "null", "none", @"\N", "?", "-", "--", "–", "—", "#N/A", "#DIV/0!");

    private static readonly FrozenSet<string> Successes = Set(
        "true", "t", "yes", "y", "approved", "accepted", "pass", "passed", "correct", "success");

    private static readonly FrozenSet<string> Failures = Set(
        "false", "f", "no", "n", "rejected", "declined", "denied", "fail", "failed", "incorrect", "wrong", "failure");

    private static readonly FrozenSet<string> NoIds = Set(
        "null", @"\N", "NaN", "None", "<NA>", "N/A", "#N/A", "(blank)", "(empty)", "(not set)", "undefined", "--");

    private static readonly FrozenSet<string> Statistics = Set(
        "mean", "sum", "std", "var", "median", "min", "max", "size", "len");

    /// <summary>Whether a field stands for no value. Never ask this of an id: NA is also Namibia.</summary>
    public static bool IsMissing(string field) => Missing.Contains(field);

    public static bool? Outcome(string field) =>
        Successes.Contains(field) ? true : Failures.Contains(field) ? false : null;

    /// <summary>Whether a field could stand among values.</summary>
    public static bool IsValue(string field) =>
        Numeral.Parse(field).IsNumber || IsMissing(field) || Outcome(field) is not null || IsError(field);

    /// <summary>Whether a field is a spreadsheet's error, such as #REF!, or a formula without its value.</summary>
    public static bool IsError(string field) => field is ['#', .., '!' or '?'] or FieldText.BareFormula;

    /// <summary>Whether an id is what a database or a spreadsheet writes where there is none.</summary>
    public static bool IsNoId(string id) => NoIds.Contains(id) || IsError(id);

    /// <summary>Whether a label says what was measured, and not of whom.</summary>
    public static bool IsMeasure(string label) => Statistics.Contains(label)
        || Enum.GetValues<Role>().Any(role => role >= Role.Value && ColumnNames.Suits(label, role));

    public static bool IsFullMarks(string label) => FullMarks().IsMatch(label);

    public static bool IsLineNumber(string name) => LineNumber().IsMatch(name);

    public static bool IsId(string name) => Id().IsMatch(name);

    /// <summary>Whether a column of whole numbers says who or when, and not how well or how often.</summary>
    public static bool IsDetail(string name) => IsId(name) || IsFullMarks(name) || Detail().IsMatch(name);

    private static FrozenSet<string> Set(params string[] words) => words.ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(
        @"^((points|marks)[ _]?(possible|available)|(possible|full|max\.?|maximum)[ _]?(points|marks|score)|out of):?$",
        Loosely)]
    private static partial Regex FullMarks();

    [GeneratedRegex(@"^(|#|no\.?|nr\.?|n°|s\.? ?no\.?|row|line|index|rank|X|\.\.\.1|unnamed: 0)$", Loosely)]
    private static partial Regex LineNumber();

    [GeneratedRegex(@"(^|[ _.])(id|ID|Id|[Nn]umber|[Nn]ame)$|[a-z]I[dD]$")]
    private static partial Regex Id();

    [GeneratedRegex(
        "^(age|sex|gender|section|group|class|rank|zip|phone|size|#? ?params.*)$" +
        "|^(year|month|week|day|date|time( ?stamp)?)$|_(at|date|time)$",
        Loosely)]
    private static partial Regex Detail();
}
