using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.GroupConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Finds groups of users and items that share few cells, from where the cells lie and not from their values.
/// </summary>
/// <remarks>
/// Each such group gives the matrix of <see cref="Patterns"/> a singular vector about as strong as the first, and among
/// those vectors its items all point one way. Data with no second such vector costs no pass over its cells.
/// </remarks>
internal sealed class GroupSearch
{
    private readonly PairList _pairs;
    private readonly byte[] _users, _items;

    private GroupSearch(PairList pairs, byte[] items) =>
        (_pairs, _users, _items) = (pairs, new byte[pairs.Lengths.Length], items);

    /// <summary>The groups, or null if there is only one.</summary>
    /// <param name="partitions">The cells.</param>
    /// <param name="vectors">Each item's row in the leading singular vectors.</param>
    /// <param name="strengths">Their strengths.</param>
    /// <param name="kernel">Does the dense products.</param>
    public static Grouping? Find(Partitions partitions, RowTable vectors, double[] strengths, RowKernel kernel)
    {
        int strong = strengths.Count(strength => strength >= CovariateConstants.LeastStrength * strengths[0]);
        if (strong < 2 || partitions.Summary.CellCount > MostCells)
        {
            return null;
        }

        var search = new GroupSearch(
            PairList.Join([.. partitions.Ask(partition => partition.ListCells(vectors.Count))]),
            Cluster(vectors, strong, partitions.Summary.Items.Counts, kernel));

        // A group that was found in pieces splits its users' votes, so they vote again once those are joined.
        return search.VoteAndJoin() is null ? null : search.VoteAndJoin();
    }

    /// <summary>Renames groups, and numbers those that are left by their cells. Null if only one is left.</summary>
    /// <param name="groups">The groups as they are.</param>
    /// <param name="names">For each, the group that it is to be part of.</param>
    /// <param name="cells">The cells of each group's users with each group's items.</param>
    public static Grouping? Join(Grouping groups, int[] names, long[,] cells)
    {
        (long[] ofName, long shared) = (new long[groups.Count], 0);
        for (int from = 0; from < groups.Count; from++)
        {
            for (int to = 0; to < groups.Count; to++)
            {
                ofName[names[from]] += cells[from, to];
                shared += names[from] == names[to] ? 0 : cells[from, to];
            }
        }

        int[] order = [.. names.Distinct().OrderByDescending(name => ofName[name])];
        byte[] numbers = Array.ConvertAll(names, name => (byte)Array.IndexOf(order, name));
        return order.Length < 2 ? null : new(
            order.Length,
            Array.ConvertAll(groups.Users, group => numbers[group]),
            Array.ConvertAll(groups.Items, group => numbers[group]),
            shared);
    }

    /// <summary>In order of their cells, items follow the leader that points most like them, or else lead.</summary>
    private static byte[] Cluster(RowTable vectors, int width, int[] itemCells, RowKernel kernel)
    {
        (RowTable leaders, int count) = (new(width, MostGroups), 0);
        (byte[] groups, float[] direction, float[] cosines) =
            (new byte[vectors.Count], new float[width], new float[leaders.Stride]);
        foreach (int item in Enumerable.Range(0, vectors.Count).OrderByDescending(item => itemCells[item]))
        {
            Span<float> vector = vectors[item][..width];
            TensorPrimitives.Divide(vector, TensorPrimitives.Norm<float>(vector) + float.Epsilon, direction);
            kernel.Multiply(direction, width, leaders, cosines);
            int nearest = TensorPrimitives.IndexOfMax<float>(cosines.AsSpan(0, Math.Max(1, count)));
            if (cosines[nearest] < LeastCosine && count < MostGroups)
            {
                nearest = count++;
                for (int k = 0; k < width; k++)
                {
                    leaders[k][nearest] = direction[k];
                }
            }

            groups[item] = (byte)nearest;
        }

        return groups;
    }

    /// <summary>Counts one vote toward a majority, by Boyer and Moore's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Vote(ref byte leader, ref int lead, byte vote)
    {
        leader = lead == 0 ? vote : leader;
        lead += leader == vote ? 1 : -1;
    }

    /// <summary>Joins each group that shares too many cells to the one that it shares most with.</summary>
    private static int[] ChooseNames(long[,] counted, int[] members)
    {
        var cells = (long[,])counted.Clone();
        int[] names = [.. Enumerable.Range(0, members.Length)];
        List<int> left = [.. names];
        long[] shared = Array.ConvertAll(names, group => left.Sum(other => other == group ? 0 : Between(group, other)));
        while (left.Count > 1 && left.MaxBy(Excess) is int weakest && Excess(weakest) >= 0)
        {
            left.Remove(weakest);
            int host = left.MaxBy(other => (Between(weakest, other), cells[other, other]));
            shared[host] += shared[weakest] - (2 * Between(weakest, host));
            cells[host, host] += cells[weakest, weakest] + Between(weakest, host);
            foreach (int other in left.Where(other => other != host))
            {
                cells[host, other] += Between(weakest, other);
            }

            members[host] += members[weakest];
            names.AsSpan().Replace(weakest, host);
        }

        return names;

        long Between(int one, int other) => cells[one, other] + cells[other, one];

        // Each member's bias takes up one cell, and only the rest can shape factors. Those with none go first.
        double Excess(int group) => cells[group, group] - members[group] is > 0 and long shaping
            ? ((double)shared[group] / shaping) - MostShared
            : double.MaxValue;
    }

    /// <summary>Gives each user the group of most of their items, and each item that of most of its users.</summary>
    [MethodImpl(Hot.Loop)]
    private Grouping? VoteAndJoin()
    {
        (byte[] items, int[] leads, int[] lengths) = (new byte[_items.Length], new int[_items.Length], _pairs.Lengths);
        long first = 0;
        for (int user = 0, lead = 0; user < lengths.Length; first += lengths[user++], lead = 0)
        {
            for (long entry = first; entry < first + lengths[user]; entry++)
            {
                Vote(ref _users[user], ref lead, _items[_pairs.Items[entry]]);
            }

            for (long entry = first; entry < first + lengths[user]; entry++)
            {
                int item = _pairs.Items[entry];
                Vote(ref items[item], ref leads[item], _users[user]);
            }
        }

        var voted = new Grouping(1 + Math.Max(_users.Max(), items.Max()), _users, items, SharedCells: 0);
        (long[,] cells, int[] members) = (voted.CountCells(_pairs), new int[voted.Count]);
        Array.ForEach([.. _users, .. items], group => members[group]++);
        Grouping? joined = Join(voted, ChooseNames(cells, members), cells);
        joined?.Items.CopyTo(_items, 0);
        return joined;
    }
}
