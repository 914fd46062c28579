namespace UnitMf.ML.Numerics;

/// <summary>A matrix's cells, grouped by the users or by the items that own them (compressed sparse rows).</summary>
/// <param name="Starts">Owner <c>n</c> has the cells from <c>Starts[n]</c> up to <c>Starts[n + 1]</c>.</param>
/// <param name="Others">Each cell's index on the other side of the matrix.</param>
/// <param name="Values">Each cell's value, in [0,1].</param>
/// <param name="Trials">The trials behind each value, at least 1; null where they are not known.</param>
/// <param name="Weights">Each cell's positive example weight, scaled to a mean of 1; null for all ones.</param>
internal sealed record CellGroups(int[] Starts, int[] Others, float[] Values, float[]? Trials, float[]? Weights)
{
    /// <summary>The number of owners.</summary>
    public int Count => Starts.Length - 1;

    public int CellCount => Starts[^1];

    public Range CellsOf(int owner) => Starts[owner]..Starts[owner + 1];

    public int CellCountOf(int owner) => Starts[owner + 1] - Starts[owner];

    /// <summary>Makes room for groups of the given sizes; the caller fills every cell.</summary>
    public static CellGroups Allocate(ReadOnlySpan<int> sizes, bool hasTrials, bool hasWeights)
    {
        int[] starts = new int[sizes.Length + 1];
        for (int owner = 0; owner < sizes.Length; owner++)
        {
            starts[owner + 1] = starts[owner] + sizes[owner];
        }

        return new CellGroups(
            starts, Column<int>(), Column<float>(), hasTrials ? Column<float>() : null, hasWeights ? Column<float>() : null);

        T[] Column<T>() => GC.AllocateUninitializedArray<T>(starts[^1]);
    }

    /// <summary>Groups the same cells by the other side, each group in order of this side's index.</summary>
    public CellGroups Transpose(int otherCount)
    {
        int[] sizes = new int[otherCount];
        foreach (int other in Others)
        {
            sizes[other]++;
        }

        CellGroups result = Allocate(sizes, Trials is not null, Weights is not null);
        int[] next = result.Starts[..^1];
        for (int owner = 0; owner < Count; owner++)
        {
            for (int cell = Starts[owner]; cell < Starts[owner + 1]; cell++)
            {
                int place = next[Others[cell]]++;
                result.Others[place] = owner;
                result.Values[place] = Values[cell];
                result.Trials?[place] = Trials![cell];
                result.Weights?[place] = Weights![cell];
            }
        }

        return result;
    }
}
