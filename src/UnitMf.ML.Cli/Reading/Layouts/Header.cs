using System.Globalization;
using System.IO.Enumeration;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>A table's column names, and the first rows of data under them.</summary>
internal sealed record Header
{
    public const string DropFlag = "--drop-columns";

    private const int SampleRows = 200;

    /// <summary>Where the names of some columns are longer than this together, a message gives their numbers.</summary>
    private const int LongestArgument = 200;

    public Header(ITable table, string[] names, long line, Row[] sample)
    {
        (Table, Line, FirstLine, Sample) = (table, line, line, sample);
        Names = names[..new Row(line, names).FilledCount];
    }

    public ITable Table { get; }

    /// <summary>The header's last line, or 0 if it takes none.</summary>
    public long Line { get; }

    public long FirstLine { get; init; }

    /// <summary>Whether the file names its columns. If not, their numbers do.</summary>
    public bool IsNamed { get; private init; } = true;

    /// <summary>The names up to the last that is not blank.</summary>
    public string[] Names { get; }

    /// <summary>What a pivot table calls the ids that run across, if it says.</summary>
    public string Across { get; init; } = "";

    public Row[] Sample { get; }

    /// <summary>Whether the sample is all the table's rows.</summary>
    public bool IsSampledWhole { get; private init; }

    /// <summary>The columns that the user has not dropped.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length).Where(column => !IsDropped(column));

    private HashSet<int> Dropped { get; init; } = [];

    public static Header Find(ITable table, bool noHeader, Func<string, bool> isColumnName)
    {
        Row[] rows = [.. table.ReadRows().Where(row => !row.IsBlank).Take(SampleRows)];
        if (rows.Length == 0)
        {
            throw new UserException($"{table.Name} is empty. It needs a header line and lines of data.");
        }

        Header header = noHeader
            ? new(table, [.. Enumerable.Range(0, table.Names?.Length ?? rows[0].FilledCount).Select(Number)], 0, rows)
            : table.Names is { } names ? new(table, names, line: 0, rows)
            : new HeaderFinder(rows, isColumnName).Find(table);
        return header with { IsNamed = !noHeader, IsSampledWhole = rows.Length < SampleRows };
    }

    /// <summary>Leaves out the columns that a flag drops, and those that training dropped and no flag wants.</summary>
    public Header Without(ReadOptions options)
    {
        IEnumerable<int> Matching(string pattern) =>
            Columns.Where(column => FileSystemName.MatchesSimpleExpression(pattern, Names[column]));
        IEnumerable<int> Named(string text) => Matching(text).ToArray() is [_, ..] found ? found
            : text.Contains(',') ? text.Split(',', StringSplitOptions.TrimEntries).SelectMany(Named)
            : [Resolve(DropFlag, text)];
        bool IsWanted(string name) => options.Keeps(name) || options.Columns.Values.Contains(name);
        string[] before = options.Trained?.DropColumns ?? [];
        return this with
        {
            Dropped =
            [
                .. Columns.Where(column => before.Contains(Names[column]) && !IsWanted(Names[column])),
                .. options.DropColumns.SelectMany(Named),
            ],
        };
    }

    public bool IsDropped(int column) => Dropped.Contains(column);

    public bool HasName(int column) => column < Names.Length && Names[column].Length > 0;

    public bool IsRepeatedBy(Row row) => Line > 0 && row.Fields.AsSpan().StartsWith(Names);

