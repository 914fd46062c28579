using System.Globalization;
using CsvHelper;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Output;

/// <summary>Writes CSV that is safe to open in a spreadsheet, and that reads back to the same ids.</summary>
internal static class Csv
{
    /// <param name="writer">Where to write.</param>
    /// <param name="headings">The header line.</param>
    /// <param name="rows">Strings are ids. Anything else is a number, written with all its digits.</param>
    /// <param name="isScreen">Whether to spell out characters that a terminal would obey.</param>
    public static void Write(TextWriter writer, string[] headings, IEnumerable<object[]> rows, bool isScreen = false)
    {
        using var csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (object[] row in rows.Prepend([.. headings]))
        {
            foreach (object field in row)
            {
                string text = field is string id
                    ? SpreadsheetText.Escape(isScreen ? Words.Printable(id) : id)
                    : Convert.ToString(field, CultureInfo.InvariantCulture) ?? "";

                // In many locales a spreadsheet splits at semicolons, where a formula could start.
                csv.WriteField(text, text.AsSpan().ContainsAny(";\t") ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
            }

            csv.EndRecord();
        }
    }
}
