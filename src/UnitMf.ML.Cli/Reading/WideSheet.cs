namespace UnitMf.ML.Cli.Reading;

/// <summary>Sees a table as users down and items across, and judges whether that is what it is.</summary>
internal sealed class WideSheet
{
    private readonly Header _header;
    private readonly int _user;
    private readonly int[] _items;

    /// <param name="header">The table.</param>
    /// <param name="user">The column of users; by default the first that holds anything.</param>
    public WideSheet(Header header, int? user)
    {
        _header = header;
        _user = user ?? header.Columns.FirstOrDefault(column => header.Sample.Any(row => row[column].Length > 0));
        _items = [.. header.Columns.Skip(_user + 1)
            .Where(column => header.Names[column].Length > 0 && !Vocabulary.IsTotal(header.Names[column]))];
    }

    /// <summary>Whether the sample has each user once, and little but values beside them.</summary>
    public bool CouldBeWide
    {
        get
        {
            string[] users = [.. _header.Sample.Select(row => row[_user]).Where(user => user.Length > 0)];
            return _items.Length > 1 && users.Length > 0 && users.Distinct().Count() == users.Length
                && 5 * _items.Count(column => !HoldsValues(column)) < _items.Length;
        }
    }

    /// <summary>Whether it could be wide, and nothing suggests one line a cell or a missing header.</summary>
    public bool IsPlainlyWide => CouldBeWide
        && 3 * _items.Count(column => ColumnNames.IsUsual(_header.Names[column])) < _items.Length
        && !_items.Any(column => ColumnNames.IsOwnName(_header.Names[column], Role.Item))
        && !_items.Any(column => IsFraction(_header.Names[column]));

    public bool HoldsFractions(int column) => _header.Known(column).Any(IsFraction);

    public Layout ToLayout(Role? measure)
    {
        if (_items.Length == 0)
        {
            throw _header.Fail("a wide sheet needs the items' names to the right of the users' column.");
        }

        if (_items.GroupBy(column => _header.Names[column]).FirstOrDefault(g => g.Count() > 1)?.ToArray() is { } twins)
        {
            throw _header.Fail(
                $"columns {twins[0] + 1} and {twins[1] + 1} are both called {_header.Quote(twins[0])}. " +
                "Give each item of a wide sheet its own name.");
        }

        return new Layout(_header, _user, null, measure, _items);
    }

    private static bool IsFraction(string field) =>
        Numeral.Parse(field) is { WithPoint: > 0 and < 1 } or { WithComma: > 0 and < 1 };

    // A mistyped value should get its own message later, and not hide the sheet's shape.
    private bool HoldsValues(int column) => _header.Known(column)
        .Sum(field => Numeral.Parse(field).IsNumber || Vocabulary.Outcome(field) is not null ? 1 : -1) >= 0;
}
