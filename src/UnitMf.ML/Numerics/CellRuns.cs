using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace UnitMf.ML.Numerics;

/// <summary>Storage for some cells of a <see cref="CellBuffer"/>.</summary>
internal sealed record CellChunk((int User, int Item, float Value)[] Cells, float[]? Trials, float[]? Weights);

/// <summary>Consecutive cells of a chunk.</summary>
internal readonly record struct CellRun(CellChunk Chunk, int First, int End)
{
    public Span<(int User, int Item, float Value)> Cells => Chunk.Cells.AsSpan(First..End);
}

/// <summary>Cells in the order in which they were read, to be grouped by user.</summary>
internal sealed class CellRuns(List<CellRun> runs) : ICellSource
{
    public int CellCount { get; } = runs.Sum(run => run.End - run.First);

    public bool HasTrials => runs[0].Chunk.Trials is not null;

    public bool HasWeights => runs[0].Chunk.Weights is not null;

    /// <summary>Moves the cells into a matrix, which leaves the list of runs empty.</summary>
    public SparseMatrix ToMatrix(int userCount, int itemCount, Workers workers)
    {
        CellGroups groups = CountingSort.Group(this, userCount, workers);
        runs.Clear();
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(int part, int parts, int[] next, CellGroups target)
    {
        foreach ((CellChunk chunk, int first, int end) in RunsOf(part, parts))
        {
            for (int cell = first; cell < end; cell++)
            {
                (int user, int item, float value) = chunk.Cells[cell];
                int place = next[user]++;
                target.Others[place] = item;
                target.Values[place] = value;
                target.Trials?[place] = chunk.Trials![cell];
                target.Weights?[place] = chunk.Weights![cell];
            }
        }
    }

    private Span<CellRun> RunsOf(int part, int parts)
    {
        (int first, int end) = CountingSort.Bounds(runs.Count, part, parts);
        return CollectionsMarshal.AsSpan(runs)[first..end];
    }
}
