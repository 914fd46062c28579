using System.Globalization;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Finds the header among a table's first rows: below any title, on one level or several.</summary>
/// <param name="rows">The first rows that are not blank.</param>
/// <param name="isColumnName">Knows a header's words.</param>
internal sealed class HeaderFinder(Row[] rows, Func<string, bool> isColumnName)
{
    private const int TitleRows = 50, MostLevels = 4;

    public Header Find(ITable table)
    {
        // Rows of data can hold usual names too (a user called "student"), so the search for names goes no further
        // than one row past the first that has the form of a header.
        int[] top = [.. Enumerable.Range(0, Math.Min(rows.Length, TitleRows))];
        int spanning = top.FirstOrDefault(row => Spans(row) || LacksRowNames(row), -1);
        int named = top.Take(spanning < 0 ? top.Length : spanning + 2).MaxBy(Known);
        int index = Known(named) > 1 ? named : Math.Max(spanning, 0);
        int levels = HasTwins(rows[index].Fields) ? MostLevels : 1;
        if (top.Take(index + levels + 1).FirstOrDefault(NamesIndex) is > 0 and int below)
        {
            int count = rows[below].FilledCount;
            string[] names = [.. rows[below].Fields[..count], .. rows[below - 1].Fields[count..]];
            Header joined = JoinLevels(table, names, below - 1, top: below - 1, last: below);
            return joined with { Across = rows[below - 1][0] };
        }

        if (LacksRowNames(index) || Known(index) > 1)
        {
            string[] names = LacksRowNames(index) ? ["", .. rows[index].Fields] : rows[index].Fields;
            return new Header(table, names, rows[index].Line, rows[(index + 1)..]);
        }

        // Names that repeat are an upper level.
        int level = index;
        while (HasTwins(rows[level].Fields) && HoldsLabels(level + 1))
        {
            level++;
        }

        return JoinLevels(table, rows[level].Fields, level, top: index, last: level);
    }

    private static bool HasTwins(IEnumerable<string> names) =>
        names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1);

    private static bool NamesIds(string text) =>
        ColumnNames.Suits(text, Role.User) || ColumnNames.Suits(text, Role.Item);

    private static bool NamesValues(string text) => ColumnNames.Suits(text, Role.Value);

    private int Known(int row) => rows[row].Fields.Where(isColumnName).Distinct().Count();

    /// <summary>Whether a row names the filled columns of most rows below it. A corner may stay blank.</summary>
    private bool Spans(int index)
    {
        (Row row, Row[] below) = (rows[index], rows[(index + 1)..]);
        int corner = Array.FindIndex(row.Fields, name => name.Length > 0) - 1;
        bool IsCovered(Row data) => Enumerable.Range(0, data.Fields.Length)
            .All(column => data[column].Length == 0 || row[column].Length > 0 || column == corner);
        return row.Fields.Count(name => name.Length > 0) > 1 && 2 * below.Count(IsCovered) >= below.Length;
    }

    /// <summary>
    /// Whether a row is one field short of all below it, since R writes no name above its row names. Beside usual
    /// names those are line numbers; anything else is more likely a stray separator.
    /// </summary>
    private bool LacksRowNames(int index)
    {
        (Row row, Row[] below) = (rows[index], rows[(index + 1)..]);
        int width = row.Fields.Length;
        return width > 1 && row.Fields.All(name => name.Length > 0)
            && below.All(data => data.Fields.Length == width + 1) && below.Any(data => data[width].Length > 0)
            && !HasTwins(below.Select(data => data[0]))
            && (Known(index) > 1
                ? Numeral.CountUp(below.Select(data => data[0])) && !IsSplitFraction(below, width)
                : !IsHeaderBelowTitle(index + 1));
    }

    private bool IsHeaderBelowTitle(int index) => Spans(index) && (HoldsLabels(index) || NamesIds(rows[index][0])
        || (rows[index][1].Length >= "2026".Length && Numeral.CountUp(rows[index].Fields.Skip(1))));

    private static bool IsSplitFraction(Row[] below, int last) => below.All(
        data => data[last - 1] is "0" or "1" && ulong.TryParse(data[last], CultureInfo.InvariantCulture, out _));

    /// <summary>Whether a row holds no values, past its first column.</summary>
    private bool HoldsLabels(int index) => index + 1 < rows.Length && rows[index].FilledCount > 1
        && (rows[index][0] is "" || rows[index + 1].FilledCount == 1
            || rows[index].Fields.Skip(1).All(text => text is "" || !Vocabulary.IsValue(text)))
        && !rows[index].Fields.Any(text => Numeral.Parse(text).IsFraction);

    /// <summary>
    /// Whether a row is the one that pandas writes below a header of several levels, which names the first columns and
    /// no others. A user without values looks much the same, but has no usual name and no level above the header.
    /// </summary>
    private bool NamesIndex(int index)
    {
        int count = rows[index].FilledCount;
        if (index == 0 || index + 1 == rows.Length || rows[index - 1].FilledCount < count + 2)
        {
            return false;
        }

        Row labels = rows[index - 1];
        bool hasUpperLevel = index > 1 && rows[index - 2][count].Length > 0
            && (HasTwins(rows[index - 2].Fields) || rows[index - 2].FilledCount < labels.FilledCount);
        return labels.Fields[1..count].All(name => name is "")
            && !labels.Fields.Any(text => Numeral.Parse(text).IsFraction)
            && (NamesIds(rows[index][count - 1])
                ? hasUpperLevel || (NamesIds(labels[0]) && !labels.Fields.Any(NamesValues))
                : hasUpperLevel && (labels[0].Length > 0 || HasTwins(rows[index - 2].Fields)));
    }

    /// <summary>Joins the names with the levels above theirs: up to the top one, and on until they differ.</summary>
    private Header JoinLevels(ITable table, string[] names, int level, int top, int last)
    {
        while (level > 0 && (level > top || HasTwins(names)))
        {
            names = Join(table, rows[--level], names);
        }

        return new Header(table, names, rows[last].Line, rows[(last + 1)..]) { FirstLine = rows[level].Line };
    }

    /// <summary>Puts a level's labels before the names, if those need it. A label holds up to the next one.</summary>
    private static string[] Join(ITable table, Row level, string[] names)
    {
        string label = "";
        string[] labels =
            [.. names.Select((name, column) => level[column] is [_, ..] own ? label = own : name is "" ? "" : label)];
        if (labels.Skip(1).Where(Vocabulary.IsMeasure).Distinct().ToArray() is [_, _, ..] measures)
        {
            throw new UserException(
                $"{table.Name}, line {level.Line}: the sheet has several measures side by side " +
                $"({Words.QuoteAll(measures)}). Export one of them, or one line a cell.");
        }

        bool isNeeded = HasTwins(names) && labels.Skip(1).Where(text => text.Length > 0).Distinct().Count() > 1;
        return [.. names.Select((name, column) => name is "" ? labels[column]
            : isNeeded && column > 0 && labels[column] != name ? $"{labels[column]} {name}".TrimStart()
            : name)];
    }
}
