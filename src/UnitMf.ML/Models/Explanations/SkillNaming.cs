namespace UnitMf.ML.Models;

/// <summary>Names EMF's skills by the items that need them most.</summary>
internal static class SkillNaming
{
    private const int MostItems = 3;

    /// <summary>An item joins a name if its need is at least this share of the greatest.</summary>
    private const float LeastShare = 0.7f;

    /// <summary>Only trained items count, so that a fold-in renames nothing.</summary>
    public static string[] Name(ModelSide items)
    {
        HashSet<string> taken = [];
        return [.. Enumerable.Range(0, items.Table.Rank).Select(skill =>
        {
            string plain = Name(items, skill), name = plain;
            for (int count = 2; !taken.Add(name); count++)
            {
                name = $"{plain} ({count})";
            }

            return name;
        })];
    }

    private static string Name(ModelSide items, int skill)
    {
        var top = new TopScores(MostItems);
        for (int item = 0; item < items.TrainedCount; item++)
        {
            top.Offer(item, items.Table[item][skill]);
        }

        ScoredId[] needs = top.Drain(item => items.Ids[item]);
        return needs[0].Score == 0
            ? "no item"
            : string.Join(", ", needs.Where(need => need.Score >= LeastShare * needs[0].Score).Select(need => need.Id));
    }
}