    /// <summary>The column that a flag names, by its header or by its number.</summary>
    public int Resolve(string flag, string name)
    {
        int[] found = [.. Columns.Where(column => Names[column] == name)];
        found = found.Length > 0 ? found : [.. Columns.Where(column => ColumnNames.Match(name, Names[column]))];
        return found switch
        {
            [int only] => only,
            [] when int.TryParse(name, CultureInfo.InvariantCulture, out int n) && n > 0 && n <= Names.Length =>
                Line == 0 || flag == DropFlag || !Numeral.Parse(Names[n - 1]).IsNumber ? n - 1 : throw Fail(
                    $"column {n} is headed {Quote(n - 1)}, which looks like data. If there is no header line, add " +
                    $"--no-header; if there is, use that name with {flag}."),
            [] => throw Fail($"there is no column {Words.Quote(name)}. Give {flag} one of {List(Columns)}."),
            _ => throw Fail(
                $"columns {found[0] + 1} and {found[1] + 1} are both called {Words.Quote(name)}. " +
                $"Give {flag} the number of one."),
        };
    }

    /// <summary>The sampled fields of a column, without those that stand for no value.</summary>
    public IEnumerable<string> Known(int column) => Sample
        .Select(row => row.Bare[column]).Where(field => !Vocabulary.IsMissing(field) && field != Names[column]);

    public bool HoldsFractions(int column) => Known(column).Any(field => Numeral.Parse(field).IsFraction);

    /// <summary>Whether the sampled numbers of a column all lie in [0,1], or are percentages.</summary>
    public bool HoldsShares(int column) => Known(column).Select(Numeral.Parse).All(numeral => numeral
        is { IsNumber: false } or { IsPercent: true } or { WithPoint: >= 0 and <= 1 } or { WithComma: >= 0 and <= 1 });

    /// <summary>The distinct fields of a column, as a share of its sampled ones. NaN if it has none.</summary>
    public double Variety(int column) => (double)Known(column).Distinct().Count() / Known(column).Count();

    /// <summary>The sampled rows that would have more successes than trials, if these columns held them.</summary>
    public IEnumerable<Row> RowsExceeding(int successes, int trials) =>
        Sample.Where(row => Numeral.Guess(row.Bare[successes]) > Numeral.Guess(row.Bare[trials]));

    /// <summary>Throws if a line of text has fewer fields than the header, or more that are filled.</summary>
    public void CheckWidth(Row row)
    {
        int width = Names.Length, filled = row.FilledCount;
        if (Table.Separator is { } separator && (row.Fields.Length < width || filled > width))
        {
            string cure = filled > width
                ? $"Put quotes around any field that contains the separator ({Separators.Describe(separator)}), " +
                    "or name the column."
                : "Complete the line, with blanks where nothing is known, or remove it.";
            throw Fail(
                row,
                Math.Min(row.Fields.Length, width),
                $"the line has {Words.Count(row.Fields.Length, "field")}, but the header has {width}. {cure}");
        }
    }

    public string Quote(int column) => Words.Quote(Names[column]);

    public string List(IEnumerable<int> columns) => Words.QuoteAll(columns.Select(column => Names[column]));

    /// <summary>A flag that names some columns, to be pasted. It has their numbers where names would not do.</summary>
    public string Flag(string flag, params int[] columns)
    {
        bool IsFit(string name) => name is not "" && Pasteable.IsPlain(name) && !name.Contains('*')
            && (columns.Length == 1 || !name.Contains(',')) && Names.Count(name.Equals) == 1;
        bool areShort = columns.Sum(column => Names[column].Length) <= LongestArgument;

        // A column that is called "2" hides the second one's number.
        return Pasteable.Flag(flag, string.Join(',', columns.Select(column =>
            (areShort && IsFit(Names[column])) || Names.Contains(Number(column)) ? Names[column] : Number(column))));
    }

    public UserException Fail(string problem) =>
        new($"{Table.Name}{(Table.Names is null ? $", line {Math.Max(Line, 1)}" : "")}: {problem}");

    /// <summary>An error about one field, with its file, line and column.</summary>
    public UserException Fail(Row row, int column, string problem)
    {
        string name = IsNamed && HasName(column) ? $" ({Quote(column)})" : "";
        return new($"{Table.Locate(row.Line, column)}{name}: {FieldText.FaultOf(row[column]) ?? problem}");
    }

    private static string Number(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);
}
