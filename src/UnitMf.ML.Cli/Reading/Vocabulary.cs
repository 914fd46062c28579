using System.Collections.Frozen;

namespace UnitMf.ML.Cli.Reading;

/// <summary>The words that people write in place of numbers, in any letter case.</summary>
internal static class Vocabulary
{
    private static readonly FrozenSet<string> Missing = Set(
        "", "NA", "N/A", "n.a.", "<NA>", "NaN", "null", "none", @"\N", "?", "-", "--", "–", "—", "#N/A", "#DIV/0!");

    private static readonly FrozenSet<string> Successes = Set(
        "true", "t", "yes", "y", "approved", "accepted", "pass", "passed", "correct", "success");

    private static readonly FrozenSet<string> Failures = Set(
        "false", "f", "no", "n", "rejected", "declined", "denied", "fail", "failed", "incorrect", "wrong", "failure");

    private static readonly FrozenSet<string> Totals = Set(
        "total", "totals", "grand total", "sum", "average", "mean", "avg");

    /// <summary>Whether a field stands for no value. Never ask this of an id: NA is also Namibia.</summary>
    public static bool IsMissing(string field) => Missing.Contains(field);

    public static bool? Outcome(string field) =>
        Successes.Contains(field) ? true : Failures.Contains(field) ? false : null;

    /// <summary>Whether a label marks a row or column that sums up the others.</summary>
    public static bool IsTotal(string label) => Totals.Contains(label);

    private static FrozenSet<string> Set(params string[] words) => words.ToFrozenSet(StringComparer.OrdinalIgnoreCase);
}
