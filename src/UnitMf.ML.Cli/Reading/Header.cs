using System.Globalization;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>A table's column names, found below any title, and the first rows of data under them.</summary>
internal sealed class Header
{
    private const int SampleRows = 200;
    private const int TitleRows = 50;

    private Header(ITable table, Row row, Row[] sample)
    {
        (Table, Line, Sample) = (table, row.Line, sample);
        Names = row.Fields[..row.FilledCount];
    }

    public ITable Table { get; }

    /// <summary>The header's line, or 0 for a file without one.</summary>
    public long Line { get; }

    /// <summary>The names up to the last that is not blank.</summary>
    public string[] Names { get; }

    public Row[] Sample { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length);

    public static Header Find(ITable table, bool noHeader, Func<string, bool> isColumnName)
    {
        Row[] rows = [.. table.ReadRows().Where(row => !row.IsBlank).Take(SampleRows)];
        if (rows.Length == 0)
        {
            throw new UserException($"{table.Name} is empty. It needs a header line and lines of data.");
        }

        if (noHeader)
        {
            int width = rows[0].FilledCount;
            string[] numbers = [.. Enumerable.Range(1, width).Select(n => n.ToString(CultureInfo.InvariantCulture))];
            return new Header(table, new Row(0, numbers), rows);
        }

        // Rows of data can hold usual names too (a user called "student"), so the search for names goes no further
        // than one row past the first that has the form of a header.
        int[] top = [.. Enumerable.Range(0, Math.Min(rows.Length, TitleRows))];
        int Known(int row) => rows[row].Fields.Where(isColumnName).Distinct().Count();
        int spanning = top.FirstOrDefault(row => Spans(rows[row], rows[(row + 1)..]), -1);
        int named = top.Take(spanning < 0 ? top.Length : spanning + 2).MaxBy(Known);
        int index = Known(named) > 1 ? named : Math.Max(spanning, 0);
        return new Header(table, rows[index], rows[(index + 1)..]);
    }

    /// <summary>The column that a flag names, by its header or by its number.</summary>
    public int Resolve(Role role, string name)
    {
        int[] found = [.. Columns.Where(column => Names[column] == name)];
        found = found.Length > 0 ? found : [.. Columns.Where(column => ColumnNames.Match(name, Names[column]))];
        return found switch
        {
            [int only] => only,
            [] when int.TryParse(name, CultureInfo.InvariantCulture, out int n) && n > 0 && n <= Names.Length =>
                Line == 0 || !Numeral.Parse(Names[n - 1]).IsNumber ? n - 1 : throw Fail(
                    $"column {n} is headed {Quote(n - 1)}, which looks like data. If there is no header line, add " +
                    $"--no-header; if there is, give {role.Flag()} that name."),
            [] => throw Fail($"there is no column {Words.Quote(name)}. Give {role.Flag()} one of {List(Columns)}."),
            _ => throw Fail(
                $"columns {found[0] + 1} and {found[1] + 1} are both called {Words.Quote(name)}. " +
                $"Give {role.Flag()} the number of one."),
        };
    }

    /// <summary>The sampled fields of a column, without those that stand for no value.</summary>
    public IEnumerable<string> Known(int column) => Sample
        .Select(row => row[column]).Where(field => !Vocabulary.IsMissing(field) && field != Names[column]);

    /// <summary>Throws if a line of text has fewer fields than the header, or more that are filled.</summary>
    public void CheckWidth(Row row)
    {
        int width = Names.Length, filled = row.FilledCount;
        if (Table.Separator is char separator && (row.Fields.Length < width || filled > width))
        {
            string cure = filled > width
                ? $"Put quotes around any field that contains {Words.Quote($"{separator}")}, or name the column."
                : "Complete the line, with blanks where nothing is known, or remove it.";
            throw Fail(
                row,
                Math.Min(row.Fields.Length, width),
                $"the line has {Words.Count(row.Fields.Length, "field")}, but the header has {width}. {cure}");
        }
    }

    public string Quote(int column) => Words.Quote(Names[column]);

    public string List(IEnumerable<int> columns) => Words.QuoteAll(columns.Select(column => Names[column]));

    public UserException Fail(string problem) => new($"{Table.Name}, line {Math.Max(Line, 1)}: {problem}");

    /// <summary>An error about one field, with its file, line and column.</summary>
    public UserException Fail(Row row, int column, string problem)
    {
        bool isNamed = Line > 0 && column < Names.Length && Names[column].Length > 0;
        return new($"{Table.Locate(row.Line, column)}{(isNamed ? $" ({Quote(column)})" : "")}: {problem}");
    }

    /// <summary>Whether a row names the filled columns of most rows below it. A corner may stay blank.</summary>
    private static bool Spans(Row row, Row[] below)
    {
        int corner = Array.FindIndex(row.Fields, name => name.Length > 0) - 1;
        bool IsCovered(Row data) => Enumerable.Range(0, data.Fields.Length)
            .All(column => data[column].Length == 0 || row[column].Length > 0 || column == corner);
        return row.Fields.Count(name => name.Length > 0) > 1 && 2 * below.Count(IsCovered) >= below.Length;
    }
}
