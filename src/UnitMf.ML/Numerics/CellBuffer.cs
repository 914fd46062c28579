using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>Collects cells in any order, in chunks, so that growing never copies them.</summary>
internal sealed class CellBuffer(bool hasTrials, bool hasWeights)
{
    private const int ChunkSize = 1 << 13;

    private readonly List<CellRun> _runs = [];
    private CellChunk? _chunk;
    private int _runStart;
    private int _used = ChunkSize;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int user, int item, float value, float trials = 1, double weight = 1)
    {
        if (_used == ChunkSize)
        {
            StartChunk();
        }

        _chunk!.Cells[_used] = (user, item, value);
        _chunk.Trials?[_used] = trials;
        _chunk.Weights?[_used] = (float)weight;
        _used++;
        Count++;
    }

    /// <summary>Moves the cells that were added since the last call to the end of a list.</summary>
    public void MoveTo(List<CellRun> runs)
    {
        EndRun();
        runs.AddRange(_runs);
        _runs.Clear();
    }

    /// <summary>Moves the cells into a matrix, keeping their order within each user.</summary>
    public SparseMatrix ToMatrix(int userCount, int itemCount)
    {
        List<CellRun> runs = [];
        MoveTo(runs);
        return new CellRuns(runs).ToMatrix(userCount, itemCount, Workers.One);
    }

    private void StartChunk()
    {
        EndRun();
        _chunk = new CellChunk(Column<(int, int, float)>(), hasTrials ? Column<float>() : null, hasWeights ? Column<float>() : null);
        _runStart = _used = 0;

        static T[] Column<T>() => GC.AllocateUninitializedArray<T>(ChunkSize);
    }

    private void EndRun()
    {
        if (_chunk is not null && _used > _runStart)
        {
            _runs.Add(new CellRun(_chunk, _runStart, _used));
            _runStart = _used;
        }
    }
}
