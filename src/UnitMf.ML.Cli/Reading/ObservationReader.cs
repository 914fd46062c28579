using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Streams a file's observations, and says how it read them.</summary>
internal sealed class ObservationReader
{
    private const int ObservationsPerTick = 4096;

    // A value may have been rounded to two decimals.
    private const double Rounding = 0.0051;

    private readonly DataLines _lines;
    private readonly FieldReader _fields;
    private readonly DateReader? _dates;
    private readonly HashSet<string> _idsOfSheet = [];

    public ObservationReader(InputFile file, ReadOptions options)
    {
        ITable table = file.OpenTable(options.Format, options.IsColumnName);
        options = TrainingDefaults.ForTable(options, table);
        Header header = Header.Find(table, options.NoHeader, options.IsColumnName).Without(options);
        _lines = new DataLines(new DateFinder(new LayoutFinder(header, options).Find(), options).Find(), options, file);
        _dates = Layout.Time is int time ? new(header, time, options, file) : null;
        Options = TrainingDefaults.ForLayout(options, Layout) with { DateOrder = _dates?.Order };
        _fields = new FieldReader(Layout, Options, column => file.Aside(() => UnknownWords(column)));
        if (Options.Scale is not null && Layout.Measure != Role.Value)
        {
            throw header.Fail($"--scale applies to values, but the file is {Layout}. Add --value, or drop --scale.");
        }
    }

    public Layout Layout => _lines.Layout;

    /// <summary>The options, with what they take over from training.</summary>
    public ReadOptions Options { get; }

    /// <summary>Whether <see cref="PlainLines"/> may be used. It changes nothing but the time.</summary>
    public bool TakesShortcut { get; init; } = true;

    /// <summary>How many observations the last pass yielded.</summary>
    public long Count { get; private set; }

    /// <summary>Each item's full marks, if the values are shares of those.</summary>
    public IReadOnlyDictionary<string, double> PointsByItem => _fields.PointsByItem;

    private Header Header => Layout.Header;

    /// <summary>Starts a pass over the file, which calls <paramref name="tick"/> every so many observations.</summary>
    public IEnumerable<Observation> Read(Action? tick = null)
    {
        _idsOfSheet.Clear();
        Count = _fields.ClippedCount = 0;
        List<Observation> found = [];
        PlainLines? shortcut = TakesShortcut ? PlainLines.For(_lines, Options, _dates) : null;
        foreach ((Row row, Observation? plain) in _lines.Read(shortcut))
        {
            if (plain is null)
            {
                found.Clear();
                Observe(row, found);
            }

            for (int index = 0; index < (plain is null ? found.Count : 1); index++)
            {
                if (++Count % ObservationsPerTick == 0)
                {
                    tick?.Invoke();
                }

                yield return plain ?? found[index];
            }
        }

        if (Count == 0)
        {
            throw new UserException(
                $"{Header.Table.Name} has no data. Check the file, and its columns. {Describe("none")}");
        }
    }

    /// <summary>How the file was read, what the last pass skipped, and what it found, as one line.</summary>
    public string Describe(string found)
    {
        string format = Header.Table.Format + (_fields.HasDecimalCommas ? ", decimal commas" : "");
        List<string> skipped = [.. _lines.Skipped];
        ILookup<bool, int> unused =
            (Layout is { Measure: null, IsWide: false } ? [] : Layout.Unused).ToLookup(Header.HasName);
        if (unused[true].ToArray() is [_, ..] named)
        {
            skipped.Add($"{(named.Length == 1 ? "column" : "columns")} {Header.List(named)}");
        }

        if (unused[false].Count() is > 0 and int unnamed)
        {
            skipped.Add($"{Words.Count(unnamed, "column")} without a name");
        }

        string scale = (Options.Scale is null ? "" : $", scaled from {Options.Scale}")
            + (_fields.ClippedCount == 0 ? "" : $", {Words.Count(_fields.ClippedCount, "value")} clipped");
        string advice = _lines.Totals.Doubtful(asTotals: true).ToArray() is [string first, ..] totals
            ? $" Taken for totals: {Words.QuoteAll(totals)}. If one is an id, add --keep {Words.Quote(first)}, say."
            : "";
        string dates = _dates?.Range is var (from, to) ? $", from {Words.Date(from)} to {Words.Date(to)}" : "";
        advice += Layout.DateRemark is { } remark ? $" {remark}" : "";
        return $"Read {Header.Table.Name} ({format}) as {Layout}{scale}; " +
            $"skipped {(skipped.Count == 0 ? "nothing" : string.Join(", ", skipped))}; found {found}{dates}.{advice}";
    }

