using System.Buffers;
using System.Collections.Frozen;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>How much a label sounds like that of a total.</summary>
internal enum Wording
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>It has such a word among others, as "Total Recall" has; or it is SQL's NULL.</summary>
    Loose,

    /// <summary>"All", "Class average", "Q1 total". It could still be somebody's name.</summary>
    Plain,

    /// <summary>"Grand Total", "Total: Account".</summary>
    Certain,
}

/// <summary>How pivot tables, pandas and advertising reports word their totals.</summary>
internal static partial class TotalWords
{
    /// <summary>These make a total of whatever stands before them.</summary>
    private static readonly string[] Endings =
        ["total", "totals", "subtotal", "subtotals", "average", "avg", "mean", "median", "gesamt", "summe"];

    private static readonly string[] Sums =
    [
        .. Endings, "sum", "all", "overall", "averages", "means", "std", "stdev", "gesamtergebnis", "gesamtsumme",
        "mittelwert", "durchschnitt", "totale", "totales", "totaal", "moyenne", "promedio", "итого", "всего", "合計",
        "合计", "总计", "総計",
    ];

    /// <summary>These count only on their own.</summary>
    private static readonly string[] Lone = ["null", "min", "max", "minimum", "maximum", "count"];

    /// <summary>These go with such words, and name nobody.</summary>
    private static readonly FrozenSet<string> Fillers = FrozenSet.Create(
        "grand", "sub", "row", "column", "class", "group", "team", "final", "current", "weighted", "of", "for", "per",
        "the", "dev", "grade", "points", "marks");

    private static readonly SearchValues<string> Hints =
        SearchValues.Create([.. Sums, .. Lone, @"\N", "final", "grade", "score"], StringComparison.OrdinalIgnoreCase);

    /// <summary>A quick test that most ids fail.</summary>
    public static bool CouldBe(string label) =>
        label.AsSpan().ContainsAnyExceptInRange('0', '9') && label.AsSpan().ContainsAny(Hints);

    public static Wording Judge(string label)
    {
        if (!CouldBe(label))
        {
            return Wording.None;
        }

        string[] words = Split(label);
        return !words.Any(Sums.Contains)
            ? words is ["final", "score" or "grade"] ? Wording.Plain
                : label == @"\N" || (words is [string only] && Lone.Contains(only)) || Mark().IsMatch(label)
                ? Wording.Loose
                : Wording.None
            : Unmistakable().IsMatch(label) ? Wording.Certain
            : Endings.Contains(words[^1]) || words.All(word => Sums.Contains(word) || IsFiller(word)) ? Wording.Plain
            : Wording.Loose;
    }

    /// <summary>Whether a label is the other id of its line and a word for a total, as in "Ana Total".</summary>
    public static bool IsSubtotalOf(string label, string other) => other.Length > 0
        && ((label.StartsWith($"{other} ", StringComparison.Ordinal) && IsBareTotal(label[other.Length..]))
            || (label.EndsWith($" {other}", StringComparison.Ordinal) && IsBareTotal(label[..^other.Length])));

    /// <summary>
    /// Whether a line words its total beside the ids: unmistakably in its first column, or plainly in any column where
    /// the line has no id, as in "Overall average,NA".
    /// </summary>
    public static bool StandsBeside(Row row, int[] ids, Func<string, bool> isKept)
    {
        bool lacksIds =
            ids.All(id => (Vocabulary.IsMissing(row[id]) || Vocabulary.IsNoId(row[id])) && !isKept(row[id]));
        bool IsTotal(string label) => !isKept(label) && (lacksIds
            ? Judge(label) >= Wording.Plain && !label.Equals("all", StringComparison.OrdinalIgnoreCase)
            : Judge(label) == Wording.Certain);
        return lacksIds ? row.Fields.Any(IsTotal) : !ids.Contains(0) && IsTotal(row[0]);
    }

    /// <summary>
    /// Whether a line of a list, or of attributes, plainly words a total in place of an id or beside it.
    /// </summary>
    public static bool MarksLine(Row row, int[] ids, Func<string, bool> isId) =>
        ids.Any(id => Judge(row[id]) >= Wording.Plain && !isId(row[id])) || StandsBeside(row, ids, isId);

    private static bool IsBareTotal(string text) => Split(text) is var words && words.Any(Endings.Contains)
        && words.All(word => Endings.Contains(word) || Fillers.Contains(word));

    private static bool IsFiller(string word) =>
        Fillers.Contains(word) || ColumnNames.IsUsual(word) || ColumnNames.IsUsual(word.TrimEnd('s'));

    private static string[] Split(string label) =>
        [.. Word().Matches(label.ToLowerInvariant()).Select(match => match.Value)];

    /// <summary>How a quiz heads the sum of its questions, as in "Grade/10.00".</summary>
    [GeneratedRegex(@"^(grade|score) ?([/(].*)?$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Mark();

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"^((totals?|gesamt) ?(:| [-–—] )|(grand totals?|sub-? ?totals?|total (result|g[ée]n[ée]ral)|gesamtergebnis)$)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Unmistakable();
}
