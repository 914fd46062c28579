using CsvHelper;

namespace UnitMf.ML.Cli.Files;

/// <summary>Finds quotes that would swallow lines or text. CsvHelper tells only of a record's first fault.</summary>
internal static class Quotes
{
    private const string Cure = "If quotes are ordinary characters in this file, add --no-quotes. Or else put the " +
        "whole field in quotes, and double each quote inside it.";

    /// <summary>Says what is wrong with the reader's record, and the cure; null if nothing is.</summary>
    /// <param name="record">The reader.</param>
    /// <param name="isTrusted">Whether a quoted field may hold lines that look like rows.</param>
    public static string? FindFault(CsvReader record, bool isTrusted)
    {
        if (!record.RawRecord.Contains((byte)'"'))
        {
            return null;
        }

        // A quote further inside a field, as in 12" vinyl, has only one reading.
        for (int field = 0; field < record.FieldCount; field++)
        {
            if (record.GetRawSpan(field).Trim(" \t"u8) is [(byte)'"', .. var rest] && Close(rest) is { } fault)
            {
                return $"{fault}. {Cure}";
            }
        }

        return !isTrusted && SwallowedRows(record) is > 0 and int rows
            ? $"a quote (\") opens a field that takes in {Words.Count(rows, "more line")} with the form of a row. If " +
                "quotes are ordinary characters in this file, add --no-quotes; if it is one field, add --quotes."
            : null;
    }

    private static string? Close(ReadOnlySpan<byte> rest)
    {
        while (rest.IndexOf((byte)'"') is >= 0 and int quote)
        {
            rest = rest[(quote + 1)..];
            if (rest is not [(byte)'"', ..])
            {
                return rest.IsEmpty ? null : "text follows a closing quote (\")";
            }

            rest = rest[1..];
        }

        return "a quote (\") is never closed";
    }

    /// <summary>Two stray quotes make a well-formed field of all that lies between them.</summary>
    private static int SwallowedRows(CsvReader record)
    {
        ReadOnlySpan<byte> text = record.RawRecord;
        if (!text.TrimEnd("\r\n"u8).ContainsAny((byte)'\r', (byte)'\n'))
        {
            return 0;
        }

        List<bool> areRows = [];
        foreach (Range line in text.SplitAny((byte)'\r', (byte)'\n'))
        {
            if (!text[line].IsEmpty)
            {
                areRows.Add(text[line].Count((byte)record.Separator) == Math.Max(1, record.FieldCount - 1));
            }
        }

        int rows = areRows.Count(isRow => isRow);
        return areRows is [true, .., true] && 3 * rows > 2 * areRows.Count ? rows - 1 : 0;
    }
}
