using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using UnitMf.ML.Cli.Files;
using SheetRow = DocumentFormat.OpenXml.Spreadsheet.Row;

namespace UnitMf.ML.Cli.Output;

/// <summary>Writes a table as a workbook of one sheet, in which ids are text and can never run as formulas.</summary>
internal static partial class Xlsx
{
    private const int LongestText = 32_767, RowsMeasured = 1000, LeastWidth = 12, MostWidth = 50;

    /// <summary>The indices of the cell formats in <see cref="Styles"/>.</summary>
    private const uint TextStyle = 1, HeadingStyle = 2;

    public static void Write(Stream stream, Listing table)
    {
        using var document = SpreadsheetDocument.Create(stream, SpreadsheetDocumentType.Workbook);
        WorkbookPart book = document.AddWorkbookPart();
        WorksheetPart sheet = book.AddNewPart<WorksheetPart>();
        book.AddNewPart<WorkbookStylesPart>().Stylesheet = Styles();
        book.Workbook = new(new Sheets(new Sheet { Id = book.GetIdOfPart(sheet), SheetId = 1, Name = "unitmf" }));

        using var xml = OpenXmlWriter.Create(sheet);
        xml.WriteStartElement(new Worksheet());
        xml.WriteElement(new SheetViews(new SheetView(FrozenHeadings()) { WorkbookViewId = 0 }));
        uint line = 0;
        foreach (object[][] rows in table.Rows.Prepend([.. table.Headings]).Chunk(RowsMeasured))
        {
            if (line == 0)
            {
                xml.WriteElement(new Columns(table.Headings.Select((_, column) => ColumnFor(column, rows))));
                xml.WriteStartElement(new SheetData());
            }

            Array.ForEach(rows, row => xml.WriteElement(RowOf(row, ++line)));
        }

        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private static Pane FrozenHeadings() => new()
    {
        VerticalSplit = 1,
        TopLeftCell = "A2",
        ActivePane = PaneValues.BottomLeft,
        State = PaneStateValues.Frozen,
    };

    /// <summary>Plain cells; text, which stays text when it is edited; and headings.</summary>
    private static Stylesheet Styles()
    {
        const uint TextFormat = 49;
        static Font Calibri(params OpenXmlElement[] marks) =>
            new([.. marks, new FontSize { Val = 11 }, new FontName { Val = "Calibri" }]);
        static Fill Pattern(PatternValues pattern) => new(new PatternFill { PatternType = pattern });

        return new(
            new Fonts(Calibri(), Calibri(new Bold())),
            new Fills(Pattern(PatternValues.None), Pattern(PatternValues.Gray125)),
            new Borders(new Border()),
            new CellStyleFormats(new CellFormat { FontId = 0 }),
            new CellFormats(
                new CellFormat { FontId = 0, FormatId = 0 },
                new CellFormat { FontId = 0, FormatId = 0, NumberFormatId = TextFormat, ApplyNumberFormat = true },
                new CellFormat(new Alignment { Horizontal = HorizontalAlignmentValues.Center })
                {
                    FontId = 1,
                    FormatId = 0,
                    ApplyFont = true,
                    ApplyAlignment = true,
                }),
            new CellStyles(new CellStyle { Name = "Normal", FormatId = 0, BuiltinId = 0 }));
    }

    private static Column ColumnFor(int column, object[][] firstRows) => new()
    {
        Min = (uint)column + 1,
        Max = (uint)column + 1,
        Width = Math.Clamp(firstRows.Max(row => (row[column] as string)?.Length + 2 ?? 0), LeastWidth, MostWidth),
        CustomWidth = true,
    };

    private static SheetRow RowOf(object[] fields, uint line) => line <= SheetTable.ExcelRows
        ? new(fields.Select((field, column) => CellOf(field, column, line))) { RowIndex = line }
        : throw new UserException(
            $"A workbook holds {Words.Whole(SheetTable.ExcelRows)} rows, and there are more. Write a .csv file.");

    private static Cell CellOf(object field, int column, uint line)
    {
        Cell cell = field switch
        {
            string text => new(new InlineString(new Text(Encode(text)) { Space = SpaceProcessingModeValues.Preserve }))
            {
                DataType = CellValues.InlineString,
                StyleIndex = line == 1 ? HeadingStyle : TextStyle,
            },
            bool truth => new(new CellValue(truth ? 1 : 0)) { DataType = CellValues.Boolean },
            _ => new(new CellValue(Convert.ToString(field, CultureInfo.InvariantCulture)!)),
        };
        cell.CellReference = string.Create(CultureInfo.InvariantCulture, $"{SheetTable.Letters(column)}{line}");
        return cell;
    }

    /// <summary>Only an id that reading would take for a guarded one needs a guard here.</summary>
    private static string Encode(string text) => text.Length < LongestText
        ? Unwritable().Replace(
            SpreadsheetText.Unescape(text) == text ? text : SpreadsheetText.Escape(text),
            match => $"_x{(int)match.ValueSpan[0]:X4}_")
        : throw new UserException($"The id {Words.Quote(text)} is too long for a workbook. Write a .csv file.");

    /// <summary>What XML forbids or would change, and an underscore that would pass for the start of a code.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=[xX][0-9A-Fa-f]{4})")]
    private static partial Regex Unwritable();
}
