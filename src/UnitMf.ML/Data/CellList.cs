using Microsoft.ML;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>Takes one cell that has been checked already. Either all cells of a list have a time, or none.</summary>
internal delegate void CellSink(
    ReadOnlySpan<char> user, ReadOnlySpan<char> item, float label, float trials, DateTime time = default);

/// <summary>Cells with text ids that a caller reads for itself, held as those that are read from a view.</summary>
internal sealed class CellList
{
    private readonly List<CellRun> _runs = [];
    private readonly List<DateTime> _times = [];

    /// <param name="hasTrials">Whether the cells' trials are kept.</param>
    /// <param name="read">Gives each cell to its argument.</param>
    public CellList(bool hasTrials, Action<CellSink> read)
    {
        var buffer = new CellBuffer(hasTrials, hasWeights: false);
        IdNumbers users = new(), items = new();
        try
        {
            read((user, item, label, trials, time) =>
            {
                RowReader.CheckSize(buffer.Count + 1);
                Add(buffer, new(users.Of(user), items.Of(item), label, trials, time));
            });
        }
        catch
        {
            buffer.Discard();
            throw;
        }

        buffer.MoveTo(_runs);
        (Users, Items, Count, HasTrials) = (users.ToIdMap(), items.ToIdMap(), buffer.Count, hasTrials);
    }

    /// <param name="summed">A summed log, in which every id has a cell.</param>
    public CellList(SummedCells summed)
    {
        var buffer = new CellBuffer(summed.HasTrials, hasWeights: false);
        foreach (DatedCell cell in summed.Cells)
        {
            Add(buffer, cell);
        }

        buffer.MoveTo(_runs);
        (Users, Items, Count, HasTrials) = (summed.Users, summed.Items, buffer.Count, summed.HasTrials);
    }

    public IdMap Users { get; }

    public IdMap Items { get; }

    public int Count { get; }

    public bool HasTrials { get; }

    public bool HasDates => _times.Count > 0;

    /// <summary>The cells in the order they came in. Without trials or dates, each has 1 and the default.</summary>
    public IEnumerable<DatedCell> Read()
    {
        ObjectDisposedException.ThrowIf(_runs.Count == 0 && Count > 0, this);
        IEnumerable<(RawCell Cell, float Trials)> cells =
            from run in _runs
            from cell in Enumerable.Range(run.First, run.End - run.First)
            select (run.Chunk.Cells[cell], HasTrials ? run.Chunk.Trials[cell] : 1);
        return cells.Select((each, index) => new DatedCell(
            each.Cell.User, each.Cell.Item, each.Cell.Value, each.Trials, HasDates ? _times[index] : default));
    }

    /// <summary>Groups the cells, which are then gone from here. There must be some.</summary>
    public SparseMatrix MoveToMatrix(Workers workers) =>
        new CellRuns(_runs).ToMatrix(Users.Count, Items.Count, workers);

    /// <summary>Likewise, as if they had been read from a view with this schema.</summary>
    public TrainingSet MoveToTrainingSet(DataViewSchema schema, CellColumns names, Workers workers)
    {
        var columns = new CellSchema(schema, names);
        DatedCell[]? log = names.Time is null ? null : [.. Read()];
        return new(
            MoveToMatrix(workers), columns, Users, Items, columns.User.Bind(Users), columns.Item.Bind(Items), default)
        { Log = log };
    }

    private void Add(CellBuffer buffer, DatedCell cell)
    {
        buffer.Add(cell.User, cell.Item, cell.Value, cell.Trials);
        if (cell.Time != default)
        {
            _times.Add(cell.Time);
        }
    }
}
