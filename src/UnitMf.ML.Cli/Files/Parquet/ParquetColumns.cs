using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp.Arrow;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// Streams some columns of a Parquet file as text. If they cannot be decoded together, each half goes on by itself,
/// until the damage is down to single columns. Those fail the file only if they are used.
/// </summary>
internal sealed class ParquetColumns(FileReader reader, SchemaField[] fields) : IDisposable
{
    private static readonly string Damaged = FieldText.Unreadable(
        "the column is damaged, or of a kind that the tool cannot read. Get a new copy, or save the table as CSV.");

    private IArrowArrayStream? _batches;
    private RecordBatch? _batch;
    private Func<int, string>[] _writers = [];
    private (ParquetColumns Left, ParquetColumns Right)? _halves;
    private bool _hasFailed;

    /// <summary>The rows before the current batch, and up to its end.</summary>
    private long _start, _end;

    /// <summary>Gives the fields of a row, counted from 0. Rows are asked for in order.</summary>
    public void Read(long row, Span<string> texts)
    {
        if (!_hasFailed && TryRead(row, texts))
        {
            return;
        }

        if (fields.Length == 1)
        {
            texts[0] = Damaged;
            return;
        }

        int middle = fields.Length / 2;
        (ParquetColumns left, ParquetColumns right) =
            _halves ??= (new(reader, fields[..middle]), new(reader, fields[middle..]));
        left.Read(row, texts[..middle]);
        right.Read(row, texts[middle..]);
    }

    public void Dispose()
    {
        _batch?.Dispose();
        _batches?.Dispose();
        _halves?.Left.Dispose();
        _halves?.Right.Dispose();
        (_batch, _batches) = (null, null);
    }

    /// <summary>Parquet numbers the innermost parts of lists and structures, and stores each as a column.</summary>
    private static IEnumerable<int> LeavesOf(SchemaField part) =>
        part.Children is { Count: > 0 } children ? children.SelectMany(LeavesOf) : [part.ColumnIndex];

    private bool TryRead(long row, Span<string> texts)
    {
        try
        {
            while (row >= _end)
            {
                ReadBatch();
            }

            for (int column = 0; column < texts.Length; column++)
            {
                texts[column] = _writers[column]((int)(row - _start));
            }

            return true;
        }
        catch (Exception damage) when (damage is not OutOfMemoryException)
        {
            Dispose();
            _hasFailed = true;
            return false;
        }
    }

    private void ReadBatch()
    {
        _batch?.Dispose();
        _batches ??= reader.GetRecordBatchReader(columns: [.. fields.SelectMany(LeavesOf)]);
        _batch = _batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult()
            ?? throw new EndOfStreamException();
        (_start, _end) = (_end, _end + _batch.Length);
        _writers = [.. _batch.Arrays.Zip(_batch.Schema.FieldsList, ArrowText.Of)];
    }
}
