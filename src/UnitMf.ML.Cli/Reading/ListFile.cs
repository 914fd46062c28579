using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>A user or an item, and how many pairs it may be in if its line says so.</summary>
internal sealed record ListedId(string Id, int? Limit = null);

/// <summary>
/// A short table of ids or of pairs, such as people type by hand. It may have a column of limits. Without a header,
/// its columns are the ids and then the limit.
/// </summary>
internal sealed class ListFile
{
    private static readonly string[] PlainNames = ["id", "name"];

    private readonly Role[] _roles;
    private readonly Header _header;
    private readonly Row[] _rows;
    private readonly int[] _ids;
    private readonly int? _limit;

    /// <param name="file">The file, which is read at once.</param>
    /// <param name="roles">What the ids on a line are.</param>
    /// <param name="limitNames">The names of a column of limits, the usual one first; none if there is none.</param>
    /// <param name="trained">What the training file called its id columns.</param>
    /// <param name="isKnown">Whether the model has an id.</param>
    public ListFile(
        InputFile file,
        Role[] roles,
        string[] limitNames,
        IReadOnlyDictionary<Role, string> trained,
        Func<Role, string, bool> isKnown)
    {
        bool IsAny(IEnumerable<string> names, string text) => names.Any(name => ColumnNames.Match(name, text));
        bool Names(Role role, string text) =>
            ColumnNames.Suits(text, role)
            || (trained.TryGetValue(role, out string? name) && ColumnNames.Match(name, text));
        bool IsHeading(string text) => !roles.Any(role => isKnown(role, text))
            && (roles.Any(role => Names(role, text)) || IsAny([.. limitNames, .. PlainNames], text));

        ITable table = file.OpenTable(new FormatHints { IsList = true }, IsHeading);
        var headed = Header.Find(table, noHeader: false, IsHeading);
        _header = headed.Names.Any(IsHeading) || table.Names is not null
            ? headed
            : Header.Find(table, noHeader: true, IsHeading);
        _roles = roles;
        _rows = [.. table.ReadRows().Where(row => row.Line > _header.Line && !row.IsBlank)];

        // The ids that the model knows settle which column is which, and then the names do.
        List<int> free = [.. _header.Columns];
        _limit = free.Where(column => _header.IsNamed && IsAny(limitNames, _header.Names[column])).ToArray() switch
        {
            [] => !_header.IsNamed && limitNames is [_, ..] && free.Count == roles.Length + 1 ? roles.Length : null,
            [int only] => only,
            var several => throw _header.Fail($"any of {_header.List(several)} could be the limit. Keep one."),
        };
        free.Remove(_limit ?? -1);
        _ids = Array.ConvertAll(roles, role =>
        {
            int column = free.Count > 0
                ? free.MaxBy(each => (
                    _header.IsNamed && _rows.Any(row => isKnown(role, SpreadsheetText.Unescape(row[each]))),
                    Names(role, _header.Names[each])))
                : throw _header.Fail($"found no {role.Word()} column. Add one, with commas between the fields.");
            free.Remove(column);
            return column;
        });

        string Name(int column) => _header.IsNamed ? _header.Quote(column) : $"in column {column + 1}";
        string columns = string.Join(", ", roles.Zip(_ids, (role, column) => $"{role.Word()} {Name(column)}"))
            + (_limit is int limit ? $", {limitNames[0]} {Name(limit)}" : "");
        string skipped = free is [] ? "" : $"skipped {Words.Count(free.Count, "column")} ({_header.List(free)}); ";
        Account =
            $"Read {table.Name} ({table.Format}) with {columns}; {skipped}found {Words.Count(_rows.Length, "line")}.";
    }

    /// <summary>How the file was read.</summary>
    public string Account { get; }

    public ListedId[] Ids() => Array.ConvertAll(_rows, row => new ListedId(Id(row, side: 0), Limit(row)));

    public (string User, string Item)[] Pairs() => Array.ConvertAll(_rows, row => (Id(row, side: 0), Id(row, side: 1)));

    /// <summary>The ids of a file in which each has a limit and stands once.</summary>
    /// <param name="name">What its column should be called.</param>
    public OrderedDictionary<string, int> Limits(string name)
    {
        int column = _limit ?? throw _header.Fail(
            $"found no {name} among {_header.List(_header.Columns)}. Write the header {_roles[0].Word()},{name}.");
        var limits = new OrderedDictionary<string, int>();
        foreach (Row row in _rows)
        {
            int limit = Limit(row) ?? throw _header.Fail(row, column, $"the {name} are missing. For none, write 0.");
            if (!limits.TryAdd(Id(row, side: 0), limit))
            {
                throw _header.Fail(row, _ids[0], $"{Words.Quote(row[_ids[0]])} is on an earlier line too. Keep one.");
            }
        }

        return limits;
    }

    private string Id(Row row, int side)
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

    private int? Limit(Row row)
    {
        if (_limit is not int column || row[column] is "")
        {
            return null;
        }

        // Of the two readings of 1,200 or 1.200, only one is whole. 2.000 has two, and is refused.
        (double point, double comma, bool isPercent) = Numeral.Parse(row[column]);
        return new[] { point, comma }.Where(double.IsInteger).Distinct().ToArray() is [>= 0 and var limit] && !isPercent
            ? (int)Math.Min(limit, int.MaxValue)
            : throw _header.Fail(
                row, column, $"{Words.Quote(row[column])} is not plainly a whole number from 0 up. Write digits only.");
    }
}
