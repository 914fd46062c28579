using System.Globalization;
using System.Text;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// An .xlsx workbook, strict or not. The Open XML SDK finds its parts and styles. Cells and strings are streamed by
/// their local names, since an object for each would take most of the time.
/// </summary>
internal sealed class XlsxWorkbook : IWorkbook
{
    private static readonly XmlReaderSettings Settings = new() { CloseInput = true, CheckCharacters = false };

    private readonly WorksheetPart[] _parts;
    private readonly List<string> _strings = [];
    private readonly XlsxStyles _styles;

    /// <summary>A program that calculates nothing asks a spreadsheet to do so on opening.</summary>
    private readonly bool _isUncalculated;

    public XlsxWorkbook(Stream bytes)
    {
        WorkbookPart book = SpreadsheetDocument.Open(bytes, isEditable: false).WorkbookPart!;
        (Sheet Sheet, WorksheetPart Part)[] sheets =
        [
            .. from sheet in book.Workbook!.Sheets!.Elements<Sheet>()
               let part = book.GetPartById(sheet.Id!.Value!) as WorksheetPart
               where part is not null
               select (sheet, part),
        ];
        _parts = [.. sheets.Select(each => each.Part)];
        Sheets = [.. sheets.Select(each => ($"{each.Sheet.Name}", each.Sheet.State?.InnerText is null or "visible"))];
        _styles = new XlsxStyles(book);
        _isUncalculated = book.Workbook.CalculationProperties?.FullCalculationOnLoad?.Value ?? false;
        if (book.SharedStringTablePart is { } strings)
        {
            using XmlReader xml = Open(strings);
            while (xml.Read())
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
                {
                    _strings.Add(Unescape(ReadContent(xml).Text));
                }
            }
        }
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    public IEnumerable<SheetCell> Read(int sheet, List<MergedRange> merged)
    {
        using XmlReader xml = Open(_parts[sheet]);
        (int row, int column, bool isHidden) = (0, -1, false);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (xml["r"] is { } number ? Whole(number) : row + 1, -1);
                    isHidden = xml["hidden"] is "1" or "true";
                    break;
                case "c":
                    column = xml["r"] is { } place ? Place(place).Column : column + 1;
                    SheetCell cell = ReadCell(xml, new(row, column, Text: "", isHidden));
                    if (cell is { Text: not "" } or { Formula: FormulaValue.None })
                    {
                        yield return cell;
                    }

                    break;
                case "mergeCell" when xml["ref"]?.Split(':') is [string first, string last]:
                    merged.Add(new(Place(first).Row, Place(first).Column, Place(last).Row, Place(last).Column));
                    break;
            }
        }
    }

    private static XmlReader Open(OpenXmlPart part) =>
        XmlReader.Create(part.GetStream(FileMode.Open, FileAccess.Read), Settings);

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>Reads a reference such as "B7".</summary>
    private static (int Row, int Column) Place(string reference)
    {
        int letters = reference.AsSpan().IndexOfAnyExceptInRange('A', 'Z'), column = 0;
        foreach (char letter in reference.AsSpan(0, letters))
        {
            column = checked((26 * column) + letter - 'A' + 1);
        }

        return (Whole(reference.AsSpan(letters)), column - 1);
    }

    /// <summary>Characters that XML forbids are stored as in _x000D_.</summary>
    private static string Unescape(string text) => Row.Trim(XmlConvert.DecodeName(text));

    /// <summary>Reads to the end of a cell or string: its value or runs of text, without any phonetic guide.</summary>
    private static (string Text, bool HasFormula) ReadContent(XmlReader xml)
    {
        (int depth, string parent, bool hasFormula) = (xml.Depth, "", false);
        var text = new StringBuilder();
        for (bool hasContent = !xml.IsEmptyElement; hasContent && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                parent = parent == "rPh" && xml.LocalName == "t" ? parent : xml.LocalName;
                hasFormula |= parent == "f";
            }
            else if (xml.NodeType == XmlNodeType.EndElement)
            {
                parent = "";
            }
            else if (parent is "v" or "t")
            {
                text.Append(xml.Value);
            }
        }

        return (text.ToString(), hasFormula);
    }

    /// <summary>Fills in a cell whose place is known.</summary>
    private SheetCell ReadCell(XmlReader xml, SheetCell cell)
    {
        (string? type, int style) = (xml["t"], xml["s"] is { } index ? Whole(index) : 0);
        (string text, bool hasFormula) = ReadContent(xml);
        object value = (type, text) switch
        {
            ("str" or "inlineStr" or "e", _) or (_, "") => Unescape(text),
            ("s", _) => _strings[Whole(text)],
            ("b", _) => XmlConvert.ToBoolean(text),
            ("d", _) => FieldText.OfSheet(XmlConvert.ToDateTime(text, XmlDateTimeSerializationMode.RoundtripKind)),
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
            _ => Unescape(text),
        };
        return cell with
        {
            Text = value is double stored ? _styles.Write(stored, style) : FieldText.Of(value),
            Label = value is "" ? null : _styles.LabelOf(value, style),
            Formula = !hasFormula ? FormulaValue.NoFormula
                : value is "" && type is not ("str" or "inlineStr") ? FormulaValue.None
                : value is 0d or false && _isUncalculated ? FormulaValue.ZeroOrNone
                : FormulaValue.Calculated,
        };
    }
}
