using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>Consecutive cells of a chunk.</summary>
internal readonly record struct CellRun(CellChunk Chunk, int First, int End)
{
    public Span<RawCell> Cells => Chunk.Cells[First..End];
}

/// <summary>Cells in the order in which they were read, to be grouped by user.</summary>
internal sealed class CellRuns(List<CellRun> runs) : ICellSource
{
    public int CellCount { get; } = runs.Sum(run => run.End - run.First);

    public bool HasTrials => !runs[0].Chunk.Trials.IsEmpty;

    public bool HasWeights => !runs[0].Chunk.Weights.IsEmpty;

    /// <summary>Moves the cells into a matrix, and frees their chunks.</summary>
    public SparseMatrix ToMatrix(int userCount, int itemCount, Workers workers)
    {
        CellGroups groups;
        try
        {
            groups = CountingSort.Group(this, userCount, workers);
        }
        finally
        {
            runs.ForEach(run => run.Chunk.Dispose());
            runs.Clear();
        }

        if (groups.Weights is { } weights)
        {
            double mean = weights.Average(weight => (double)weight);
            foreach (ref float weight in weights.AsSpan())
            {
                weight = (float)(weight / mean);
            }
        }

        return new SparseMatrix(groups, itemCount, workers);
    }

    [MethodImpl(Hot.Loop)]
    public void Count(int part, int parts, int[] sizes)
    {
        foreach (CellRun run in RunsOf(part, parts))
        {
            foreach ((int user, _, _) in run.Cells)
            {
                sizes[user]++;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Scatter(int part, int parts, int[] next, CellGroups target)
    {
        foreach ((CellChunk chunk, int first, int end) in RunsOf(part, parts))
        {
            ReadOnlySpan<RawCell> cells = chunk.Cells;
            ReadOnlySpan<float> trials = chunk.Trials, weights = chunk.Weights;
            for (int cell = first; cell < end; cell++)
            {
                (int user, int item, float value) = cells[cell];
                int place = next[user]++;
                target.Others[place] = item;
                target.Values[place] = value;
                target.Trials?[place] = trials[cell];
                target.Weights?[place] = weights[cell];
            }
        }
    }

    private Span<CellRun> RunsOf(int part, int parts)
    {
        (int first, int end) = CountingSort.Bounds(runs.Count, part, parts);
        return CollectionsMarshal.AsSpan(runs)[first..end];
    }
}
