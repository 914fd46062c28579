using System.Buffers;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;
using CsvHelper;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cluster;

/// <summary>
/// Goes through all of a job's files, and keeps the lines of the share's own users. Of another's line it reads only
/// the user. It guesses at nothing: whatever is not plain is refused, with its file and line.
/// </summary>
internal sealed class CellFileReader(ShareOfFiles share, CancellationToken cancellation)
{
    private const int LongestLine = 1 << 20, LinesPerCheck = 1 << 12;

    private readonly bool[] _isOwn = [.. Enumerable.Range(0, share.PartitionCount).Select(share.Partitions.Contains)];
    private readonly char[] _user = new char[LongestLine], _item = new char[LongestLine];
    private readonly XxHash3 _checksum = new();
    private SkippedRows _skipped;

    public SkippedRows Skipped => _skipped;

    public ulong Checksum => _checksum.GetCurrentHashAsUInt64();

    /// <exception cref="ArgumentException">A file cannot be read, or a line is not valid.</exception>
    public void Read(CellSink add)
    {
        foreach (string path in share.Paths)
        {
            try
            {
                using var lines = CsvReader.Create(Open(path), new CsvReaderOptions
                {
                    Separator = share.Separator,
                    TrimWhitespace = true,
                    TrackLineNumbers = true,
                    MaxRecordSize = LongestLine,
                    MalformedData = CsvMalformedDataHandling.Throw,
                    AllowLineBreaksInQuotes = false,
                });
                Read(lines, new Place(path, lines), add);
            }
            catch (CsvFormatException malformed)
            {
                throw new ArgumentException(
                    $"{path}, line {malformed.LineNumber}: {malformed.Message} Put a field that has a quote in " +
                    "quotes, double that quote, and keep the field on one line.",
                    malformed);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new ArgumentException(
                    $"{path} cannot be read on {Environment.MachineName}: {failure.Message} Every worker needs a " +
                    "whole copy of every file at the same path, or a shared folder.",
                    failure);
            }
        }
    }

    private static FileStream Open(string path)
    {
        FileStream file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[4];
        RandomAccess.Read(file.SafeFileHandle, start, fileOffset: 0);
        if (start is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4] || start.SequenceEqual("PAR1"u8))
        {
            file.Dispose();
            throw new ArgumentException($"{path} is packed, or Parquet. A cluster reads plain CSV: write it as that.");
        }

        return file;
    }

    private void Read(CsvReader lines, Place place, CellSink add)
    {
        (string labelName, string userName, string itemName, string? trialsName, _) = share.Columns;
        int user = place.Find(userName), item = place.Find(itemName), label = place.Find(labelName);
        int? trials = trialsName is null ? null : place.Find(trialsName);
        int width = lines.Headers.Count;
        _checksum.Append(Encoding.UTF8.GetBytes(string.Join('\n', lines.Headers)));
        for (long count = 0; lines.Read(); count++)
        {
            if (count % LinesPerCheck == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            _checksum.Append(lines.RawRecord);
            if (lines.FieldCount != width)
            {
                throw place.Fail($"it has {lines.FieldCount} fields, and the header has {width}. Correct the line.");
            }

            ReadOnlySpan<char> userId = place.Id(user, _user);
            if (!_isOwn[UserGroup.PartitionOf(userId, share.PartitionCount)])
            {
                continue;
            }

            double value = place.Number(label);
            if (double.IsNaN(value))
            {
                _skipped.NaNLabel++;
                continue;
            }

            double tries = trials is int column ? place.Number(column) : 1;
            ReadOnlySpan<char> itemId = place.Id(item, _item);
            if (value is < 0 or > 1)
            {
                throw place.Fail(label, "Labels must lie in [0,1]: rescale them, or remove such lines.");
            }
            else if (tries is not (>= 1 and <= float.MaxValue))
            {
                throw place.Fail(
                    trials!.Value, "Trials must be finite and at least 1: correct them, or remove such lines.");
            }
            else if (userId.IsEmpty || itemId.IsEmpty)
            {
                _skipped.MissingId++;
            }
            else
            {
                add(userId, itemId, (float)value, (float)tries);
            }
        }
    }

    /// <summary>The current line of a file.</summary>
    private sealed class Place(string path, CsvReader lines)
    {
        public int Find(string name) => lines.Headers.Index().Where(column => column.Item == name).ToArray() switch
        {
            [var only] => only.Index,
            [] => throw new ArgumentException(
                $"{path}, line 1: there is no column '{name}' among: {string.Join(", ", lines.Headers)}. Give the " +
                "trainer the file's names for its columns, and check the job's Separator."),
            _ => throw new ArgumentException(
                $"{path}, line 1: several columns are called '{name}'. Rename the others."),
        };

        public ReadOnlySpan<char> Id(int column, char[] buffer) =>
            Utf8.ToUtf16(lines.GetSpan(column), buffer, out _, out int length, replaceInvalidSequences: false)
                == OperationStatus.Done
                ? buffer.AsSpan(0, length)
                : throw Fail(column, "That is not UTF-8: save the file as such.");

        /// <summary>NaN for a blank.</summary>
        public double Number(int column) => lines.GetSpan(column) is not [_, ..] text ? double.NaN
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : throw Fail(column, "That is not a number: write it with a decimal point, or leave it blank.");

        public ArgumentException Fail(int column, string cure) =>
            Fail($"the column '{lines.Headers[column]}' holds '{lines.GetString(column)}'. {cure}");

        public ArgumentException Fail(string problem) => new($"{path}, line {lines.LineNumber}: {problem}");
    }
}
