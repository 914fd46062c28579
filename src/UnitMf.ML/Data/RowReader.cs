using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.ML;
using UnitMf.ML.Cells;

namespace UnitMf.ML.Data;

/// <summary>One of ML.NET's batches of rows, and how much its reader had collected by the end of it.</summary>
internal readonly record struct RowBatch(long Number, int RunsEnd, int UsersEnd, int ItemsEnd);

/// <summary>Reads one cursor's rows into cells, checking every value. It keeps its own numbering of ids.</summary>
internal sealed class RowReader(CellSchema columns, DataViewRowCursor cursor, int expectedRows)
{
    private readonly CellBuffer _cells = new(columns.Trials is not null, columns.Weight is not null);
    private readonly Func<DateTime>? _readTime = columns.Time?.GetReader(cursor);
    private SkippedRows _skipped;

    public IdIndexer Users { get; } = columns.User.CreateIndexer(cursor);

    public IdIndexer Items { get; } = columns.Item.CreateIndexer(cursor);

    public List<CellRun> Runs { get; } = [];

    public List<RowBatch> Batches { get; } = [];

    /// <summary>The cells once more, if they have dates.</summary>
    public List<DatedCell> Log { get; } = new(columns.Time is null ? 0 : expectedRows);

    public SkippedRows Skipped => _skipped;

    public static void CheckSize(long rows)
    {
        if (rows > SparseMatrix.MaxCellCount)
        {
            throw TooLarge();
        }

        static ArgumentException TooLarge() => new(string.Create(
            CultureInfo.InvariantCulture,
            $"The training data has more rows than the limit of {SparseMatrix.MaxCellCount:N0} cells. " +
            $"Merge repeated pairs into rates with a trials column, or train on a sample."));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CheckLabel(CellSchema columns, double label, DataViewRow row)
    {
        if (label is not (>= 0 and <= 1))
        {
            throw ColumnRole.Label.BadValue(columns.Label, label, row.Position,
                "Labels must lie in [0,1]: rescale them (divide a percentage by 100), or filter such rows out.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CheckTrials(CellSchema columns, double trials, DataViewRow row)
    {
        if (trials is not (>= 1 and <= float.MaxValue))
        {
            throw ColumnRole.Trials.BadValue(columns.Trials!.Value, trials, row.Position,
                "Trials must be finite and at least 1: correct the count, or filter such rows out.");
        }
    }

    public void ReadToEnd(CancellationToken cancellation)
    {
        Func<double> label = NumberColumn.GetReader<double>(cursor, columns.Label);
        Func<double>? trials = Optional(columns.Trials), weight = Optional(columns.Weight);
        long batch = -1;
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (cursor.Batch != batch)
            {
                EndBatch(batch);
                batch = cursor.Batch;
            }

            ReadRow(label(), trials, weight);
        }

        EndBatch(batch);

        Func<double>? Optional(DataViewSchema.Column? column) =>
            column is { } present ? NumberColumn.GetReader<double>(cursor, present) : null;
    }

    /// <inheritdoc cref="CellBuffer.Discard"/>
    public void Discard() => _cells.Discard();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadRow(double label, Func<double>? readTrials, Func<double>? readWeight)
    {
        if (double.IsNaN(label))
        {
            _skipped.NaNLabel++;
            return;
        }

        CheckLabel(columns, label, cursor);
        double trials = readTrials?.Invoke() ?? 1;
        CheckTrials(columns, trials, cursor);
        double weight = readWeight?.Invoke() ?? 1;
        if (weight is not (>= 0 and <= float.MaxValue))
        {
            throw ColumnRole.Weight.BadValue(columns.Weight!.Value, weight, cursor.Position,
                "Weights must be finite and not negative: correct the weight, or use 0 to leave the row out.");
        }

        DateTime? time = _readTime?.Invoke();
        if (!Users.Read() || !Items.Read())
        {
            _skipped.MissingId++;
        }
        else if ((float)weight == 0)
        {
            _skipped.ZeroWeight++;
        }
        else if (time == default(DateTime))
        {
            _skipped.MissingDate++;
        }
        else
        {
            CheckSize(_cells.Count + 1);
            (int user, int item) = (Users.Index(), Items.Index());
            _cells.Add(user, item, (float)label, (float)trials, weight);
            if (time is { } moment)
            {
                Log.Add(new(user, item, (float)label, (float)trials, moment, (float)weight));
            }
        }
    }

    private void EndBatch(long number)
    {
        _cells.MoveTo(Runs);
        Batches.Add(new RowBatch(number, Runs.Count, Users.Count, Items.Count));
    }
}
