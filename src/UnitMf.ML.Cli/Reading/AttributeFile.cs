using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Models;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// A file with one line for each user or item. It hands the library its numbers, and text with plain dates in it,
/// and the library finds out what each column of text holds.
/// </summary>
internal sealed class AttributeFile
{
    private readonly Header _header;
    private readonly Row[] _rows;
    private readonly ReadOptions _cells;

    private AttributeFile(InputFile file, FormatHints hints, ReadOptions cells)
    {
        // Attributes are words such as "student" and "artist", so usual names say nothing of where the header is.
        _header = Header.Find(file.OpenTable(hints, ColumnNames.IsUsual), noHeader: false, isColumnName: _ => false);
        _rows =
        [
            .. _header.Table.ReadRows()
                .Where(row => row.Line > _header.Line && !row.IsBlank && !_header.IsRepeatedBy(row)),
        ];
        _cells = cells;
    }

    /// <summary>
    /// The file finds its own format, which need not be that of the cells. Their flags settle only what it cannot.
    /// </summary>
    public static AttributeFile Open(InputFile file, FormatHints sheet, ReadOptions cells)
    {
        AttributeFile found;
        sheet = sheet with { TrustsZeros = cells.Format.TrustsZeros };
        try
        {
            found = new AttributeFile(file, sheet, cells);
        }
        catch (UserException) when (cells.Format.HasQuotes is not null)
        {
            sheet = sheet with { HasQuotes = cells.Format.HasQuotes };
            found = new AttributeFile(file, sheet, cells);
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
            : new AttributeFile(file, settled with { Sheet = null }, cells);
        Array.ForEach(found._rows, found._header.CheckWidth);
        return found;
    }

    /// <summary>Gives the table, and says how it was read.</summary>
    /// <param name="role">Whose attributes they are.</param>
    /// <param name="idColumn">What the table is to call its ids.</param>
    /// <param name="nameInCells">What the file of cells calls them.</param>
    /// <param name="ids">The ids that have cells.</param>
    /// <param name="trained">What each column held in training, if the table is for a model.</param>
    public (IDataView View, string Account) ToView(
        Role role,
        string idColumn,
        string? nameInCells,
        HashSet<string> ids,
        Dictionary<string, AttributeKind>? trained)
    {
        int id = FindIds(role, nameInCells, ids);
        bool IsId(string label) => ids.Contains(label) || _cells.Keeps(label);
        Row[] rows = Array.FindAll(_rows, row => !TotalWords.MarksLine(row, [id], IsId));
        Array.ForEach(rows, row => RequireReadable(row, id));
        ILookup<bool, int> isNamed = _header.Columns.Except([id]).ToLookup(_header.HasName);
        var text = new AttributeText(_header, rows, _cells);
        var columns = new OrderedDictionary<string, Array>
        {
            [idColumn] = Array.ConvertAll(rows, row => SpreadsheetText.Unescape(row[id])),
        };
        foreach (int column in isNamed[true])
        {
            // A model takes no notice of a column that it was trained without.
            string name =
                _header.Names[column] == idColumn ? $"{idColumn} (column {column + 1})" : _header.Names[column];
            if (trained?.ContainsKey(name) == false)
            {
                continue;
            }

            Array.ForEach(rows, row => RequireReadable(row, column));
            if (!columns.TryAdd(name, text.Read(column, trained?[name])))
            {
                throw _header.Fail($"two columns are called {Words.Quote(name)}. Give each its own name.");
            }
        }

        List<string> left = [];
        if (isNamed[false].Count() is > 0 and int unnamed)
        {
            left.Add($"{Words.Count(unnamed, "column")} without a name");
        }

        if (rows.Length < _rows.Length)
        {
            left.Add($"{Words.Count(_rows.Length - rows.Length, "line")} of totals");
        }

        string skipped = left is [] ? "" : $"; skipped {string.Join(", ", left)}";
        return (
            new ArrayView(columns),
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

    private void RequireReadable(Row row, int column)
    {
        if (row[column].Contains(TextEncodings.Undecodable))
        {
            throw _header.Fail(row, column, $"the field {TextEncodings.UndecodableCure}");
        }
    }
}
