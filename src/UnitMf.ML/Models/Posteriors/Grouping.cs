using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Groups of trained users and items that share few or no cells, numbered from the one with most.</summary>
/// <param name="Count">The groups; at least 2.</param>
/// <param name="Users">Each user's group.</param>
/// <param name="Items">Each item's group.</param>
/// <param name="SharedCells">The cells whose user and item are of different groups.</param>
internal sealed record Grouping(int Count, byte[] Users, byte[] Items, long SharedCells)
{
    /// <summary>
    /// For each group of users, and within that for each group of items, the variance that their affinities have
    /// because so few cells link them.
    /// </summary>
    public float[] Variances { get; init; } = [];

    /// <summary>The cells of each group's users with each group's items.</summary>
    [MethodImpl(Hot.Loop)]
    public long[,] CountCells(PairList pairs)
    {
        long[,] cells = new long[Count, Count];
        long entry = 0;
        for (int user = 0; user < Users.Length; user++)
        {
            for (long end = entry + pairs.Lengths[user]; entry < end; entry++)
            {
                cells[Users[user], Items[pairs.Items[entry]]] += pairs.Cells?[entry] ?? 1;
            }
        }

        return cells;
    }

    /// <summary>That variance for one pair. An id that came after training is in no group.</summary>
    public double VarianceOf(int user, int item) =>
        user < Users.Length && item < Items.Length ? Variances[(Users[user] * Count) + Items[item]] : 0;
}
