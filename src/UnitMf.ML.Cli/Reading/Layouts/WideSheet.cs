using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Sees a table as ids down and ids across, and judges whether that is what it is.</summary>
internal sealed class WideSheet
{
    private readonly Header _header;
    private readonly ReadOptions _options;
    private readonly int _down;
    private readonly int[] _values;

    // Columns of words beside the values, such as full names or remarks.
    private readonly int[] _notes;

    /// <summary>A gradebook's row with each column's full marks.</summary>
    private readonly Row? _points;

    /// <param name="header">The table.</param>
    /// <param name="down">The column of ids, if it is known.</param>
    /// <param name="options">What the user has said.</param>
    public WideSheet(Header header, int? down, ReadOptions options)
    {
        (_header, _options) = (header, options);
        _points = header.Sample.Cast<Row?>().FirstOrDefault(
            row => row!.Value.Fields.Any(label => Vocabulary.IsFullMarks(label) && !options.Keeps(label)));
        _down = down ?? FindIds();

        int[] named =
            [.. header.Columns.Where(column => header.HasName(column) && column != _down && IsAcross(column))];
        int[] words = [.. named.Where(column => !IsKept(column) && HoldsOnlyWords(column))];

        // Yes and no are values in a sheet of them, but a trait beside numbers.
        int[] outcomes = [.. words.Where(column => Known(column).Count(options.IsOutcome) * 2 > Known(column).Count())];
        int numeric = named.Except(words).Count(column => !IsTotal(column));
        _notes = outcomes.Length >= numeric ? [.. words.Except(outcomes)] : words;
        _values = [.. named.Except(_notes).Where(column => _points is null || PointsOf(column) > 0)];
    }

    /// <summary>Whether the sample has each id once, and little but values beside them.</summary>
    public bool CouldBeWide
    {
        get
        {
            string[] ids = [.. _header.Sample.Select(row => row[_down])
                .Where(id => id.Length > 0 && TotalWords.Judge(id) < Wording.Plain)];
            int count = _values.Count(column => !IsTotal(column));
            return ids.Length > 0 && ids.Distinct().Count() == ids.Length && !_header.HoldsFractions(_down)
                && count > 1 && count >= (count < 3 ? 3 : 1) * _notes.Length;
        }
    }

    /// <summary>Whether it could be wide, and nothing suggests one line a cell or a missing header.</summary>
    public bool IsPlainlyWide
    {
        get
        {
            string[] beside = [.. _header.Columns.Except([_down, .. _values]).Select(column => _header.Names[column])];
            int usual = _values.Count(column => ColumnNames.IsUsual(_header.Names[column]) && !IsTotal(column));

            // A department may be a trait of a wide sheet's users, but not beside a score.
            return CouldBeWide && 3 * usual < _values.Length
                && !(beside.Any(name => ColumnNames.Suits(name, Role.Item)) && (usual > 0 || _values.Length < 3))
                && !_header.Names.Where((_, column) => column != _down || usual > 0)
                    .Any(name => ColumnNames.IsOwnName(name, Role.Item))
                && !_header.Names.Any(name => Numeral.Parse(name).IsFraction)
                && !Numeral.Parse(_header.Names[_down]).IsNumber;
        }
    }

    public Layout ToLayout(Role? measure)
    {
        foreach (int column in _points is null || measure is null ? [] : _header.Columns.Except([_down, .. _values]))
        {
            if (double.IsNaN(PointsOf(column)) && _points!.Value[column].Any(char.IsDigit))
            {
                throw _header.Fail(_points.Value, column, "this is no number of points. Write digits only.");
            }
        }

        if (_values.Length == 0)
        {
            throw _header.Fail("a wide sheet needs columns of values to the right of the users, each with a name.");
        }

        if (_values.Where(column => !IsTotal(column)).GroupBy(column => _header.Names[column])
            .FirstOrDefault(g => g.Count() > 1)?.ToArray() is { } twins)
        {
            throw _header.Fail(
                $"columns {twins[0] + 1} and {twins[1] + 1} are both called {_header.Quote(twins[0])}. " +
                "Give each item of a wide sheet its own name.");
        }

        return new Layout(_header, _down, null, measure, _values)
        {
            IsTransposed = _options.Transpose || (!_options.Wide && UsersRunAcross()),
            Points = _points is { } row ? (row.Line, _values.ToDictionary(column => column, PointsOf)) : null,
        };
    }

    private IEnumerable<string> Known(int column) => _header.Known(column).Where(field => !_options.Skips(field));

    private bool IsKept(int column) => _options.Keeps(_header.Names[column]);

    private bool IsTotal(int column) => TotalWords.Judge(_header.Names[column]) >= Wording.Plain && !IsKept(column);

    /// <summary>NaN for a blank, or a remark such as "(read only)".</summary>
    private double PointsOf(int column) => Numeral.Guess(_points!.Value[column], _options.DecimalMark);

    /// <summary>Whole numbers left of the ids are line numbers or other ids.</summary>
    private bool IsAcross(int column) => IsKept(column) || _header.HoldsFractions(column)
        || (column > _down && !Vocabulary.IsDetail(_header.Names[column]));

    /// <summary>The column with a usual name; or else the first in use, unless that only numbers the rows.</summary>
    private int FindIds()
    {
        int[] used = [.. _header.Columns.Where(
            column => _header.HasName(column) || _header.Sample.Any(row => row[column].Length > 0))];

        // The name is not enough: an item may be called "Customer".
        Role role = _options.Transpose ? Role.Item : Role.User;
        return used.FirstOrDefault(
            column => ColumnNames.Suits(_header.Names[column], role) && IsVaried(column),
            used is [int first, int second, ..] && NumbersRows(first) && HoldsNames(second)
                ? second
                : used.FirstOrDefault());
    }

    private bool IsVaried(int column) =>
        2 * Known(column).Distinct().Count() > _header.Sample.Length && !_header.HoldsFractions(column);

    private bool NumbersRows(int column) => Vocabulary.IsLineNumber(_header.Names[column])
        && Numeral.CountUp(Known(column).Where(text => TotalWords.Judge(text) < Wording.Plain));

    private bool HoldsNames(int column) => IsVaried(column) && (Vocabulary.IsId(_header.Names[column])
        || 2 * Known(column).Count(Vocabulary.IsValue) < Known(column).Count());

    /// <summary>The ids that a model knows decide, then its training file, and then the names in the corner.</summary>
    private bool UsersRunAcross()
    {
        int Matches(Role down, Role across) => _header.Sample.Count(row => _options.IsKnown(down, row[_down]))
            + _values.Count(column => _options.IsKnown(across, _header.Names[column]));
        static bool Only(string name, Role role, Role other) =>
            ColumnNames.Suits(name, role) && !ColumnNames.Suits(name, other);
        return Matches(Role.Item, Role.User) - Matches(Role.User, Role.Item) is not 0 and int lead ? lead > 0
            : _options.Trained is { Wide: true } trained ? trained.Transpose
            : Only(_header.Names[_down], Role.Item, Role.User) || ColumnNames.IsOwnName(_header.Across, Role.User);
    }

    // One number or error is enough to make a column one of values, so that a fault gets its own message later.
    private bool HoldsOnlyWords(int column) => Known(column).Any()
        && !Known(column).Any(field => Numeral.Parse(field).IsNumber || Vocabulary.IsError(field));
}
