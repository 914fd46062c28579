using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static System.FormattableString;

namespace UnitMf.ML.Solvers;

/// <summary>Chooses cells of one user or item to measure: each time the one that teaches most for its cost.</summary>
/// <param name="side">The subject's side.</param>
/// <param name="subject">Its index, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="options">The caller's options.</param>
internal sealed class Suggester(SideView side, int subject, SuggestionOptions options)
{
    private readonly IdMap _partners = side.Other.Model.Ids;

    public List<Suggestion> Choose(int count)
    {
        string[] candidates =
            Untried(options.Candidates ?? options.Costs?.Keys ?? _partners, nameof(options.Candidates));
        double[] costs = Array.ConvertAll(candidates, CostOf);
        string[] targets = Untried(options.Targets ?? _partners.Concat(candidates), nameof(options.Targets));
        List<Suggestion> chosen = [];
        if (candidates is [] || targets is [])
        {
            return chosen;
        }

        RowDesign design = Design([.. candidates.Union(targets)], [.. targets]);
        List<int> left = [.. Enumerable.Range(0, candidates.Length)];
        for (double error = Rmse(); chosen.Count < count && left.Count > 0; error = chosen[^1].ErrorAfter)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            (double Itself, double Elsewhere)[] falls = design.Falls(candidates.Length);
            double Fall(int cell) => falls[cell].Itself + falls[cell].Elsewhere;

            // Cells that are free tie at infinity, and then the greater fall goes first.
            int best = left.MaxBy(cell => (Fall(cell) / costs[cell], Fall(cell)));
            left.Remove(best);
            design.Measure(best);
            double elsewhere = Fall(best) > 0 ? falls[best].Elsewhere / Fall(best) : 0;
            chosen.Add(new(candidates[best], error, Math.Min(error, Rmse()), elsewhere));
        }

        return chosen;

        double Rmse() => Math.Sqrt(design.SquaredError / targets.Length);
    }

    private RowDesign Design(string[] ids, HashSet<string> targets)
    {
        MovingId posterior = SideUpdate.Peek(side, subject);
        return new(
            Symmetric.FromLower(side.Beliefs.Rank, [.. posterior.Parameters!.GetCovariance()]),
            Array.ConvertAll(ids, id => OpenCell.Of(side, posterior, _partners.IndexOf(id))),
            Array.ConvertAll(ids, targets.Contains));
    }

    /// <summary>The distinct partners without a cell: known ones in the model's order, and then the others.</summary>
    private string[] Untried(IEnumerable<string> ids, string name) =>
    [
        .. from id in ids.Distinct()
           let index = _partners.IndexOf(id ?? throw new ArgumentException($"{name} holds a null id. Remove it."))
           where !(side.IsUsers ? side.State.Tried.Has(subject, index) : side.State.Tried.Has(index, subject))
           orderby (uint)index
           select id,
    ];

    /// <summary>A cost of −0 loses its sign, which would put a free cell last.</summary>
    private double CostOf(string id) =>
        options.Costs is null ? 1
        : !options.Costs.TryGetValue(id, out double cost)
            ? throw new ArgumentException($"The candidate '{id}' has no cost. Give one to each, or to none.")
        : cost is >= 0 and < double.PositiveInfinity ? Math.Abs(cost)
        : throw new ArgumentException(Invariant($"The candidate '{id}' costs {cost}. Give a number from 0 up."));
}
