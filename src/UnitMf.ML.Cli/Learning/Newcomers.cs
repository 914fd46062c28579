using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Cli.Learning;

/// <summary>A model with every new id folded in that has attributes, or that cells link to a known id.</summary>
/// <param name="Model">The model with them.</param>
/// <param name="Users">The users that were added.</param>
/// <param name="Items">The items that were added.</param>
/// <param name="Starters">The ids that the model had from attributes alone, and that got their first cells.</param>
/// <param name="LeftOut">The new ids that nothing describes or links to the model.</param>
/// <param name="UsedCells">The cells that have any of those ids.</param>
internal sealed record Newcomers(
    UnitMfModelParameters Model, string[] Users, string[] Items, string[] Starters, string[] LeftOut, int UsedCells)
{
    public static Newcomers FoldIn(
        UnitMfModelParameters model, IEnumerable<UnitMfOutcome> cells, UnitMfUpdateOptions options)
    {
        UnitMfModelParameters described = model.FoldIn([], options);
        DataOperationsCatalog data = new MLContext().Data;
        HashSet<string> idleUsers = WithoutCells(data.LoadUnitMfUsers(model), model.Users);
        HashSet<string> idleItems = WithoutCells(data.LoadUnitMfItems(model), model.Items);
        bool IsKnown(UnitMfOutcome cell) => model.ContainsUser(cell.User) && model.ContainsItem(cell.Item);
        UnitMfOutcome[] fresh =
            [.. cells.Where(cell => !IsKnown(cell) || idleUsers.Contains(cell.User) || idleItems.Contains(cell.Item))];
        HashSet<Id> linked = FindLinked(described, fresh);
        ILookup<bool, UnitMfOutcome> isUsed = fresh.ToLookup(cell => linked.Contains(new(IsUser: true, cell.User)));
        UnitMfModelParameters result = model.FoldIn(isUsed[true], options);
        IEnumerable<string> users = isUsed[false].Select(cell => cell.User).Union(IdsIn(options.UserAttributes));
        IEnumerable<string> items = isUsed[false].Select(cell => cell.Item).Union(IdsIn(options.ItemAttributes));
        return new(
            result,
            [.. result.Users.Skip(model.Users.Count)],
            [.. result.Items.Skip(model.Items.Count)],
            [
                .. fresh.Where(IsKnown).Select(cell => cell.User).Intersect(idleUsers),
                .. fresh.Where(IsKnown).Select(cell => cell.Item).Intersect(idleItems),
            ],
            [.. users.Where(id => !result.ContainsUser(id)), .. items.Where(id => !result.ContainsItem(id))],
            isUsed[true].Count());
    }

    /// <summary>Says which users and which items are new, for each side that has any.</summary>
    public static IEnumerable<string> Describe(string[] users, string[] items) =>
        from side in new[] { (Ids: users, Noun: "new user"), (Ids: items, Noun: "new item") }
        where side.Ids.Length > 0
        select $"{Words.Count(side.Ids.Length, side.Noun)} ({Words.QuoteAll(side.Ids)})";

    private static HashSet<string> WithoutCells(IDataView side, IEnumerable<string> ids) =>
        [.. ids.Zip(side.GetColumn<int>("CellCount")).Where(id => id.Second == 0).Select(id => id.First)];

    /// <summary>The tool's tables of attributes have their ids first.</summary>
    private static IEnumerable<string> IdsIn(IDataView? attributes) =>
        attributes?.GetColumn<string>(attributes.Schema[0]).Where(id => id != "") ?? [];

    /// <summary>The ids in the cells that the model has, and all that a chain of cells leads to from those.</summary>
    private static HashSet<Id> FindLinked(UnitMfModelParameters model, UnitMfOutcome[] cells)
    {
        ILookup<Id, Id> partners = cells
            .Select(cell => (User: new Id(IsUser: true, cell.User), Item: new Id(IsUser: false, cell.Item)))
            .SelectMany(pair => (IEnumerable<(Id From, Id To)>)[pair, (pair.Item, pair.User)])
            .ToLookup(link => link.From, link => link.To);
        HashSet<Id> linked =
        [
            .. partners.Select(links => links.Key)
                .Where(id => id.IsUser ? model.ContainsUser(id.Name) : model.ContainsItem(id.Name)),
        ];
        for (var waiting = new Queue<Id>(linked); waiting.TryDequeue(out Id id);)
        {
            foreach (Id partner in partners[id].Where(linked.Add))
            {
                waiting.Enqueue(partner);
            }
        }

        return linked;
    }

    private readonly record struct Id(bool IsUser, string Name);
}
