using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// A file with one line for each user or item. It hands the library text with plain numbers in it, and the library
/// finds out what each column holds.
/// </summary>
internal sealed class AttributeFile
{
    private readonly Header _header;
    private readonly Row[] _rows;
    private readonly char? _decimalMark;

    private AttributeFile(InputFile file, FormatHints hints, char? decimalMark)
    {
        // Attributes are words such as "student" and "artist", so usual names say nothing of where the header is.
        _header = Header.Find(file.OpenTable(hints, ColumnNames.IsUsual), noHeader: false, isColumnName: _ => false);
        _rows =
        [
            .. _header.Table.ReadRows()
                .Where(row => row.Line > _header.Line && !row.IsBlank && !_header.IsRepeatedBy(row)),
        ];
        _decimalMark = _header.Table.Separator is null ? '.' : decimalMark;
    }

    /// <summary>
    /// The file finds its own format, which need not be that of the cells. Their flags settle only what it cannot.
    /// </summary>
    public static AttributeFile Open(InputFile file, FormatHints sheet, ReadOptions cells)
    {
        AttributeFile found;
        try
        {
            found = new AttributeFile(file, sheet, cells.DecimalMark);
        }
        catch (UserException) when (cells.Format.HasQuotes is not null)
        {
            sheet = sheet with { HasQuotes = cells.Format.HasQuotes };
            found = new AttributeFile(file, sheet, cells.DecimalMark);
        }

        bool isUnicode = found._header.Table.Format.Contains("UTF", StringComparison.Ordinal)
            && !found._rows.Any(row => row.Fields.Any(text => text.Contains(TextEncodings.Undecodable)));
        FormatHints settled = sheet with
        {
            Encoding = isUnicode ? null : cells.Format.Encoding,
            Separator = found._header.Names.Length > 1 ? null : cells.Format.Separator,
        };
        found = settled == sheet || found._header.Table.Separator is null
            ? found
            : new AttributeFile(file, settled with { Sheet = null }, cells.DecimalMark);
        Array.ForEach(found._rows, found._header.CheckWidth);
        return found;
    }

    /// <summary>Gives the table, and says how it was read.</summary>
    /// <param name="role">Whose attributes they are.</param>
    /// <param name="idColumn">What the table is to call its ids.</param>
    /// <param name="nameInCells">What the file of cells calls them.</param>
    /// <param name="ids">The ids that have cells.</param>
    public (IDataView View, string Account) ToView(Role role, string idColumn, string? nameInCells, HashSet<string> ids)
    {
        int id = FindIds(role, nameInCells, ids);
        ILookup<bool, int> isNamed = _header.Columns.Except([id]).ToLookup(column => _header.Names[column].Length > 0);
        var columns = new OrderedDictionary<string, string[]>
        {
            [idColumn] = [.. _rows.Select(row => SpreadsheetText.Unescape(Text(row, id)))],
        };
        foreach (int column in isNamed[true])
        {
            string name = _header.Names[column];
            if (!columns.TryAdd(name == idColumn ? $"{name} (column {column + 1})" : name, Values(column)))
            {
                throw _header.Fail($"two columns are called {Words.Quote(name)}. Give each its own name.");
            }
        }

        string skipped =
            isNamed[false].Any() ? $"; skipped {Words.Count(isNamed[false].Count(), "column")} without a name" : "";
        return (
            new TextView(columns),
            $"Read {_header.Table.Name} ({_header.Table.Format}) with {role.Word()} {_header.Quote(id)}{skipped}.");
    }

    /// <summary>
    /// The column named as the ids are; or else, of the first and those with usual names, the best match.
    /// </summary>
    private int FindIds(Role role, string? nameInCells, HashSet<string> ids)
    {
        int[] named =
        [
            .. _header.Columns.Where(
                column => nameInCells is not null && ColumnNames.Match(nameInCells, _header.Names[column])),
            .. _header.Columns.Where(column => ColumnNames.IsOwnName(_header.Names[column], role)),
        ];
        IEnumerable<int> candidates = named.Length > 0 ? named : _header.Columns
            .Where(column => ColumnNames.Suits(_header.Names[column], role))
            .Concat([Array.FindIndex(_header.Names, name => name.Length > 0), 0]);
        return candidates.MaxBy(
            column => _rows.Select(row => SpreadsheetText.Unescape(row[column])).Distinct().Count(ids.Contains));
    }

    /// <summary>A column's fields. If all are numbers, as people write them, they become plain ones.</summary>
    private string[] Values(int column)
    {
        string[] fields = [.. _rows.Select(row => Text(row, column))];
        Numeral?[] numerals =
            [.. fields.Select(text => Vocabulary.IsMissing(text) ? (Numeral?)null : Numeral.Parse(text))];
        if (numerals.Any(numeral => numeral is { IsNumber: false })
            || fields.Any(text => text is ['0', >= '0' and <= '9', ..]))
        {
            return fields;
        }

        char? mark = Numeral.MarkOf(numerals.Select(numeral => numeral?.Mark), _header.Table.Separator, _decimalMark);
        return [.. numerals.Select((numeral, row) => numeral is { } known ? Plain(known, _rows[row]) : "")];

        string Plain(Numeral numeral, Row row)
        {
            double number = numeral.With(mark)
                ?? throw _header.Fail(row, column, $"{Words.Quote(row[column])} {numeral.Ambiguity}");
            return (numeral.IsPercent ? number / 100 : number).ToString(CultureInfo.InvariantCulture);
        }
    }

    private string Text(Row row, int column) => !row[column].Contains(TextEncodings.Undecodable)
        ? row[column]
        : throw _header.Fail(row, column, $"the field {TextEncodings.UndecodableCure}");
}
