using CsvHelper;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Picks a table's lines of data from among its titles and totals, and counts what is passed over.</summary>
internal sealed class DataLines
{
    private readonly ReadOptions _options;
    private readonly int? _filled;
    private readonly int[] _ids;
    private readonly OrderedDictionary<(string Noun, string Reason), long> _skipped = [];

    public DataLines(Layout layout, ReadOptions options, InputFile file)
    {
        (Layout, _options, _filled) = (layout, options, BlankIds.FindColumn(layout, options.FillDown));
        _ids = [layout.User, layout.Item ?? layout.User];
        Totals = new Totals(layout, options, file, Below(skip: (_, _) => { }));
        if (layout.IsWide)
        {
            // If every column sounds like a total, that is how the sheet names its items.
            Role across = layout.Down == Role.User ? Role.Item : Role.User;
            int[] kept = Array.FindAll(layout.Measured, column => !options.Drops(Header.Names[column]));
            int[] plain = Array.FindAll(kept, column => !Totals.IsTotal(across, Header.Names[column]));
            Layout = kept is []
                ? throw Header.Fail("--drop-ids leaves none of the sheet's columns. Drop fewer.")
                : layout with { Measured = plain is [] ? kept : plain };
        }
    }

    /// <summary>The layout, without its columns of totals.</summary>
    public Layout Layout { get; }

    public Totals Totals { get; }

    public bool FillsDown => _filled is not null;

    /// <summary>What the last pass skipped, as in "2 empty lines".</summary>
    public IEnumerable<string> Skipped =>
        _skipped.Select(kind => Words.Count(kind.Value, kind.Key.Noun) + kind.Key.Reason);

    private Header Header => Layout.Header;

    /// <summary>
    /// Starts a pass. A line that the shortcut can read comes as its observation, and any other as a row.
    /// </summary>
    public IEnumerable<(Row Row, Observation? Plain)> Read(PlainLines? shortcut)
    {
        _skipped.Clear();
        return shortcut is null ? Below(Skip).Where(IsData).Select(row => (row, (Observation?)null)) : Pass(shortcut);

        IEnumerable<(Row, Observation?)> Pass(PlainLines plain)
        {
            foreach (CsvReader record in plain.Table.ReadRecords())
            {
                if (plain.TryRead(record) is { } observation)
                {
                    yield return (default, observation);
                }
                else if (plain.Table.ToRow(record) is var row && IsBelow(row, Skip) && IsData(row))
                {
                    yield return (row, null);
                }
            }
        }
    }

    public void Skip(string noun, string reason) =>
        _skipped[(noun, reason)] = _skipped.GetValueOrDefault((noun, reason)) + 1;

    /// <summary>The lines of data for their numbers, in a pass that counts nothing.</summary>
    public IEnumerable<Row> Survey() =>
        Below(skip: (_, _) => { }).Where(row => WhyNot(row) is null).Select(row => row.Bare);

    /// <summary>The lines below the header, with their ids filled down.</summary>
    private IEnumerable<Row> Below(Action<string, string> skip)
    {
        IEnumerable<Row> rows = Header.Table.ReadRows().Where(row => IsBelow(row, skip));
        return _filled is int column ? BlankIds.FillDown(rows, column) : rows;
    }

    private bool IsBelow(Row row, Action<string, string> skip)
    {
        (string, string)? reason = row switch
        {
            { IsBlank: true } => ("empty line", ""),
            _ when row.Line < Header.FirstLine => ("line", " above the header"),
            _ when row.Line > Header.Line && Header.IsRepeatedBy(row) => ("repeated header", ""),
            _ => null,
        };
        if (reason is var (noun, why))
        {
            skip(noun, why);
        }

        return reason is null && row.Line > Header.Line && row.Line != Layout.FullMarks?.Row?.Line;
    }

    private bool IsData(Row row)
    {
        string? reason = WhyNot(row);
        if (reason is not null)
        {
            Skip("line", reason);
        }

        return reason is null;
    }

    private string? WhyNot(Row row)
    {
        string first = row[Layout.User], second = Layout.Item is int item ? row[item] : "";
        if (TotalWords.StandsBeside(row, _ids, _options.Keeps)
            || Totals.IsTotal(Layout.Down, first, second) || Totals.IsTotal(Role.Item, second, first))
        {
            return " of totals";
        }

        if (_options.Drops(first) || _options.Drops(second))
        {
            return " of dropped ids";
        }

        if (Layout is { IsWide: true, Measure: Role.Value } && Vocabulary.IsFullMarks(first) && !_options.Keeps(first))
        {
            throw Header.Fail(row, Layout.User, "a sheet may have one line of points. Put it just below the header.");
        }

        Header.CheckWidth(row);
        for (int column = Layout.User + 1; Layout.IsWide && column < row.Fields.Length; column++)
        {
            if (row[column].Length > 0 && !Header.HasName(column) && !Header.IsDropped(column))
            {
                throw Header.Fail(
                    row,
                    column,
                    $"{Words.Quote(row[column])} is in a column without a name. Write the item above it, or clear it.");
            }
        }

        return first is "" || (second is "" && !Layout.IsWide) ? " without an id" : null;
    }
}
