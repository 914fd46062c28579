namespace UnitMf.ML.Cli.Reading;

/// <summary>Sees a table as ids down and ids across, and judges whether that is what it is.</summary>
internal sealed class WideSheet
{
    private readonly Header _header;
    private readonly ReadOptions _options;
    private readonly FullMarks? _fullMarks;

    // Columns of words beside the values, such as full names or remarks.
    private readonly int[] _notes;

    /// <param name="header">The table.</param>
    /// <param name="down">The column of ids, if it is known.</param>
    /// <param name="options">What the user has said.</param>
    public WideSheet(Header header, int? down, ReadOptions options)
    {
        (_header, _options, Ids) = (header, options, new(header));
        Down = down ?? Ids.Find(options.Transpose ? Role.Item : Role.User);

        var maxima = new FullMarksFinder(header, options);
        int[] named =
        [
            .. header.Columns.Except([Down, .. options.Usage ? [] : maxima.Partners.Keys.AsEnumerable()])
                .Where(column => header.HasName(column) && (IsAcross(column) || maxima.Partners.ContainsValue(column))),
        ];
        int[] words = [.. named.Where(column => !IsKept(column) && HoldsOnlyWords(column))];
        int numeric = named.Except(words).Count(column => !IsTotal(column));
        _notes = [.. words.Except(WordsAsValues(words, numeric))];

        // Canvas has no points in its row for the columns that it works out itself.
        int[] values = [.. named.Except(_notes)];
        _fullMarks = maxima.InRow(values) ?? (options.Usage ? null : maxima.Find(values));
        Values = _fullMarks is { Row: not null } ? [.. values.Where(_fullMarks.OfColumn.ContainsKey)] : values;
    }

    public WideIds Ids { get; }

    /// <summary>The column of ids.</summary>
    public int Down { get; }

    public int[] Values { get; }

    /// <summary>Whether the sample has each id once, and little but values beside them.</summary>
    public bool CouldBeWide
    {
        get
        {
            // A sheet stays wide however many of its columns are dropped, and however many remarks a gradebook has.
            int kept = Values.Count(column => !IsTotal(column));
            int dropped = Enumerable.Range(0, _header.Names.Length)
                .Count(column => column > Down && _header.IsDropped(column) && !HoldsOnlyWords(column));
            int count = kept + dropped;
            return Ids.AreUnique(Down) && !_header.HoldsFractions(Down) && kept > 0 && count > 1
                && (count >= (count < 3 ? 3 : 1) * _notes.Length || _fullMarks is { OfColumn.Count: > 1 });
        }
    }

    /// <summary>Whether its headings could be ids, and suggest neither one line a cell nor a line of data.</summary>
    public bool HasIdsAcross
    {
        get
        {
            string[] beside = [.. _header.Columns.Except([Down, .. Values]).Select(column => _header.Names[column])];
            int usual = Values.Count(column => ColumnNames.IsUsual(_header.Names[column]) && !IsTotal(column));

            // A department may be a trait of a wide sheet's users, but not beside a score.
            return 3 * usual < Values.Length
                && !(beside.Any(name => ColumnNames.Suits(name, Role.Item)) && usual > 0)
                && !_header.Names.Where((_, column) => column != Down || usual > 0)
                    .Any(name => ColumnNames.IsOwnName(name, Role.Item))
                && !_header.Names.Any(name => Numeral.Parse(name).IsFraction)
                && !Numeral.Parse(_header.Names[Down]).IsNumber;
        }
    }

    /// <summary>Whether it could be wide, and no other shape is as likely.</summary>
    public bool IsPlainlyWide => CouldBeWide && HasIdsAcross && (Values.Length > 2
        || !_header.Columns.Except([Down, .. Values])
            .Any(column => ColumnNames.Suits(_header.Names[column], Role.Item)));

    /// <summary>Whether the column that should hold the ids holds values, as in a bare matrix.</summary>
    public bool LacksIds => _header.Known(Down).All(text => Numeral.Parse(text).IsNumber) && _header.HoldsShares(Down)
        && (_header.HoldsFractions(Down) || _header.Known(Down).Skip(2).Any());

