using System.IO.Compression;
using System.Text;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>Saves tables as other programs would.</summary>
internal static class Bytes
{
    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] WithMark(string text, Encoding encoding) => [.. encoding.Preamble, .. encoding.GetBytes(text)];

    public static byte[] CodePage(string text, int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Workbook(params (string Name, IEnumerable<object?[]> Rows)[] sheets)
    {
        using var stream = new MemoryStream();
        stream.SaveAs(
            sheets.ToDictionary(sheet => sheet.Name, object (sheet) => sheet.Rows
                .Select(row => row.Index().ToDictionary(cell => $"c{cell.Index}", cell => cell.Item)).ToList()),
            printHeader: false,
            configuration: new OpenXmlConfiguration { AutoFilter = false });
        return stream.ToArray();
    }

    /// <summary>Rewrites each part of a workbook whose name contains <paramref name="part"/>.</summary>
    public static byte[] Edit(byte[] workbook, string part, Func<string, string> edit)
    {
        using var stream = new MemoryStream();
        using (ZipArchive source = new(new MemoryStream(workbook)), target = new(stream, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(target.CreateEntry(entry.FullName).Open());
                writer.Write(entry.FullName.Contains(part) ? edit(reader.ReadToEnd()) : reader.ReadToEnd());
            }
        }

        return stream.ToArray();
    }

    /// <summary>A workbook whose only sheet has exactly these rows, given as XML.</summary>
    public static byte[] Sheet(string rows) => Edit(
        Workbook(("Data", [["x"]])),
        "worksheets/sheet1.xml",
        _ => "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'>" +
            $"<sheetData>{rows}</sheetData></worksheet>");
}
