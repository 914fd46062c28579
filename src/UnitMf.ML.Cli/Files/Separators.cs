using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>Finds the character between fields, in spite of titles above the header and of decimal commas.</summary>
internal static class Separators
{
    private const int SampleRows = 100;

    // The comma loses a tie, because it alone is also part of numbers and names.
    private const string Candidates = "\t;|,";

    public static char Detect(string start, Func<string, bool> isColumnName)
    {
        // Excel reads and writes a first line such as "sep=;".
        if (start.TrimStart('"') is ['s', 'e', 'p', '=', char declared, ..] && Candidates.Contains(declared))
        {
            return declared;
        }

        var (best, fit) = Candidates
            .Select(candidate => (Separator: candidate, Fit: Measure(start, candidate, isColumnName)))
            .MaxBy(candidate => candidate.Fit);
        return fit == default ? ',' : best;
    }

    public static string Describe(char separator) => separator switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        _ => $"separator \"{separator}\"",
    };

    /// <summary>In order of weight: known names in one row, rows of equal width, and that width.</summary>
    private static (int Names, int Rows, int Width) Measure(string start, char separator, Func<string, bool> isName)
    {
        var options = new CsvReaderOptions { Separator = separator, HasHeader = false, TrimWhitespace = true };
        using var reader = CsvReader.FromText(start, options);
        var widths = new List<int>();
        int names = 0;
        for (int row = 0; row < SampleRows && reader.Read(); row++)
        {
            widths.Add(reader.FieldCount);
            int sampled = Math.Min(reader.FieldCount, Limits.Columns);
            names = Math.Max(names, Enumerable.Range(0, sampled).Count(i => isName(reader.GetString(i))));
        }

        var (width, rows) = widths.Where(width => width > 1).CountBy(width => width)
            .DefaultIfEmpty().MaxBy(group => group.Value);
        return (names > 1 ? names : 0, rows, width);
    }
}
