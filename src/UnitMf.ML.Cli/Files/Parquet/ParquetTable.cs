using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// A Parquet file, decoded by Apache Arrow's own reader. Parquet.Net would need no native code, but it gives wrong
/// booleans and strings for some valid files, with no error.
/// </summary>
internal sealed class ParquetTable : ITable
{
    public const string Kind = "Parquet file";

    /// <summary>The least that a value takes in memory, though a run of equal ones takes nothing in the file.</summary>
    private const int BytesPerValue = 4;

    private const int ValuesPerBatch = 1 << 18, LeastRowsPerBatch = 64;

    private readonly InputFile _file;
    private readonly PandasIndex _index;

    /// <summary>The place in the file of each stored column, in the order of the table.</summary>
    private readonly int[] _order;

    public ParquetTable(InputFile file)
    {
        _file = file;
        using FileReader reader = file.Guard(Kind, () => Open(LeastRowsPerBatch));
        RowCount = file.Guard(Kind, () => CountRows(reader));
        IReadOnlyList<Field> fields = file.Guard(Kind, () => reader.Schema.FieldsList);
        if (fields.Count is 0 or > Limits.Columns)
        {
            throw new UserException(fields.Count == 0
                ? $"{Name} has no columns. Check the file."
                : $"{Name}: {Limits.TooManyColumns}");
        }

        _index = file.Guard(Kind, () => new PandasIndex(reader.ParquetReader.FileMetaData.KeyValueMetadata, RowCount));
        _order = [.. Enumerable.Range(0, fields.Count).OrderBy(column => !_index.IsStoredIn(fields[column].Name))];
        Names = [.. _index.UnstoredNames, .. _order.Select(column => PandasIndex.HeadingOf(fields[column].Name))];
    }

    public string Name => _file.Name;

    public string Format => $"{_file.Packing}Parquet";

    public string[] Names { get; }

    public long RowCount { get; }

    public string Locate(long line, int column) => $"{Name}, row {line}";

    public IEnumerable<Row> ReadRows() => _file.GuardEach(Kind, Decode());

    private FileReader Open(int rowsPerBatch)
    {
        try
        {
            using var parquet = ReaderProperties.GetDefaultReaderProperties();
            parquet.EnablePageChecksumVerification();
            parquet.EnableBufferedStream();

            // Other passes share the stream, so nothing may read ahead on another thread.
            using var arrow = ArrowReaderProperties.GetDefault();
            (arrow.PreBuffer, arrow.UseThreads, arrow.BatchSize) = (false, false, rowsPerBatch);

            // In nanoseconds, Spark's timestamps would wrap round after the year 2262.
            arrow.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Microsecond;

            // Without this, a UUID would come as plain bytes.
            arrow.ArrowExtensionEnabled = true;
            return new FileReader(_file.Seekable(), parquet, arrow, leaveOpen: true);
        }
        catch (ParquetException refusal) when (refusal.Message.Contains("Map keys", StringComparison.Ordinal))
        {
            throw _file.Unsupported(
                "a Parquet file with a map whose keys may be null, which the format forbids", refusal);
        }
        catch (DllNotFoundException missing)
        {
            throw _file.Unsupported(
                "Parquet, which needs 64-bit macOS, Linux with glibc, or Windows with the Visual C++ runtime", missing);
        }
    }

    private long CountRows(FileReader reader)
    {
        (long rows, double bytes) = (0, 0);
        for (int index = 0; index < reader.NumRowGroups; index++)
        {
            using RowGroupReader group = reader.ParquetReader.RowGroup(index);
            RowGroupMetaData sizes = group.MetaData;
            ArgumentOutOfRangeException.ThrowIfNegative(sizes.NumRows);
            rows += sizes.NumRows;
            bytes += Math.Max(
                sizes.TotalByteSize, (double)BytesPerValue * Math.Max(1, sizes.NumColumns) * sizes.NumRows);
        }

        return bytes <= Limits.UnpackedBytes(_file.StoredBytes)
            ? rows
            : throw Limits.UnpacksTooLarge(Name, "save it as CSV");
    }

    private IEnumerable<Row> Decode()
    {
        using FileReader reader = Open(Math.Max(LeastRowsPerBatch, ValuesPerBatch / _order.Length));
        IReadOnlyList<SchemaField> fields = reader.SchemaManifest.SchemaFields;
        using var columns = new ParquetColumns(reader, [.. _order.Select(column => fields[column])]);
        for (long row = 0; row < RowCount; row++)
        {
            string[] stored = new string[_order.Length];
            columns.Read(row, stored);
            yield return new Row(row + 1, _index.Prepend(row, stored));
        }
    }
}
