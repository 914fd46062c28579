using System.Text;
using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>Finds what stands between fields, in spite of titles above the header and of decimal commas.</summary>
internal static class Separators
{
    /// <summary>Any number of spaces, as in aligned columns. One space alone is a separator like any other.</summary>
    public const string Spaces = "spaces";

    public const string DoubleColon = "::";

    private const int SampleRows = 100;

    // The comma loses a tie, because it alone is also part of numbers and names.
    private static readonly string[] Candidates = ["\t", ";", "|", ",", DoubleColon];

    public static string Detect(string start, Func<string, bool> isColumnName, bool allowsSpaces)
    {
        // Excel reads and writes a first line such as "sep=;".
        if (start.TrimStart('"') is ['s', 'e', 'p', '=', char declared, ..] && Candidates.Contains($"{declared}"))
        {
            return $"{declared}";
        }

        var (best, fit) = Candidates
            .Select(candidate => (Separator: candidate, Fit: Measure(start, candidate, isColumnName)))
            .MaxBy(candidate => candidate.Fit);

        // Spaces are in every title and many ids, so they count only where no other separator lines up as well.
        return allowsSpaces && fit.Names == 0 && Measure(start, Spaces, isColumnName) is var spaced
            && spaced.Rows > fit.Rows && (fit.Rows == 0 || spaced.Width > fit.Width) ? Spaces
            : fit == default ? ","
            : best;
    }

    public static string Describe(string separator) => separator switch
    {
        "," => "commas",
        ";" => "semicolons",
        "\t" => "tabs",
        Spaces => Spaces,
        _ => $"separator \"{separator}\"",
    };

    public static CsvReaderOptions Options(string separator, bool hasQuotes) => separator switch
    {
        Spaces => TextFile.Options(' ', hasQuotes),
        DoubleColon => TextFile.Options('\u001F', hasQuotes: false),
        _ => TextFile.Options(separator[0], hasQuotes),
    };

    /// <summary>The trimmed fields of a record that was read with those <see cref="Options"/>.</summary>
    public static string[] Split(CsvReader record, string separator)
    {
        if (separator == DoubleColon)
        {
            return Array.ConvertAll(Encoding.UTF8.GetString(record.RawRecord).Split(separator), Row.Trim);
        }

        string[] fields = new string[record.FieldCount];
        int count = 0;
        for (int field = 0; field < fields.Length; field++)
        {
            if (separator != Spaces || !record.GetRawSpan(field).IsEmpty)
            {
                fields[count++] = Row.Trim(record.GetString(field));
            }
        }

        return count == fields.Length ? fields : fields[..count];
    }

    /// <summary>In order of weight: known names in one row, rows of equal width, and that width.</summary>
    private static (int Names, int Rows, int Width) Measure(string start, string separator, Func<string, bool> isName)
    {
        using var reader =
            CsvReader.FromText(start, Options(separator, hasQuotes: true) with { SkipEmptyLines = true });
        var widths = new List<int>();
        int names = 0;
        for (int row = 0; row < SampleRows && reader.Read(); row++)
        {
            string[] fields = Split(reader, separator);
            widths.Add(fields.Length);
            names = Math.Max(names, fields.Take(Limits.Columns).Count(isName));
        }

        var (width, rows) = widths.Where(width => width > 1).CountBy(width => width)
            .DefaultIfEmpty().MaxBy(group => group.Value);
        return (names > 1 ? names : 0, rows, width);
    }
}
