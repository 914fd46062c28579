using System.Globalization;
using CsvHelper;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Output;

/// <summary>Writes CSV that is safe to open in a spreadsheet, and that reads back to the same ids.</summary>
internal static class Csv
{
    /// <param name="writer">Where to write.</param>
    /// <param name="table">What to write.</param>
    /// <param name="separator">What stands between fields.</param>
    /// <param name="isScreen">Whether to spell out characters that a terminal would obey.</param>
    public static void Write(TextWriter writer, Listing table, char separator = ',', bool isScreen = false)
    {
        var options = new CsvWriterOptions { NewLine = "\n", Separator = separator };
        using var csv = CsvWriter.Create(writer, options, leaveOpen: true);
        foreach (object[] row in table.Rows.Prepend([.. table.Headings]))
        {
            foreach (object field in row)
            {
                string text = field switch
                {
                    string id => SpreadsheetText.Escape(isScreen ? Words.Printable(id) : id),
                    bool truth => truth ? "true" : "false",
                    _ => Convert.ToString(field, CultureInfo.InvariantCulture) ?? "",
                };

                // In many locales a spreadsheet splits at semicolons, where a formula could start.
                csv.WriteField(text, text.AsSpan().ContainsAny(";\t") ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
            }

            csv.EndRecord();
        }
    }
}
