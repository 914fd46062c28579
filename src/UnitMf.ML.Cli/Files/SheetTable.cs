using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace UnitMf.ML.Cli.Files;

/// <summary>One worksheet of an .xlsx workbook, with each cell as text.</summary>
internal sealed class SheetTable(InputFile file, string sheet) : ITable
{
    private const int ExcelRows = 1_048_576;
    private const int ExcelColumns = 16_384;

    public string Name => file.Name;

    public string Format => $"sheet {Words.Quote(sheet)}";

    public char? Separator => null;

    /// <summary>Opens the sheet that the user named, or else the only visible one that holds a table.</summary>
    public static SheetTable Open(InputFile file, string? wanted, string flag)
    {
        TextEncodings.RegisterCodePages();
        List<(string Name, bool IsTable)> sheets = Guard(file, () => ListSheets(file));
        string[] found = [.. sheets
            .Where(s => wanted is null ? s.IsTable : s.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            .Select(s => s.Name)];
        string all = Words.QuoteAll(sheets.Select(s => s.Name));
        return found switch
        {
            [string only] => new SheetTable(file, only),
            [] when wanted is not null => throw new UserException(
                $"{file.Name} has no sheet {Words.Quote(wanted)}. Give {flag} one of {all}."),
            [] => throw new UserException(
                $"{file.Name} has no visible sheet with a table. It needs a header row and rows of data."),
            _ => throw new UserException(
                $"{file.Name} has several sheets with data: {Words.QuoteAll(found)}. Choose one with {flag}."),
        };
    }

    public string Locate(long line, int column) => $"{Name}, {Format}, row {line}, column {Letters(column)}";

    public IEnumerable<Row> ReadRows()
    {
        using IExcelDataReader reader = Guard(file, OpenSheet);
        for (long line = 1; Guard(file, () => ReadFields(reader)) is { } fields; line++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            yield return line <= ExcelRows ? new Row(line, fields) : throw TooLarge();
        }
    }

    private static List<(string, bool)> ListSheets(InputFile file)
    {
        // A zip entry yields no more than its declared length, so the limit is checked before unpacking anything.
        Stream bytes = file.Rewind();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (zip.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.UnpackedBytes(bytes.Length))
            {
                throw Limits.UnpacksTooLarge(file.Name, "save it as CSV");
            }
        }

        using IExcelDataReader reader = OpenWorkbook(file);
        var sheets = new List<(string, bool)>();
        do
        {
            sheets.Add((reader.Name ?? "", reader is { VisibleState: "visible", RowCount: > 1, FieldCount: > 1 }));
        }
        while (reader.NextResult());
        return sheets;
    }

    private static IExcelDataReader OpenWorkbook(InputFile file) =>
        ExcelReaderFactory.CreateOpenXmlReader(file.Rewind(), new ExcelReaderConfiguration { LeaveOpen = true });

    private static string[]? ReadFields(IExcelDataReader reader) =>
        reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))] : null;

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        string text => Row.Trim(text),

        // An id that shows as 007 is stored as 7, with the format 000.
        double number when double.IsInteger(number) && reader.GetNumberFormatString(column) is { Length: > 1 } format
            && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
        DateTime time => time.ToString(
            time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) +
        (char)('A' + (column % 26));

    // The workbook reader has no exception of its own: damage surfaces as whatever its parsing tripped over.
    private static T Guard<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is not UserException)
        {
            throw file.Unsupported("a damaged workbook, or a zip file of another kind", damage);
        }
    }

    private IExcelDataReader OpenSheet()
    {
        IExcelDataReader reader = OpenWorkbook(file);
        while (reader.Name != sheet && reader.NextResult())
        {
        }

        if (reader.FieldCount > ExcelColumns || (long)reader.RowCount * reader.FieldCount > Limits.SheetCells)
        {
            reader.Dispose();
            throw TooLarge();
        }

        return reader;
    }

    private UserException TooLarge() => new(
        $"{Name}, {Format}: the sheet is larger than Excel allows, or spans more than " +
        $"{Words.Whole(Limits.SheetCells)} cells, which is the limit. Delete stray cells, or save it as CSV.");
}
