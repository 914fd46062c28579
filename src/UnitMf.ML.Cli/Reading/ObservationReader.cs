using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Streams a file's observations, and keeps count of what it passes over.</summary>
internal sealed class ObservationReader
{
    private const int ObservationsPerTick = 4096;

    // A value may have been rounded to two decimals.
    private const double Rounding = 0.0051;

    private readonly FieldReader _fields;
    private readonly ReadOptions _options;
    private readonly HashSet<string> _usersOfSheet = [];
    private readonly OrderedDictionary<(string Noun, string Reason), long> _skipped = [];

    public ObservationReader(InputFile file, ReadOptions options)
    {
        var header = Header.Find(
            file.OpenTable(options.Format, options.IsColumnName), options.NoHeader, options.IsColumnName);
        Layout = new LayoutFinder(header, options).Find();
        _fields = new FieldReader(Layout, options);
        _options = options;
        if (options.Scale is not null && Layout.Measure != Role.Value)
        {
            throw header.Fail($"--scale applies to values, but the file is {Layout}. Add --value, or drop --scale.");
        }
    }

    public Layout Layout { get; }

    /// <summary>How many observations the last pass yielded.</summary>
    public long Count { get; private set; }

    private Header Header => Layout.Header;

    /// <summary>Starts a pass over the file, which calls <paramref name="tick"/> every so many observations.</summary>
    public IEnumerable<Observation> Read(Action? tick = null)
    {
        _skipped.Clear();
        _usersOfSheet.Clear();
        Count = 0;
        foreach (Observation observation in Header.Table.ReadRows().Where(HoldsData).SelectMany(Observe))
        {
            if (++Count % ObservationsPerTick == 0)
            {
                tick?.Invoke();
            }

            yield return observation;
        }

        if (Count == 0)
        {
            throw new UserException(
                $"{Header.Table.Name} has no data. Check the file, and its columns. {Describe()}.");
        }
    }

    /// <summary>How the file was read and what the last pass skipped, as part of one line.</summary>
    public string Describe()
    {
        string format = Header.Table.Format + (_fields.HasDecimalCommas ? ", decimal commas" : "");
        List<string> skipped = [.. _skipped.Select(kind => Words.Count(kind.Value, kind.Key.Noun) + kind.Key.Reason)];
        if (Layout.Measure is not null && Layout.Unused.ToArray() is { Length: > 0 } unused)
        {
            skipped.Add($"{(unused.Length == 1 ? "column" : "columns")} {Header.List(unused)}");
        }

        string scale = _options.Scale is null ? "" : $", scaled from {_options.Scale}";
        return $"Read {Header.Table.Name} ({format}) as {Layout}{scale}; " +
            $"skipped {(skipped.Count == 0 ? "nothing" : string.Join(", ", skipped))}";
    }

    private bool HoldsData(Row row)
    {
        if (row.Line == Header.Line)
        {
            return false;
        }

        (string, string)? reason = row switch
        {
            { IsBlank: true } => ("empty line", ""),
            _ when row.Line < Header.Line => ("line", " above the header"),
            _ when Header.Line > 0 && row.Fields.AsSpan().StartsWith(Header.Names) => ("repeated header", ""),
            _ when Vocabulary.IsTotal(row[Layout.User]) && (Layout.Item is not int item || row[item].Length == 0) =>
                ("line", " of totals"),
            _ => null,
        };
        if (reason is null)
        {
            CheckWidth(row);
            reason = row[Layout.User].Length == 0 || row[Layout.Item ?? Layout.User].Length == 0
                ? ("line", " without an id")
                : null;
        }

        if (reason is var (noun, why))
        {
            Skip(noun, why);
        }

        return reason is null;
    }

    private void CheckWidth(Row row)
    {
        Header.CheckWidth(row);
        int width = Header.Names.Length, filled = Layout.IsWide ? row.FilledCount : 0;
        for (int column = Layout.User + 1; column < filled; column++)
        {
            if (row[column].Length > 0 && (column >= width || Header.Names[column].Length == 0))
            {
                throw _fields.Fail(row, column, "is in a column without a name. Write the item above it, or clear it.");
            }
        }
    }

    private IEnumerable<Observation> Observe(Row row)
    {
        string user = _fields.Id(row, Layout.User);
        if (Layout.IsWide && !_options.Wide && !_usersOfSheet.Add(user))
        {
            throw _fields.Fail(row, Layout.User, "is on an earlier line too, so this may not be a wide sheet. If it " +
                "is, add --wide; if not, name the columns with --user, --item and --value.");
        }

        if (Layout is { Measure: null, Item: int itemColumn })
        {
            double trials = Layout.Trials is int at && !Vocabulary.IsMissing(row[at]) ? _fields.Trials(row, at) : 0;
            yield return new Observation(user, _fields.Id(row, itemColumn), Trials: trials);
        }

        foreach (int column in Layout.Measured)
        {
            if (Layout.Measure is not null && Vocabulary.IsMissing(row[column]))
            {
                // Blanks are what a wide sheet is expected to have.
                if (!Layout.IsWide)
                {
                    Skip("line", " without a value");
                }

                continue;
            }

            string item = _fields.Id(Layout.IsWide ? new Row(Header.Line, Header.Names) : row, Layout.Item ?? column);
            if ((Layout.Measure is null ? new(user, item, Trials: 0) : Measure(row, column, user, item)) is { } found)
            {
                yield return found;
            }
        }
    }

    private Observation? Measure(Row row, int column, string user, string item)
    {
        double amount = Layout.Measure switch
        {
            Role.Value => _fields.Value(row, column),
            Role.Outcome => _fields.Outcome(row, column) ? 1 : 0,
            _ => _fields.Amount(row, column),
        };
        if (Layout.Trials is not int trialsColumn)
        {
            return new Observation(user, item, amount);
        }

        if (Vocabulary.IsMissing(row[trialsColumn]))
        {
            return Skip("line", " without trials");
        }

        double trials = _fields.Trials(row, trialsColumn);
        if (Layout.Measure == Role.Successes && amount > trials)
        {
            throw _fields.Fail(row, column,
                $"is more than the {Words.Short(trials)} in {Header.Quote(trialsColumn)}. " +
                "Correct the line, or if the columns are swapped, name them with --successes and --trials.");
        }

        if (trials > 0 && Layout.Witness is int witness && !Vocabulary.IsMissing(row[witness])
            && Math.Abs((_fields.Amount(row, witness) / trials) - amount) > Rounding)
        {
            throw _fields.Fail(row, column,
                $"is not {Header.Quote(witness)} divided by {Header.Quote(trialsColumn)}. " +
                $"Choose with --value {Header.Quote(column)} or --successes {Header.Quote(witness)}.");
        }

        return trials > 0 ? new Observation(user, item, amount, trials) : Skip("line", " with 0 trials");
    }

    private Observation? Skip(string noun, string reason)
    {
        _skipped[(noun, reason)] = _skipped.GetValueOrDefault((noun, reason)) + 1;
        return null;
    }
}

/// <summary>What one line, or one cell of a wide sheet, says about a user and an item.</summary>
/// <param name="User">The user's id.</param>
/// <param name="Item">The item's id.</param>
/// <param name="Amount">The value, successes, outcome (1 or 0) or usage count, as the layout has it.</param>
/// <param name="Trials">The number of trials. Where the file has none: 1 beside an amount, 0 for a pair.</param>
internal sealed record Observation(string User, string Item, double Amount = 0, double Trials = 1);
