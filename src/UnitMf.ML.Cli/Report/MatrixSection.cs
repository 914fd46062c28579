namespace UnitMf.ML.Cli.Report;

/// <summary>Heat maps of the completed matrix and of EMF's skills, for the ids with the most cells.</summary>
internal sealed class MatrixSection(Findings findings)
{
    private const int MostUsers = 32;
    private const int MostItems = 24;
    private const int MostSkills = 12;

    private readonly string[] _users = Busiest(findings.Data.Cells.CountBy(cell => cell.User), MostUsers);
    private readonly string[] _items = Busiest(findings.Data.Cells.CountBy(cell => cell.Item), MostItems);

    public Html Completed()
    {
        UnitMfModelParameters model = findings.BestModel;
        string[] users = [.. _users.OrderByDescending(user => _items.Average(item => model.Predict(user, item)))];
        string[] items = [.. _items.OrderByDescending(item => _users.Average(user => model.Predict(user, item)))];
        HashSet<string> shown = [.. users];
        HashSet<(string, string)> known =
            [.. findings.Data.Cells.Where(cell => shown.Contains(cell.User)).Select(cell => (cell.User, cell.Item))];
        Html map = HeatMap.Draw(
            items,
            users,
            (item, user) => model.Predict(users[user], items[item]),
            (item, user) => known.Contains((users[user], items[item])));
        return Html.Of($"""
            <section><h2>The completed matrix</h2>
            <p class="note">{findings.Best.Name}’s scores for {Share(users, model.Users, "user")} (across) and
            {Share(items, model.Items, "item")} (down). A dot marks a cell that the file has; the others are
            predictions. Point at a cell for its score.</p>
            {map}</section>
            """);
    }

    public Html Skills()
    {
        EmfModelParameters model = findings.Skills;
        int[] skills = [.. Enumerable.Range(0, model.Rank)
            .OrderByDescending(k => _items.Sum(item => model.GetItemWeights(item)[k])).Take(MostSkills)];
        string[] names = [.. skills.Select(k => model.SkillNames[k])];

        // Ids that are strongest in the same skill stand together, so that the pattern shows.
        Html Draw(string[] ids, Func<string, IReadOnlyList<float>> profile)
        {
            string[] sorted = [.. ids
                .OrderBy(id => Array.IndexOf(skills, skills.MaxBy(k => profile(id)[k])))
                .ThenByDescending(id => profile(id).Max())];
            return HeatMap.Draw(names, sorted, (row, column) => profile(sorted[column])[skills[row]]);
        }

        Html needs = Html.Figure(
            "What each item needs", Draw(_items, model.GetItemWeights), "The share of its work that takes each skill.");
        Html levels = Html.Figure(
            "What each user can do",
            Draw(_users, model.GetSkillProfile),
            "Their expected value on an item that needs that skill alone.");
        return Html.Of($"""
            <section><h2>EMF’s skills</h2>
            <p class="note">EMF reads a value as a user’s skills, weighted by an item’s needs. It finds the skills by
            itself, and each is named after the items that need it most. Showing {skills.Length} of {model.Rank}.</p>
            {needs}{levels}</section>
            """);
    }

    private static string[] Busiest(IEnumerable<KeyValuePair<string, int>> counts, int most) =>
        [.. counts.OrderByDescending(id => id.Value).Take(most).Select(id => id.Key)];

    private static string Share(string[] shown, IReadOnlyList<string> all, string noun) => shown.Length == all.Count
        ? $"every {noun}"
        : $"the {Words.Count(shown.Length, noun)} with the most cells";
}
