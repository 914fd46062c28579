using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace UnitMf.ML.Cli.Files;

/// <summary>A workbook's number formats, which alone tell a date or a percentage from a plain number.</summary>
internal sealed class XlsxStyles
{
    /// <summary>The days from 1900 to 1904, from which older workbooks of the Mac count.</summary>
    private const int DaysTo1904 = 1462;

    /// <summary>The day after 31 December 9999.</summary>
    private const int LastDay = 2_958_466;

    private readonly NumberStyle?[] _formats;
    private readonly int _firstDay;

    public XlsxStyles(WorkbookPart book)
    {
        Stylesheet? styles = book.WorkbookStylesPart?.Stylesheet;
        ILookup<uint?, string?> own = (styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            .ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value);
        _formats =
        [
            .. from style in styles?.CellFormats?.Elements<CellFormat>() ?? []
               let id = style.NumberFormatId?.Value
               let code = own[id].FirstOrDefault() ?? BuiltIn(id)
               select code is null ? null : new NumberStyle(code),
        ];
        _firstDay = book.Workbook!.WorkbookProperties?.Date1904?.Value == true ? DaysTo1904 : 0;
    }

    public string Write(double number, int style) => _formats.ElementAtOrDefault(style) switch
    {
        { Format.IsTimeSpanFormat: true } when Math.Abs(number) < LastDay =>
            FieldText.Of(TimeSpan.FromSeconds(Math.Round(number * TimeSpan.SecondsPerDay))),
        { Format.IsDateTimeFormat: true } when number >= 0 && number + _firstDay < LastDay - 1 =>
            FieldText.OfSheet(DateTime.FromOADate(ToOleDay(number + _firstDay))),
        var format => format?.Write(number) ?? FieldText.Of(number),
    };

    /// <inheritdoc cref="NumberStyle.LabelOf"/>
    public string? LabelOf(object value, int style) => _formats.ElementAtOrDefault(style)?.LabelOf(value);

    /// <summary>Excel counts a 29 February 1900, which never was.</summary>
    private static double ToOleDay(double day) => day < 60 ? day + 1 : day;

    /// <summary>A format of the same kind as the numbered one of ECMA-376, where that matters.</summary>
    private static string? BuiltIn(uint? id) => id switch
    {
        9 or 10 => "0%",
        46 => "[h]:mm:ss",
        (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) => "yyyy-mm-dd",
        _ => null,
    };
}
