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

    /// <summary>Whether a field is a spreadsheet's error, such as #REF!, or could not be read.</summary>
    public static bool IsError(string field) => field is ['#', .., '!' or '?'] || FieldText.FaultOf(field) is not null;

    /// <summary>Whether an id is what a database or a spreadsheet writes where there is none.</summary>
    public static bool IsNoId(string id) => NoIds.Contains(id) || IsError(id);

    /// <summary>Whether a label says what was measured, and not of whom.</summary>
    public static bool IsMeasure(string label) => Statistics.Contains(label)
        || Enum.GetValues<Role>().Any(role => role >= Role.Value && ColumnNames.Suits(label, role));

    public static bool IsFullMarks(string label) => FullMarks().IsMatch(label);

    public static bool IsLineNumber(string name) => LineNumber().IsMatch(name);

    public static bool IsId(string name) => Id().IsMatch(name);

    /// <summary>Whether a column is named for people, though perhaps for others than the users.</summary>
    public static bool IsPerson(string name) =>
        ColumnNames.Suits(name, Role.User) || Person().IsMatch(ColumnNames.Simplify(name));

    /// <summary>Whether a column is named for what a log has one line of.</summary>
    public static bool IsEvent(string name) => Event().IsMatch(ColumnNames.Simplify(name));

    /// <summary>Whether a column of whole numbers says who or when, and not how well or how often.</summary>
    public static bool IsDetail(string name) => IsId(name) || IsFullMarks(name) || Detail().IsMatch(name);

    private static FrozenSet<string> Set(params string[] words) => words.ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(
        @"^((points|marks)[ _]?(possible|available)|(possible|full|max\.?|maximum)[ _]?(points|marks|score)|out of):?$",
        Loosely)]
    private static partial Regex FullMarks();

    [GeneratedRegex(@"^(|#|no\.?|nr\.?|n°|s\.? ?no\.?|row|line|index|rank|X|\.\.\.1|unnamed: 0)$", Loosely)]
    private static partial Regex LineNumber();

    [GeneratedRegex(@"(^|[ _.])(id|ID|Id|[Nn]umber|[Nn]ame)$|[a-z]I[dD]$|^SID$")]
    private static partial Regex Id();

    [GeneratedRegex(
        "^(agent|assignee|assignedto|handledby|operator|technician|engineer|staff|rep|driver|pupil|candidate)" +
        "(id|name)?$",
        Loosely)]
    private static partial Regex Person();

    [GeneratedRegex(
        "^(ticket|case|call|chat|order|transaction|claim|session|request|incident|event|visit|invoice|submission|job" +
        "|attempt|interaction)(id|no|nr|number|ref)?$",
        Loosely)]
    private static partial Regex Event();

    [GeneratedRegex(
        "^(age|sex|gender|section|group|class|rank|zip|phone|size|#? ?params.*)$" +
        "|^(year|month|week|day|date|time( ?stamp)?)$|_(at|date|time)$",
        Loosely)]
    private static partial Regex Detail();
}
