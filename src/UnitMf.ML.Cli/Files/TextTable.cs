using System.Text;
using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>CSV and its relatives, in any encoding, gzipped or not.</summary>
internal sealed class TextTable : ITable
{
    private readonly InputFile _file;
    private readonly Encoding _encoding;

    public TextTable(InputFile file, FormatHints hints, Func<string, bool> isColumnName)
    {
        _file = file;
        _encoding = TextEncodings.Detect(file, hints.Encoding);
        Separator = hints.Separator ?? Separators.Detect(ReadStart(), isColumnName);
        Format = (file.IsGzip ? "gzip, " : "") +
            $"{TextEncodings.Describe(_encoding)}, {Separators.Describe(Separator.Value)}";
    }

    public string Name => _file.Name;

    public string Format { get; }

    public char? Separator { get; }

    public string Locate(long line, int column) => $"{Name}, line {line}, column {column + 1}";

    public IEnumerable<Row> ReadRows()
    {
        using var reader = CsvReader.Create(OpenText(), new CsvReaderOptions
        {
            Separator = Separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineBytes,
            OnMalformedRecord = RefuseBrokenQuotes,
        });
        while (Advance(reader))
        {
            string[] fields = new string[reader.FieldCount];
            for (int i = 0; i < fields.Length; i++)
            {
                fields[i] = Row.Trim(reader.GetString(i));
            }

            yield return new Row(reader.LineNumber, fields);
        }
    }

    private StreamReader OpenText() => new(_file.OpenContent(), _encoding, false, bufferSize: 1 << 16);

    private string ReadStart()
    {
        using StreamReader reader = OpenText();
        char[] start = new char[1 << 18];
        return new string(start, 0, reader.ReadBlock(start));
    }

    private bool Advance(CsvReader reader)
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException tooLong)
        {
            throw LineTooLong(tooLong.LineNumber);
        }

        if (reader.RawRecord.Length > Limits.LineBytes)
        {
            throw LineTooLong(reader.LineNumber);
        }

        return reader.FieldCount <= Limits.Columns ? true : throw new UserException(
            $"{Name}, line {reader.LineNumber}: the line has more than {Words.Whole(Limits.Columns)} columns, " +
            "which is the limit. Write one line a cell instead: user, item, value.");
    }

    private UserException LineTooLong(long line) => new(
        $"{Name}, line {line}: the line is longer than {Limits.LineBytes / Limits.Mebibyte} MiB, which is the " +
        "limit. Look for a quote (\") that is never closed, and check that the file is a table.");

    private void RefuseBrokenQuotes(CsvMalformedRecord record)
    {
        // A quote inside a field, as in 12" vinyl, has only one reading. The other faults can swallow lines.
        if (record.Reason != CsvMalformedReason.StrayQuote)
        {
            string fault = record.Reason == CsvMalformedReason.UnterminatedQuote
                ? "a quote (\") is never closed"
                : "text follows a closing quote (\")";
            throw new UserException(
                $"{Name}, line {record.LineNumber}: {fault}. Put the whole field in quotes, and double each " +
                "quote inside it.");
        }
    }
}
