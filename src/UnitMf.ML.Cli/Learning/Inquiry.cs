using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Learning;

/// <summary>A user or an item to learn about, and what could be measured of it.</summary>
/// <param name="Role">Which of the two it is.</param>
/// <param name="Subject">Its id.</param>
/// <param name="Costs">The candidates with their costs; null for all ids of the other side.</param>
internal sealed record Inquiry(Role Role, string Subject, Dictionary<string, double>? Costs = null)
{
    public static ListColumn Cost { get; } = new("cost", "costs", "price");

    /// <summary>One for each user or each item, of a list of pairs that was read with <see cref="Cost"/>.</summary>
    public static Inquiry[] Read(ListFile list, Role role)
    {
        OrderedDictionary<string, Inquiry> all = [];
        foreach (Row row in list.Rows)
        {
            (string subject, string partner) = Orient(role, list.Id(row), list.Id(row, side: 1));
            double cost = !list.Has(Cost) ? 1
                : list.Number(row, Cost) ?? throw list.Fail(row, Cost, "the cost is missing. If it is free, write 0.");
            all.TryAdd(subject, new(role, subject, []));
            if (all[subject].Costs is { } costs && !costs.TryAdd(partner, cost) && costs[partner] != cost)
            {
                throw list.Fail(row, Cost, "this pair has another cost on an earlier line. Keep one.");
            }
        }

        return [.. all.Values];
    }

    public (string User, string Item) PairWith(string partner) => Orient(Role, Subject, partner);

    public IReadOnlyList<Suggestion> Ask(
        UnitMfModelParameters model, int count, string[]? targets, CancellationToken cancellation)
    {
        var options = new SuggestionOptions { Costs = Costs, Targets = targets, CancellationToken = cancellation };
        return Role == Role.User ? model.Suggest(Subject, count, options) : model.SuggestUsers(Subject, count, options);
    }

    private static (string, string) Orient(Role role, string first, string second) =>
        role == Role.User ? (first, second) : (second, first);
}