    /// <summary>What the last pass read in a way that the user may not have meant.</summary>
    public IEnumerable<string> Doubts()
    {
        if (_lines.Totals.Doubtful(asTotals: false).ToArray() is [string first, ..] ids)
        {
            yield return $"read as ids, since their numbers do not sum up the others: {Words.QuoteAll(ids)}. " +
                $"If one is a total, add --drop-ids {Words.Quote(first)}, say.";
        }

        bool IsBinary(int column) => Header.Sample.Length > 2 && !Options.Keeps(Header.Names[column])
            && Header.Sample.Select(row => row[column]).ToHashSet().SetEquals(["0", "1"]);
        int[] binary = Array.FindAll(Layout.Measured, IsBinary);
        if (binary is [int flag, ..] && 2 * binary.Length < Layout.Measured.Count(Header.HoldsFractions) + 1)
        {
            yield return $"only 0 and 1 stand under {Header.List(binary)}, beside columns of fractions. If that is a " +
                $"trait and no item, add {Header.DropFlag} {Header.Quote(flag)}, say.";
        }
    }

    private string[] UnknownWords(int column) =>
    [
        .. _lines.Below(skip: (_, _) => { }).Select(row => row[column])
            .Where(text => !Vocabulary.IsMissing(text) && !Options.Skips(text) && _fields.TryOutcome(text) is null)
            .Distinct(StringComparer.OrdinalIgnoreCase).Take(FieldReader.MostUnknownWords + 1),
    ];

    private void Observe(Row row, List<Observation> found)
    {
        string down = _fields.Id(row, Layout.User);
        if (Layout.IsWide && !(Options.Wide || Options.Transpose) && !_idsOfSheet.Add(down))
        {
            throw _fields.Fail(row, Layout.User, "is on an earlier line too, so this may not be a wide sheet. If it " +
                "is, add --wide; if not, name the columns with --user, --item and --value.");
        }

        DateTime? time = _dates is null ? default(DateTime) : _dates.Read(row);
        if (time is null && Layout.Measure is not null)
        {
            Skip(" without a date");
            return;
        }

        if (Layout is { Measure: null, Item: int itemColumn })
        {
            double trials = Layout.Trials is int at && !Vocabulary.IsMissing(row[at]) ? _fields.Trials(row, at) : 0;
            found.Add(new Observation(down, _fields.Id(row, itemColumn), Trials: trials) { Time = time ?? default });
        }

        foreach (int column in Layout.Measured)
        {
            if (Layout.Measure is not null && !HasValue(row[column]))
            {
                continue;
            }

            string other = _fields.Id(Layout.IsWide ? new Row(Header.Line, Header.Names) : row, Layout.Item ?? column);
            (string user, string item) = Layout.IsTransposed ? (other, down) : (down, other);
            if ((Layout.Measure is null ? new(user, item, Trials: 0) : Measure(row, column, user, item)) is { } one)
            {
                found.Add(_dates is null ? one : one with { Time = time ?? default });
            }
        }
    }

    private bool HasValue(string field)
    {
        string? reason = Options.Skips(field) ? " with a skipped word"
            : Vocabulary.IsMissing(field) && !Options.IsOutcome(field) ? " without a value"
            : null;

        // Blanks are what a wide sheet is expected to have.
        if (reason is not null && !(Layout.IsWide && field is ""))
        {
            _lines.Skip(Layout.IsWide ? "cell" : "line", reason);
        }

        return reason is null;
    }

    private Observation? Measure(Row row, int column, string user, string item)
    {
        double amount = Layout.Measure switch
        {
            Role.Value => _fields.Value(row, column, item),
            Role.Outcome => _fields.Outcome(row, column) ? 1 : 0,
            _ => _fields.Amount(row, column),
        };
        if (Layout.Trials is not int trialsColumn)
        {
            return new Observation(user, item, amount);
        }

        if (Vocabulary.IsMissing(row[trialsColumn]))
        {
            return Skip(" without trials");
        }

        double trials = _fields.Trials(row, trialsColumn);
        if (Layout.Measure == Role.Successes && amount > trials)
        {
            amount = Options.Clip ? _fields.Clipped(trials) : throw _fields.Fail(row, column,
                $"is more than the {Words.Short(trials)} in {Header.Quote(trialsColumn)}. Correct the line, or add " +
                "--clip; if the columns are swapped, name them with --successes and --trials.");
        }

        if (trials > 0 && Layout.SuccessesToCheck is int successes && !Vocabulary.IsMissing(row[successes])
            && Math.Abs((_fields.Amount(row, successes) / trials) - amount) > Rounding)
        {
            throw _fields.Fail(row, column,
                $"is not {Header.Quote(successes)} divided by {Header.Quote(trialsColumn)}. " +
                $"Choose with --value {Header.Quote(column)} or --successes {Header.Quote(successes)}.");
        }

        return trials > 0 ? new Observation(user, item, amount, trials) : Skip(" with 0 trials");
    }

    private Observation? Skip(string reason)
    {
        _lines.Skip("line", reason);
        return null;
    }
}
