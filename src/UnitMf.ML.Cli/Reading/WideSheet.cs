namespace UnitMf.ML.Cli.Reading;

/// <summary>Sees a table as users down and items across, and judges whether that is what it is.</summary>
internal sealed class WideSheet
{
    private readonly Header _header;
    private readonly int _user;
    private readonly int[] _items;

    // Columns of words beside the items, such as full names or remarks.
    private readonly int[] _notes;

    /// <param name="header">The table.</param>
    /// <param name="user">The column of users; by default the first in use, unless another has a usual name.</param>
    public WideSheet(Header header, int? user)
    {
        _header = header;
        int first = header.Columns.FirstOrDefault(
            column => header.Names[column].Length > 0 || header.Sample.Any(row => row[column].Length > 0));
        _user = user ?? header.Columns.FirstOrDefault(HoldsUsers, first);

        // Whole numbers left of the users are line numbers or other ids.
        int[] named = [.. header.Columns.Where(column => header.Names[column].Length > 0
            && !Vocabulary.IsTotal(header.Names[column])
            && (column > _user || (column < _user && HoldsFractions(column))))];
        _notes = [.. named.Where(HoldsOnlyWords)];
        _items = [.. named.Except(_notes)];
    }

    /// <summary>Whether the sample has each user once, and little but values beside them.</summary>
    public bool CouldBeWide
    {
        get
        {
            string[] users = [.. _header.Sample.Select(row => row[_user]).Where(user => user.Length > 0)];
            return users.Length > 0 && users.Distinct().Count() == users.Length && !HoldsFractions(_user)
                && _items.Length > 1 && _items.Length >= 3 * _notes.Length;
        }
    }

    /// <summary>Whether it could be wide, and nothing suggests one line a cell or a missing header.</summary>
    public bool IsPlainlyWide => CouldBeWide
        && 3 * _items.Count(column => ColumnNames.IsUsual(_header.Names[column])) < _items.Length
        && !_notes.Any(column => ColumnNames.Suits(_header.Names[column], Role.Item))
        && !_header.Names.Any(name => ColumnNames.IsOwnName(name, Role.Item) || IsFraction(name))
        && !Numeral.Parse(_header.Names[_user]).IsNumber;

    public bool HoldsFractions(int column) => _header.Known(column).Any(IsFraction);

    public Layout ToLayout(Role? measure)
    {
        if (_items.Length == 0)
        {
            throw _header.Fail("a wide sheet needs columns of values to the right of the users, each with a name.");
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

    // The name is not enough: an item may be called "Customer".
    private bool HoldsUsers(int column) => ColumnNames.Suits(_header.Names[column], Role.User)
        && 2 * _header.Known(column).Distinct().Count() > _header.Sample.Length && !HoldsFractions(column);

    // One number is enough to make a column an item, so that a mistyped value gets its own message later.
    private bool HoldsOnlyWords(int column) => _header.Known(column).Any()
        && _header.Known(column).All(field => !Numeral.Parse(field).IsNumber && Vocabulary.Outcome(field) is null);
}
