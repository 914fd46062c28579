using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Finds the column that says when each line happened: the one that is named, or else the only one.</summary>
internal sealed partial class DateFinder(Layout layout, ReadOptions options)
{
    /// <summary>A column with a larger share of blanks may date only some outcomes, such as successes.</summary>
    private const double MostBlank = 0.1;

    private Header Header => layout.Header;

    /// <summary>The layout with its column of dates, or with a remark on why it has none.</summary>
    public Layout Find()
    {
        string? refusal = options.WhyNoDates
            ?? (layout.Measure == Role.Count ? "shares of usage are of whole totals" : null);
        if (options.Time is { } name)
        {
            return layout with { Time = Resolve(name, refusal) };
        }

        int[] free = options.NoTime || layout.IsWide ? [] : [.. layout.Unused.Intersect(Header.Columns)];
        int[] dated = Array.FindAll(free, column => ShareOfDates(column) > 0.5);
        bool IsAsTrained(int column) => options.Trained is { Time: { } trained } before
            && before.NoHeader == options.NoHeader && ColumnNames.Match(trained, Header.Names[column]);
        return (refusal, Array.FindAll(free, IsAsTrained), dated) switch
        {
            (null, [int trained], _) => layout with { Time = trained },
            (null, _, []) when Array.FindAll(free, IsCalledDate) is [int unread, ..] => Remark(WhyUnread(unread)),
            (_, _, []) => layout,
            (not null, _, _) => Remark($"The dates in {Header.List(dated)} play no part: {refusal}."),
            (_, _, [int only]) when IsComplete(only) => layout with { Time = only },
            (_, _, [int only]) => Remark(
                $"Only some lines have a date in {Header.Quote(only)}, so dates play no part. To use them, add " +
                $"{Header.Flag("--time", only)}."),
            _ => Remark($"{Header.List(dated)} all hold dates, so none is used. Choose one with --time."),
        };
    }

    /// <summary>Only under such a name is a bare number taken for a date, unless a flag says so.</summary>
    [GeneratedRegex(
        "^(year|time|.*(date|timestamp)|.*[ _](at|time))$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DateName();

    private Layout Remark(string remark) => layout with { DateRemark = remark };

    private bool IsCalledDate(int column) => Header.Known(column).FirstOrDefault() is { } first
        && (ColumnNames.Match("date", Header.Names[column])
            || (FieldText.FaultOf(first) is not null && DateName().IsMatch(Header.Names[column])));

    private string WhyUnread(int column) => Header.Known(column).First() is var first
        && FieldText.FaultOf(first) is { } fault
        ? $"The dates in {Header.Quote(column)} play no part: {fault}"
        : $"Dates play no part, since {Words.Quote(first)} in {Header.Quote(column)} is not one such as 2026-03-31.";

    private int Resolve(string name, string? refusal)
    {
        if (refusal is not null || layout.IsWide)
        {
            throw Header.Fail($"--time cannot be used: {refusal ?? "a wide sheet has no dates"}. Leave it out.");
        }

        int column = Header.Resolve("--time", name);
        return layout.Unused.Contains(column) ? column : throw Header.Fail(
            $"--time names {Header.Quote(column)}, but the file is read as {layout}. Give each role its own column.");
    }

    private bool IsComplete(int column)
    {
        int blanks = Header.Sample.Count(row => DateReader.IsBlank(row[column]));
        return ShareOfDates(column) == 1
            && (options.PairsOnly || blanks <= Math.Max(1, MostBlank * Header.Sample.Length));
    }

    /// <summary>The share of dates among a column's sampled fields, without blanks and totals.</summary>
    private double ShareOfDates(int column)
    {
        bool takesNumbers = DateName().IsMatch(Header.Names[column]);
        return Header.Known(column)
            .Where(text => !DateReader.IsBlank(text) && !TotalWords.CouldBe(text))
            .Select(text => DateText.CouldBe(text) || (takesNumbers && DateText.ParseNumber(text) is not null))
            .DefaultIfEmpty(false).Average(isDate => isDate ? 1 : 0);
    }
}
