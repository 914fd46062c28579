using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// A table of ids or of pairs, such as people type by hand. It may have columns of numbers. Without a header, its
/// columns are the ids and then the first of those.
/// </summary>
internal sealed class ListFile
{
    private readonly Role[] _roles;
    private readonly Header _header;
    private readonly int[] _ids;
    private readonly OrderedDictionary<ListColumn, int> _numbers = [];
    private readonly Dictionary<int, char?> _marks = [];

    /// <param name="file">The file, which is read at once.</param>
    /// <param name="ids">What the ids on a line are.</param>
    /// <param name="numbers">The columns of numbers to look for.</param>
    public ListFile(InputFile file, ListIds ids, ListColumn[] numbers)
    {
        bool IsHeading(string text) =>
            !ids.IsId(text) && (ids.IsName(text) || numbers.Any(column => column.IsCalled(text)));

        ITable table = file.OpenTable(new FormatHints { IsList = true }, IsHeading);
        var headed = Header.Find(table, noHeader: false, IsHeading);
        _header = headed.Names.Any(IsHeading) || table.Names is not null
            ? headed
            : Header.Find(table, noHeader: true, IsHeading);
        _roles = ids.Roles;
        Row[] lines = [.. table.ReadRows().Where(row => row.Line > _header.Line && !row.IsBlank)];
        FindNumbers(numbers);
        List<int> free = [.. _header.Columns.Except(_numbers.Values)];
        _ids = Array.ConvertAll(_roles, role => ids.Take(free, role, _header, lines));
        Rows = Array.FindAll(lines, row => !TotalWords.MarksLine(row, _ids, ids.IsId) && !SumsUp(row, lines, ids));
        Account = Describe(table, free, totalCount: lines.Length - Rows.Length);
    }

    /// <summary>How the file was read.</summary>
    public string Account { get; }

    public Row[] Rows { get; }

    public (string User, string Item)[] Pairs() => Array.ConvertAll(Rows, row => (Id(row), Id(row, side: 1)));

    public bool Has(ListColumn column) => _numbers.ContainsKey(column);

    /// <summary>What the header calls a column, even one that was not asked for; null if it names none.</summary>
    public string? HeadingOf(ListColumn column) => column.Find(_header) is [int at, ..] ? _header.Names[at] : null;

    /// <summary>Whether a column is there, and has a number on any line.</summary>
    public bool HasNumbers(ListColumn column) =>
        _numbers.TryGetValue(column, out int at) && Rows.Any(row => Numeral.Parse(row.Bare[at]).IsNumber);

    /// <summary>The error for a column that is needed, and not there.</summary>
    public UserException Lacks(ListColumn column) => _header.Fail(
        $"found no {column.Name} among {_header.List(_header.Columns)}. " +
        $"Write the header {_roles[0].Word()},{column.Name}.");

    /// <summary>An error about a line's number in a column, or else about its first id.</summary>
    public UserException Fail(Row row, ListColumn? column, string problem) =>
        _header.Fail(row, column is null ? _ids[0] : _numbers[column], problem);

    public string Id(Row row, int side = 0)
    {
        if (row.FilledCount > _header.Names.Length)
        {
            _header.CheckWidth(row);
        }

        string field = row[_ids[side]];
        string? fault = field is "" ? "is missing. Fill it in, or remove the line."
            : field.Contains(TextEncodings.Undecodable) ? "is not in a known encoding. Save the file as UTF-8."
            : null;
        return fault is null
            ? SpreadsheetText.Unescape(field)
            : throw _header.Fail(row, _ids[side], $"the {_roles[side].Word()} {fault}");
    }

    /// <summary>A line's whole number from 0 up; null if it is blank, or the file lacks the column.</summary>
    public int? Whole(Row row, ListColumn column)
    {
        if (!_numbers.TryGetValue(column, out int at) || row[at] is "")
        {
            return null;
        }

        // Of the two readings of 1,200 or 1.200, only one is whole. 2.000 has two, and is refused.
        (double point, double comma, bool isPercent) = Numeral.Parse(row.Bare[at]);
        return new[] { point, comma }.Where(double.IsInteger).Distinct().ToArray() is [>= 0 and var limit] && !isPercent
            ? (int)Math.Min(limit, int.MaxValue)
            : throw Fail(
                row, column, $"{Words.Quote(row[at])} is not plainly a whole number from 0 up. Write digits only.");
    }

    /// <summary>The same for any number from 0 up.</summary>
    public double? Number(Row row, ListColumn column)
    {
        if (!_numbers.TryGetValue(column, out int at) || row[at] is "")
        {
            return null;
        }

        var numeral = Numeral.Parse(row.Bare[at]);
        return numeral.With(MarkOf(at)) switch
        {
            >= 0 and double number when !numeral.IsPercent => number,
            null when numeral.IsNumber => throw Fail(
                row,
                column,
                $"{Words.Quote(row[at])} could be {Words.Short(numeral.WithPoint)} or " +
                $"{Words.Short(numeral.WithComma)}. Write the one that you mean just so, with a 0 after any decimals."),
            _ => throw Fail(row, column, $"{Words.Quote(row[at])} is not a number from 0 up. Write one, with no unit."),
        };
    }

    /// <summary>A column's decimal mark. A format without a separator has points, as one with commas does.</summary>
    private char? MarkOf(int column) => _marks.TryGetValue(column, out char? mark) ? mark : _marks[column] =
        Numeral.MarkOf(Rows.Select(row => Numeral.Parse(row.Bare[column]).Mark), _header.Table.Separator ?? ",");

    private void FindNumbers(ListColumn[] numbers)
    {
        foreach (ListColumn wanted in numbers)
        {
            int[] found = _header.IsNamed
                ? wanted.Find(_header)
                : wanted == numbers[0] && _header.Names.Length == _roles.Length + 1 ? [_roles.Length] : [];
            if (found.Length > 1)
            {
                throw _header.Fail($"any of {_header.List(found)} could be the {wanted.Name}. Keep one.");
            }

            Array.ForEach(found, column => _numbers.Add(wanted, column));
        }
    }

    /// <summary>Whether a line such as "All departments" has the sum of the others' numbers.</summary>
    private bool SumsUp(Row row, Row[] lines, ListIds ids) =>
        TotalWords.Judge(row[_ids[0]]) == Wording.Loose && !ids.IsId(row[_ids[0]]) && lines.Length > 2
        && _numbers.Values.Any(column => 2 * Numeral.Guess(row.Bare[column])
            == lines.Select(line => Numeral.Guess(line.Bare[column])).Where(double.IsFinite).Sum());

    private string Describe(ITable table, List<int> unused, int totalCount)
    {
        string Name(int column) => _header.IsNamed ? _header.Quote(column) : $"in column {column + 1}";
        string columns = string.Join(", ", _roles.Zip(_ids, (role, column) => $"{role.Word()} {Name(column)}")
            .Concat(_numbers.Select(number => $"{number.Key.Name} {Name(number.Value)}")));
        string skipped = (totalCount == 0 ? "" : $"skipped {Words.Count(totalCount, "line")} of totals; ")
            + (unused is [] ? "" : $"skipped {Words.Count(unused.Count, "column")} ({_header.List(unused)}); ");
        return $"Read {table.Name} ({table.Format}) with {columns}; {skipped}found {Words.Count(Rows.Length, "line")}.";
    }
}
