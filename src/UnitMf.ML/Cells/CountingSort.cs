using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>A sequence of cells that can be walked in consecutive parts, each by its own thread.</summary>
internal interface ICellSource
{
    int CellCount { get; }

    bool HasTrials { get; }

    bool HasWeights { get; }

    /// <summary>Adds 1 to its owner's size for each cell of the part.</summary>
    void Count(int part, int parts, int[] sizes);

    /// <summary>Writes each cell of the part to its owner's next place.</summary>
    void Scatter(int part, int parts, int[] next, CellGroups target);
}

/// <summary>Groups cells by owner. The sort is stable, so its result does not depend on the thread count.</summary>
internal static class CountingSort
{
    private const int LeastCellsPerPart = 1 << 15;

    public static CellGroups Group(ICellSource cells, int ownerCount, Workers workers)
    {
        // Each part counts into a table of its own, and these must stay small beside the cells.
        int parts = Math.Clamp(cells.CellCount / Math.Max(2 * ownerCount, LeastCellsPerPart), 1, workers.Threads);
        int[][] places = new int[parts][];
        workers.ForEachBlock(parts, part => cells.Count(part, parts, places[part] = new int[ownerCount]));

        var groups = CellGroups.Allocate(TurnSizesIntoPlaces(places), cells.HasTrials, cells.HasWeights);
        workers.ForEachBlock(parts, part => cells.Scatter(part, parts, places[part], groups));
        return groups;
    }

    /// <summary>The bounds of one of several nearly equal parts of a length.</summary>
    public static (int First, int End) Bounds(int length, int part, int parts) =>
        ((int)((long)length * part / parts), (int)((long)length * (part + 1) / parts));

    /// <summary>Returns where each owner's cells start.</summary>
    [MethodImpl(Hot.Loop)]
    private static int[] TurnSizesIntoPlaces(int[][] sizes)
    {
        int[] starts = new int[sizes[0].Length + 1];
        for (int owner = 0, place = 0; owner < sizes[0].Length; starts[++owner] = place)
        {
            foreach (int[] part in sizes)
            {
                (part[owner], place) = (place, place + part[owner]);
            }
        }

        return starts;
    }
}
