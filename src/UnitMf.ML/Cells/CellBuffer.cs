using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>Collects cells in any order, in chunks, so that growing never copies them.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The chunks pass to the runs, which free them.")]
internal sealed class CellBuffer(bool hasTrials, bool hasWeights)
{
    /// <summary>Runs are the units that threads share out. This divides the size of a chunk.</summary>
    private const int LongestRun = 1 << 14;

    private readonly List<CellRun> _runs = [];
    private readonly List<CellChunk> _chunks = [];
    private CellChunk? _chunk;
    private int _runStart;
    private int _used = CellChunk.Size;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int user, int item, float value, float trials = 1, double weight = 1)
    {
        if (_used % LongestRun == 0)
        {
            StartRun();
        }

        _chunk!.Cells[_used] = new RawCell(user, item, value);
        if (hasTrials)
        {
            _chunk.Trials[_used] = trials;
        }

        if (hasWeights)
        {
            _chunk.Weights[_used] = (float)weight;
        }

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

    /// <summary>Frees all cells, moved or not, when they will never reach a matrix.</summary>
    public void Discard() => _chunks.ForEach(chunk => chunk.Dispose());

    private void StartRun()
    {
        EndRun();
        if (_used == CellChunk.Size)
        {
            _chunk = new CellChunk(hasTrials, hasWeights);
            _chunks.Add(_chunk);
            _runStart = _used = 0;
        }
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
