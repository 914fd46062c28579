using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

/// <summary>Collects the ids that a model does not know, since their scores look like any others.</summary>
internal sealed class Strangers(UnitMfModelParameters model)
{
    private readonly HashSet<string> _users = [];
    private readonly HashSet<string> _items = [];

    public void Check(string? user, string? item)
    {
        if (user is not null && !model.ContainsUser(user))
        {
            _users.Add(user);
        }

        if (item is not null && !model.ContainsItem(item))
        {
            _items.Add(item);
        }
    }

    public void Warn(Terminal terminal)
    {
        foreach (var (ids, noun) in new[] { (_users, "user"), (_items, "item") }.Where(side => side.Item1.Count > 0))
        {
            terminal.Tell(
                $"Warning: the model does not know {Words.Count(ids.Count, noun)} ({Words.QuoteAll(ids)}), and gives " +
                $"the scores of an average {noun} instead.");
        }
    }
}
