using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Reads the fields of a column of dates, all in one order of day and month.</summary>
internal sealed class DateReader
{
    public const string OrderFlag = "--date-order";

    /// <summary>Totals repeat a few dates, which are worth remembering. Timestamps are not.</summary>
    private const int MostRemembered = 4096;

    private readonly Header _header;
    private readonly Dictionary<string, DateTime?> _known = [];

    /// <param name="header">The table.</param>
    /// <param name="column">The column.</param>
    /// <param name="options">What the user has said, and how training read its dates.</param>
    /// <param name="file">Is read once more if the first dates leave their order open.</param>
    public DateReader(Header header, int column, ReadOptions options, InputFile file)
    {
        (_header, Column) = (header, column);
        Order = options.DateOrder
            ?? (header.Known(column).Any(NeedsOrder) ? file.Aside(() => FindOrder(options)) : null);
    }

    public static (string Word, DateOrder? Order)[] Orders { get; } =
        [("dmy", DateOrder.DayFirst), ("mdy", DateOrder.MonthFirst), ("ymd", DateOrder.YearFirst)];

    public int Column { get; }

    /// <summary>Null if the dates leave no doubt by their form.</summary>
    public DateOrder? Order { get; }

    /// <summary>The earliest and the latest date that has been read; null before the first.</summary>
    public (DateTime First, DateTime Last)? Range { get; private set; }

    /// <summary>Whether a field stands for no date. The last two are how pandas and MySQL write that.</summary>
    public static bool IsBlank(string field) =>
        Vocabulary.IsMissing(field) || field is "NaT" || field.StartsWith("0000-00-00", StringComparison.Ordinal);

    public DateTime? TryRead(string field)
    {
        if (!_known.TryGetValue(field, out DateTime? date))
        {
            date = DateText.Parse(field, Order) ?? DateText.ParseNumber(field);
            if (_known.Count < MostRemembered)
            {
                _known.Add(field, date);
            }
        }

        if (date is { } read)
        {
            (DateTime first, DateTime last) = Range ?? (read, read);
            Range = (read < first ? read : first, read > last ? read : last);
        }

        return date;
    }

    /// <summary>A row's date, or null if its field is blank.</summary>
    public DateTime? Read(Row row) => IsBlank(row[Column]) ? null : TryRead(row[Column]) ?? throw Fail(
        row,
        NeedsOrder(row[Column])
            ? $"does not fit the order of day and month in the other dates. Correct it, or give {OrderFlag}."
            : "is not a date such as 2026-03-31, 31/03/2026 or 31 Mar 2026. Correct it, or add --no-time.");

    private static bool NeedsOrder(string field) => DateText.Parse(field) is null
        && Array.Exists(Orders, each => DateText.Parse(field, each.Order) is not null);

    /// <summary>The one order that all the column's dates fit, or else training's, if they fit that.</summary>
    private DateOrder? FindOrder(ReadOptions options)
    {
        List<DateOrder> fitting = [.. Enum.GetValues<DateOrder>()];
        Row? doubtful = null;
        foreach (Row row in _header.Table.ReadRows()
            .Where(row => row.Line > _header.Line).DistinctBy(row => row[Column].Split(':')[0]))
        {
            // Hardly anyone writes 26/03/31, so the year comes first only with hyphens, or if nothing else fits.
            string field = row[Column];
            DateOrder[] fit = [.. fitting.Where(order => DateText.Parse(field, order) is not null)];
            if (fit is [] || !NeedsOrder(field))
            {
                continue;
            }

            fitting = [.. fit.Where(order => order != DateOrder.YearFirst || fit.Length == 1 || field.Contains('-'))];
            doubtful ??= fitting.DistinctBy(order => DateText.Parse(field, order)).Count() > 1 ? row : null;
            if (fitting is [DateOrder only])
            {
                return only;
            }
        }

        IEnumerable<string> Readings(Row row) =>
            from each in Orders
            where fitting.Contains(each.Order!.Value)
            select $"{OrderFlag} {each.Word} ({Words.Date(DateText.Parse(row[Column], each.Order)!.Value)})";
        return options.Trained?.DateOrder is { } trained && fitting.Contains(trained) ? trained
            : doubtful is { } first ? throw Fail(
                first,
                "can be read in more than one way, and no other date settles it. Add " +
                $"{string.Join(" or ", Readings(first))}, or --no-time to do without dates.")
            : fitting[0];
    }

    private UserException Fail(Row row, string problem) =>
        _header.Fail(row, Column, $"{Words.Quote(row[Column])} {problem}");
}
