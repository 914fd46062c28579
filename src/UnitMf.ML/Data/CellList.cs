using Microsoft.ML;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>Takes one cell that has been checked already.</summary>
internal delegate void CellSink(ReadOnlySpan<char> user, ReadOnlySpan<char> item, float label, float trials);

/// <summary>Cells with text ids that a caller reads for itself, held as those that are read from a view.</summary>
internal sealed class CellList
{
    private readonly List<CellRun> _runs = [];

    /// <param name="hasTrials">Whether the cells' trials are kept.</param>
    /// <param name="read">Gives each cell to its argument.</param>
    public CellList(bool hasTrials, Action<CellSink> read)
    {
        var buffer = new CellBuffer(hasTrials, hasWeights: false);
        IdNumbers users = new(), items = new();
        try
        {
            read((user, item, label, trials) =>
            {
                RowReader.CheckSize(buffer.Count + 1);
                buffer.Add(users.Of(user), items.Of(item), label, trials);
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
        foreach ((RawCell cell, float trials) in summed.Cells)
        {
            buffer.Add(cell.User, cell.Item, cell.Value, trials);
        }

        buffer.MoveTo(_runs);
        (Users, Items, Count, HasTrials) = (summed.Users, summed.Items, buffer.Count, summed.HasTrials);
    }

    public IdMap Users { get; }

    public IdMap Items { get; }

    public int Count { get; }

    public bool HasTrials { get; }

    /// <summary>The cells in the order in which they came. Without trials, each has 1.</summary>
    public IEnumerable<(RawCell Cell, float Trials)> Read()
    {
        ObjectDisposedException.ThrowIf(_runs.Count == 0 && Count > 0, this);
        return
            from run in _runs
            from cell in Enumerable.Range(run.First, run.End - run.First)
            select (run.Chunk.Cells[cell], HasTrials ? run.Chunk.Trials[cell] : 1);
    }

    /// <summary>Groups the cells, which are then gone from here. There must be some.</summary>
    public SparseMatrix MoveToMatrix(Workers workers) =>
        new CellRuns(_runs).ToMatrix(Users.Count, Items.Count, workers);

    /// <summary>Likewise, as if they had been read from a view with this schema.</summary>
    public TrainingSet MoveToTrainingSet(DataViewSchema schema, CellColumns names, Workers workers)
    {
        var columns = new CellSchema(schema, names);
        return new(
            MoveToMatrix(workers), columns, Users, Items, columns.User.Bind(Users), columns.Item.Bind(Items), default);
    }
}
