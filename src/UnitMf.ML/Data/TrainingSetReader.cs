using Microsoft.ML;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>Reads an <see cref="IDataView"/> into a sparse matrix, in one pass.</summary>
internal static class TrainingSetReader
{
    private const int LeastRowsPerCursor = 50_000;

    /// <summary>Each cursor keeps its own table of ids, so more would cost more memory than they save time.</summary>
    private const int MostCursors = 4;

    public static TrainingSet Read(IDataView data, CellColumns names, Workers workers)
    {
        var columns = new CellSchema(data.Schema, names);
        long rows = data.GetRowCount() ?? 0;
        RowReader.CheckSize(rows);
        int cursors = (int)Math.Min(rows / LeastRowsPerCursor, Math.Min(workers.Threads, MostCursors));

        // Only cells are merged from several cursors, and not their dates.
        if (cursors > 1 && columns.Time is null)
        {
            try
            {
                return Read(data.GetRowCursorSet(columns.All, cursors), columns, (int)rows, workers);
            }
            catch (ArgumentException)
            {
                // Only a single cursor meets the first bad row first, and knows its number.
            }
        }

        return Read([data.GetRowCursor(columns.All)], columns, (int)rows, workers);
    }

    private static TrainingSet Read(DataViewRowCursor[] cursors, CellSchema columns, int rows, Workers workers)
    {
        (IdIndexer users, IdIndexer items, List<CellRun> runs, SkippedRows skipped, List<DatedCell> log) =
            Collect(cursors, columns, rows, workers);
        if (runs.Count == 0)
        {
            string cause = skipped.Total == 0 ? "The training data is empty" : $"Every row was skipped ({skipped})";
            throw new ArgumentException(
                $"{cause}. Pass at least one row with values in " +
                $"'{columns.User.Column.Name}', '{columns.Item.Column.Name}' and '{columns.Label.Name}'.");
        }

        SparseMatrix matrix = new CellRuns(runs).ToMatrix(users.Count, items.Count, workers);
        return new TrainingSet(
            matrix, columns, users.ToIdMap(), items.ToIdMap(), users.ToBinding(), items.ToBinding(), skipped)
        { Log = columns.Time is null ? null : [.. log] };
    }

    private static Collected Collect(DataViewRowCursor[] cursors, CellSchema columns, int rows, Workers workers)
    {
        var readers = new RowReader[cursors.Length];
        try
        {
            (IdIndexer Users, IdIndexer Items)? all = cursors.Length == 1
                ? null
                : (columns.User.CreateIndexer(cursors[0]), columns.Item.CreateIndexer(cursors[0]));

            // Each reader is made on its own thread, so that no two share a cache line.
            workers.ForEachBlock(cursors.Length, index =>
                (readers[index] = new RowReader(columns, cursors[index], rows)).ReadToEnd(workers.Cancellation));

            SkippedRows skipped = readers.Aggregate(default(SkippedRows), (sum, reader) => sum + reader.Skipped);
            return all is var (users, items)
                ? new(users, items, BatchMerger.Merge(readers, users, items, workers), skipped, Log: [])
                : new(readers[0].Users, readers[0].Items, readers[0].Runs, skipped, readers[0].Log);
        }
        catch
        {
            // The collector does not see the cells' memory, and so might leave it taken for long.
            Array.ForEach(readers, reader => reader?.Discard());
            throw;
        }
        finally
        {
            Array.ForEach(cursors, cursor => cursor.Dispose());
        }
    }

    private sealed record Collected(
        IdIndexer Users, IdIndexer Items, List<CellRun> Runs, SkippedRows Skipped, List<DatedCell> Log);
}
