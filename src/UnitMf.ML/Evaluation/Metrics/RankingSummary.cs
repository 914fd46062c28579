namespace UnitMf.ML.Evaluation;

/// <summary>The ranking figures of all groups at one cutoff, for the given scores and for random ones.</summary>
internal sealed record RankingSummary(
    int Cutoff, RankingFigures Scored, RankingFigures Random, int RankedGroups, int SkippedGroups)
{
    /// <summary>Measures <paramref name="cells"/> at every cutoff, and reorders them.</summary>
    public static RankingSummary[] Measure(Span<ScoredCell> cells, UnitMfMetricOptions options)
    {
        List<RankedGroup> groups = Group(cells, options.RelevanceThreshold);
        return [.. options.Cutoffs.Distinct().Select(cutoff => Measure(groups, cutoff))];
    }

    private static RankingSummary Measure(List<RankedGroup> groups, int cutoff)
    {
        var figures = groups.Where(group => group.Count > cutoff).Select(group => group.Measure(cutoff)).ToList();
        return new RankingSummary(
            cutoff,
            RankingFigures.Mean(figures.ConvertAll(group => group.Scored)),
            RankingFigures.Mean(figures.ConvertAll(group => group.Random)),
            figures.Count,
            groups.Count - figures.Count);
    }

    private static List<RankedGroup> Group(Span<ScoredCell> cells, double? threshold)
    {
        cells.Sort(static (a, b) => a.Group.CompareTo(b.Group));
        var groups = new List<RankedGroup>();
        for (int start = 0, end = 0; start < cells.Length; start = end)
        {
            while (end < cells.Length && cells[end].Group == cells[start].Group)
            {
                end++;
            }

            groups.Add(new RankedGroup(cells[start..end], threshold));
        }

        return groups;
    }
}
