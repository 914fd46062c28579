using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Says which minimums cannot be met, and by how much.</summary>
internal static class Shortfall
{
    private const int MostNamed = 10;

    /// <summary>One sentence for each set of items that compete for too few users.</summary>
    /// <param name="demands">The plan's demands.</param>
    /// <param name="problem">Their problem, which has no solution. Its weights are overwritten.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static string[] Describe(Demands demands, MatchingProblem problem, CancellationToken cancellation)
    {
        Matching fullest = FillMinimums(problem, cancellation);
        int[] lacking = [.. problem.Columns[..demands.Items.Ids.Length].Select(column => column.Least)];
        foreach ((_, int column, int units) in fullest.Pairs)
        {
            lacking[problem.Columns[column].Parent ?? column] -= units;
        }

        // Which item goes short is arbitrary among those that could pass a user on to it, so they are named together.
        List<SortedSet<int>> sets = [];
        foreach (int item in Enumerable.Range(0, lacking.Length)
            .Where(item => lacking[item] > 0 && !sets.Exists(set => set.Contains(item))))
        {
            cancellation.ThrowIfCancellationRequested();
            SortedSet<int> rivals = RivalsOf(item, fullest, problem.Columns);
            sets.FindAll(rivals.Overlaps).ForEach(rivals.UnionWith);
            sets.RemoveAll(rivals.Overlaps);
            sets.Add(rivals);
        }

        return [.. sets.Select(items => Describe(demands, items, items.Sum(item => (long)lacking[item])))];
    }

    /// <summary>The most units that can go toward the minimums, whatever they are worth.</summary>
    private static Matching FillMinimums(MatchingProblem problem, CancellationToken cancellation)
    {
        foreach (long[] weights in problem.Weights)
        {
            foreach (ref long weight in weights.AsSpan())
            {
                weight = weight == MatchingProblem.Forbidden ? weight : 1;
            }
        }

        Quota[] columns = Array.ConvertAll(problem.Columns, each => each.Parent is null ? new(each.Least) : each);
        return Matching.Solve(problem with { Columns = columns }, cancellation);
    }

    /// <summary>An item, and all from which a chain of moves leads to it.</summary>
    private static SortedSet<int> RivalsOf(int item, Matching matching, Quota[] columns)
    {
        List<int> reached = [item], others = [.. Enumerable.Range(0, columns.Length).Except(reached)];
        for (int next = 0; next < reached.Count; next++)
        {
            long[] steps = matching.StepsInto[reached[next]];
            ILookup<bool, int> leadsThere = others.ToLookup(from => steps[from] != MoveTable.NoMove);
            reached.AddRange(leadsThere[true]);
            others = [.. leadsThere[false]];
        }

        return [.. reached.Where(column => columns[column].Parent is null)];
    }

    private static string Describe(Demands demands, SortedSet<int> items, long lacking)
    {
        long needed = items.Sum(item => (long)demands.Minimums[item]);
        string names = string.Join(", ", items.Take(MostNamed).Select(item => $"'{demands.Items.Ids[item]}'"))
            + (items.Count > MostNamed ? $" and {items.Count - MostNamed} more" : "");
        string subject = items.Count == 1 ? $"The minimum of {names} is" : $"The minimums of {names} add up to";
        return FormattableString.Invariant(
            $"{subject} {needed}, but the users who may work there fill only {needed - lacking}: {lacking} short.");
    }
}
