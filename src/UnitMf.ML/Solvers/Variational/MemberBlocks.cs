using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>Splits a side into tasks of similar cost. The split depends on the data, never on the threads.</summary>
internal static class MemberBlocks
{
    /// <summary>A member's own solve takes about as long as this many cells.</summary>
    private const int MemberCost = 16;

    private const int LeastCost = 8192;

    /// <summary>Each block returns sums of size rank², so their number is bounded.</summary>
    private const int MostBlocks = 256;

    public static (int First, int End)[] Split(CellGroups cells)
    {
        long target = Math.Max(LeastCost, CostUpTo(cells.Count) / MostBlocks);
        var blocks = new List<(int, int)>();
        for (int first = 0, end = 1; first < cells.Count; end++)
        {
            if (end == cells.Count || CostUpTo(end) - CostUpTo(first) >= target)
            {
                blocks.Add((first, end));
                first = end;
            }
        }

        return [.. blocks];

        long CostUpTo(int member) => cells.Starts[member] + ((long)MemberCost * member);
    }
}
