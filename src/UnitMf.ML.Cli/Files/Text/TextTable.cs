using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>CSV and its relatives.</summary>
internal sealed class TextTable : ITable
{
    private readonly TextFile _text;
    private readonly bool _trustsQuotes, _hasQuotes;

    public TextTable(TextFile text, FormatHints hints, Func<string, bool> isColumnName)
    {
        (_text, _trustsQuotes) = (text, hints.HasQuotes ?? false);
        Separator = hints.Separator ?? Separators.Detect(text.Start, isColumnName, allowsSpaces: !hints.IsList);
        _hasQuotes = hints.HasQuotes ?? !IsPlainTsv();
        Format = $"{text.Format}, {Separators.Describe(Separator)}{(_hasQuotes ? "" : ", quotes as text")}";
    }

    public string Name => _text.Name;

    public string Format { get; }

    public string Separator { get; }

    public string Locate(long line, int column) => $"{Name}, line {line}, column {column + 1}";

    public IEnumerable<Row> ReadRows() => ReadRecords().Select(ToRow);

    /// <inheritdoc cref="TextFile.ReadRecords"/>
    public IEnumerable<CsvReader> ReadRecords() => _text.ReadRecords(Separators.Options(Separator, _hasQuotes));

    public Row ToRow(CsvReader record)
    {
        if (_hasQuotes && FindFault(record) is { } fault)
        {
            throw _text.Fail(record.LineNumber, fault);
        }

        string[] fields = Separators.Split(record, Separator);
        return fields.Length <= Limits.Columns
            ? new Row(record.LineNumber, fields)
            : throw _text.Fail(record.LineNumber, Limits.TooManyColumns);
    }

    private string? FindFault(CsvReader record) =>
        Separator == Separators.DoubleColon ? null : Quotes.FindFault(record, _trustsQuotes);

    /// <summary>
    /// Databases and scripts write tabs without any quoting. That is taken to be so where the quotes make no sense as
    /// CSV's, and the first line has none.
    /// </summary>
    private bool IsPlainTsv()
    {
        if (Separator != "\t" || _text.Start.TrimStart().TakeWhile(c => c is not ('\n' or '\r')).Contains('"'))
        {
            return false;
        }

        try
        {
            return _text.ReadRecords(Separators.Options(Separator, hasQuotes: true))
                .Any(each => FindFault(each) is not null);
        }
        catch (UserException)
        {
            // An open quote ran into the limit of a line. Any other fault will come up again.
            return true;
        }
    }
}