    public Layout ToLayout(Role? measure)
    {
        static bool IsMistyped(string points) => !Numeral.Parse(points).IsNumber && points.Any(char.IsDigit);
        if (_fullMarks is { Row.Bare: var points } && measure is not null
            && _header.Columns.Except([Down, .. Values]).Where(each => IsMistyped(points[each])).ToArray()
                is [int bad, ..])
        {
            throw _header.Fail(points, bad, "this is no number of points. Write digits only.");
        }

        if (Values.Length == 0)
        {
            string found = _notes is [.., int last]
                ? $" {_header.Quote(last)} has text such as {Words.Quote(Known(last).First())}. Write numbers there."
                : "";
            throw _header.Fail(
                $"a wide sheet needs columns of values to the right of the users, each with a name.{found}");
        }

        if (Values.Where(column => !IsTotal(column)).GroupBy(column => _header.Names[column])
            .FirstOrDefault(g => g.Count() > 1)?.ToArray() is { } twins)
        {
            throw _header.Fail(
                $"columns {twins[0] + 1} and {twins[1] + 1} are both called {_header.Quote(twins[0])}. " +
                "Give each item of a wide sheet its own name.");
        }

        return new Layout(_header, Down, null, measure, Values)
        {
            IsTransposed = _options.Transpose || (!_options.Wide && UsersRunAcross()),
            FullMarks = _fullMarks,
        };
    }

    /// <summary>Whether most of a column's sampled fields are words such as yes and no.</summary>
    public bool HoldsOutcomes(int column) => IsMostly(column, _options.IsOutcome);

    private IEnumerable<string> Known(int column) => _header.Known(column).Where(field => !_options.Skips(field));

    private bool IsMostly(int column, Func<string, bool> fits) => 2 * Known(column).Count(fits) > Known(column).Count();

    private bool IsKept(int column) => _options.Keeps(_header.Names[column]);

    private bool IsTotal(int column) => TotalWords.Judge(_header.Names[column]) >= Wording.Plain && !IsKept(column);

    /// <summary>Whole numbers left of the ids are line numbers or other ids.</summary>
    private bool IsAcross(int column) => IsKept(column) || _header.HoldsFractions(column)
        || (column > Down && !Vocabulary.IsDetail(_header.Names[column]));

    /// <summary>
    /// Yes and no are values in a sheet of them, but a trait beside numbers. So are a few other words that several
    /// columns share, such as levels of skill, although the user has yet to say what they are worth.
    /// </summary>
    private int[] WordsAsValues(int[] words, int numeric)
    {
        int[] levels = Array.FindAll(words, column => IsMostly(column, field => _options.Level(field) is not null));
        int[] outcomes = [.. words.Except(levels).Where(HoldsOutcomes)];
        bool IsWord(string field) => field.Any(char.IsLetter) && !DateText.CouldBe(field);
        int[] others = levels is [] ? [.. words.Except(outcomes).Where(column => IsMostly(column, IsWord))] : [];
        var columnsWith = others.SelectMany(column => Known(column).Distinct(StringComparer.OrdinalIgnoreCase))
            .CountBy(word => word, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        int[] graded = Array.FindAll(
            others,
            column => Known(column).Distinct().Count() <= Levels.Most
                && IsMostly(column, word => columnsWith[word] > 1 || Levels.IsKnown(word)));
        return
        [
            .. levels,
            .. outcomes.Length >= numeric + levels.Length ? outcomes : [],
            .. graded.Length > Math.Max(1, numeric + outcomes.Length) ? graded : [],
        ];
    }

    /// <summary>The ids that a model knows decide, then its training file, and then the names in the corner.</summary>
    private bool UsersRunAcross()
    {
        int Matches(Role down, Role across) => _header.Sample.Count(row => _options.IsKnown(down, row[Down]))
            + Values.Count(column => _options.IsKnown(across, _header.Names[column]));
        static bool Only(string name, Role role, Role other) =>
            ColumnNames.Suits(name, role) && !ColumnNames.Suits(name, other);
        return Matches(Role.Item, Role.User) - Matches(Role.User, Role.Item) is not 0 and int lead ? lead > 0
            : _options.Trained is { Wide: true } trained ? trained.Transpose
            : Only(_header.Names[Down], Role.Item, Role.User) || ColumnNames.IsOwnName(_header.Across, Role.User);
    }

    // One number or error is enough to make a column one of values, so that a fault gets its own message later.
    private bool HoldsOnlyWords(int column) => Known(column).Any()
        && !Known(column).Any(field => Numeral.Parse(field).IsNumber || Vocabulary.IsError(field));
}
