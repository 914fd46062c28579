namespace UnitMf.ML.Models;

/// <summary>Names EMF's skills by the items that need them most.</summary>
internal static class SkillNaming
{
    private const int MostItems = 3;

    /// <summary>An item joins a name if its need is at least this share of the greatest.</summary>
    private const float LeastShare = 0.7f;

    /// <summary>Skills with the same items, in whatever order, are told apart by a number.</summary>
    public static string[] Name(ModelSide items)
    {
        string[][] neediest = [.. Enumerable.Range(0, items.Table.Rank).Select(skill => Neediest(items, skill))];
        return [.. neediest.Select((ids, skill) =>
        {
            string name = ids is [] ? "no item" : string.Join(", ", ids);
            int earlier = neediest.Take(skill).Count(ids.ToHashSet().SetEquals);
            return earlier == 0 ? name : $"{name} ({earlier + 1})";
        })];
    }

    /// <summary>Only trained items count, so that a fold-in renames nothing.</summary>
    private static string[] Neediest(ModelSide items, int skill)
    {
        var top = new TopScores(MostItems);
        for (int item = 0; item < items.TrainedCount; item++)
        {
            top.Offer(item, items.Table[item][skill]);
        }

        ScoredId[] needs = top.Drain(item => items.Ids[item]);
        return [.. from need in needs where need.Score > 0 && need.Score >= LeastShare * needs[0].Score select need.Id];
    }
}
