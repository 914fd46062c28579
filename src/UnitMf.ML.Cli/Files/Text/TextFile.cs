using System.Text;
using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>A file of text in any encoding, as records or as lines, each within the limits.</summary>
internal sealed class TextFile
{
    private readonly InputFile _file;
    private readonly Encoding _encoding;

    public TextFile(InputFile file, string? encoding)
    {
        (_file, _encoding) = (file, TextEncodings.Detect(file, encoding));
        using StreamReader reader = Open();
        char[] start = new char[1 << 18];
        Start = new string(start, 0, reader.ReadBlock(start));
    }

    public string Name => _file.Name;

    public string Format => _file.Packing + TextEncodings.Describe(_encoding);

    /// <summary>Enough of the text to tell its form.</summary>
    public string Start { get; }

    public static CsvReaderOptions Options(char separator, bool hasQuotes) => new()
    {
        Separator = separator,
        Mode = hasQuotes ? CsvMode.Rfc4180 : CsvMode.NoEscape,
        HasHeader = false,
        SkipEmptyLines = false,
        TrimWhitespace = hasQuotes && separator != ' ',
        TrackLineNumbers = true,
        MaxRecordSize = Limits.LineBytes,
    };

    public UserException Fail(long line, string problem) => new($"{Name}, line {line}: {problem}");

    /// <summary>Yields one reader again and again, standing on each record in turn.</summary>
    public IEnumerable<CsvReader> ReadRecords(CsvReaderOptions options)
    {
        using var reader = CsvReader.Create(Open(), options);
        while (Advance(reader))
        {
            yield return reader;
        }
    }

    public IEnumerable<(long Number, string Text)> ReadLines() => ReadRecords(Options('\u001F', hasQuotes: false))
        .Select(line => (line.LineNumber, Encoding.UTF8.GetString(line.RawRecord).TrimEnd('\r', '\n')));

    private StreamReader Open() => new(_file.OpenContent(), _encoding, false, bufferSize: 1 << 16);

    private bool Advance(CsvReader reader)
    {
        try
        {
            bool hasRecord = reader.Read();
            return hasRecord && reader.RawRecord.Length > Limits.LineBytes
                ? throw TooLong(reader.LineNumber)
                : hasRecord;
        }
        catch (CsvFormatException tooLong)
        {
            throw TooLong(tooLong.LineNumber);
        }
    }

    private UserException TooLong(long line) => Fail(
        line,
        $"the line is longer than {Limits.LineBytes / Limits.Mebibyte} MiB, which is the limit. Look for a quote " +
        "(\") that is never closed, and check that the file is a table.");
}
