using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Streams a file's observations, and says how it read them, or how it was reading when it stopped.</summary>
internal sealed class ObservationReader
{
    private const int ObservationsPerTick = 4096;

    private readonly DataLines _lines;
    private readonly FieldReader _fields;
    private readonly DateReader? _dates;
    private LineReader _pass;

    public ObservationReader(InputFile file, ReadOptions options)
    {
        ITable table = file.OpenTable(options.Format, options.IsColumnName);
        Layout? layout = null;
        try
        {
            options = TrainingDefaults.ForTable(options, table);
            Header header = Header.Find(table, options.NoHeader, options.IsColumnName).Without(options);
            var finder = new LayoutFinder(header, options);
            layout = new DateFinder(finder.Find(), options).Find();
            _lines = new DataLines(layout, options, file);
            _dates = Layout.Time is int time ? new(header, time, options, file) : null;
            Options = TrainingDefaults.ForLayout(options, Layout) with { DateOrder = _dates?.Order };
            _fields = new FieldReader(_lines, Options, finder.Others);
            _pass = new LineReader(_lines, _fields, _dates, Options);
            if (Options.Scale is not null && Layout.Measure != Role.Value)
            {
                throw header.Fail("--scale applies to values. Name their column with --value, or leave out --scale.");
            }
        }
        catch (UserException refusal)
        {
            throw Stopped(refusal, layout is null ? $"as a table ({table.Format})" : $"({table.Format}) as {layout}");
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

    /// <summary>The format, the layout and the scale, as in "(UTF-8, commas) as a wide sheet".</summary>
    private string Manner =>
        $"({Header.Table.Format}{(_fields.HasDecimalCommas ? ", decimal commas" : "")}) as {Layout}"
        + (Options.Scale is null ? "" : $", scaled from {Options.Scale}")
        + (Options.Levels is [string low, .., string high] && Layout.Measure == Role.Value
            ? $", with levels from {Words.Quote(low)} to {Words.Quote(high)}"
            : "");

    /// <summary>Starts a pass over the file, which calls <paramref name="tick"/> every so many observations.</summary>
    public IEnumerable<Observation> Read(Action? tick = null)
    {
        Count = _fields.ClippedCount = 0;
        _pass = new LineReader(_lines, _fields, _dates, Options);
        List<Observation> found = [];
        using IEnumerator<(Row, Observation?)> lines =
            _lines.Read(TakesShortcut ? PlainLines.For(_lines, Options, _dates) : null).GetEnumerator();
        while (ReadLine(lines, found))
        {
            for (int index = 0; index < found.Count; index++)
            {
                if (++Count % ObservationsPerTick == 0)
                {
                    tick?.Invoke();
                }

                yield return found[index];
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

        string changed = (_fields.ClippedCount == 0 ? "" : $", {Words.Count(_fields.ClippedCount, "value")} clipped")
            + (Options.BlankIsZero == true ? $", {Words.Count(_pass.Blanks.Count, "blank")} as 0" : "");
        string advice = _lines.Totals.Doubtful(asTotals: true).ToArray() is [string first, ..] totals
            ? $" Taken for totals: {Words.QuoteAll(totals)}. " +
                $"If one is an id, add {Pasteable.Flag("--keep", first)}, say."
            : "";
        string dates = _dates?.Range is var (from, to) ? $", from {Words.Date(from)} to {Words.Date(to)}" : "";
        advice += Layout.DateRemark is { } remark ? $" {remark}" : "";
        return $"Read {Header.Table.Name} {Manner}{changed}; " +
            $"skipped {(skipped.Count == 0 ? "nothing" : string.Join(", ", skipped))}; found {found}{dates}.{advice}";
    }

    /// <summary>What the last pass read in a way that the user may not have meant.</summary>
    public IEnumerable<string> Doubts()
    {
        if (_lines.Totals.Doubtful(asTotals: false).ToArray() is [string first, ..] ids)
        {
            yield return $"read as ids, since their numbers do not sum up the others: {Words.QuoteAll(ids)}. " +
                $"If one is a total, add {Pasteable.Flag("--drop-ids", first)}, say.";
        }

        bool IsBinary(int column) => Header.Sample.Length > 2 && !Options.Keeps(Header.Names[column])
            && Header.Sample.Select(row => row[column]).ToHashSet().SetEquals(["0", "1"]);
        int[] binary = Array.FindAll(Layout.Measured, IsBinary);
        if (binary is [int flag, ..] && 2 * binary.Length < Layout.Measured.Count(Header.HoldsFractions) + 1)
        {
            yield return $"only 0 and 1 stand under {Header.List(binary)}, beside columns of fractions. If that is a " +
                $"trait and no item, add {Header.Flag(Header.DropFlag, flag)}, say.";
        }

        if (_pass.Repeats?.Warning is { } repeats)
        {
            yield return repeats;
        }
    }

    private static UserException Stopped(UserException refusal, string manner) =>
        new($"{refusal.Message} The file was being read {manner}.", refusal.InnerException);

    /// <summary>Replaces what was found with the next line's observations. False at the end of the file.</summary>
    private bool ReadLine(IEnumerator<(Row Row, Observation? Plain)> lines, List<Observation> found)
    {
        try
        {
            found.Clear();
            if (lines.MoveNext())
            {
                _pass.Read(lines.Current.Row, lines.Current.Plain, found);
                return true;
            }

            if (Count > 0)
            {
                _pass.Blanks.RequireOneReading();
            }

            return false;
        }
        catch (UserException refusal)
        {
            throw Stopped(refusal, Manner);
        }
    }
}
