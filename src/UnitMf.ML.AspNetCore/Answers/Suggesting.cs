using System.ComponentModel.DataAnnotations;
using Microsoft.ML;

namespace UnitMf.ML.AspNetCore;

/// <summary>Finds the cells of a user or an item that are most worth measuring.</summary>
internal static class Suggesting
{
    private const int DefaultCount = 5;

    public static SuggestResponse Suggest(
        UnitMfModelParameters model, SuggestRequest request, CancellationToken cancellation)
    {
        (string id, bool isUser) = Require.UserOrItem(request.User, request.Item);
        Require.Ids(request.Candidates, "candidates");
        Require.Ids(request.Costs?.Keys, "costs");
        Require.Ids(request.Targets, "targets");

        // Each suggestion is a pass over the candidates and the targets, which by default are all that the model knows.
        int count = request.Count ?? DefaultCount, known = (isUser ? model.Items : model.Users).Count;
        long ids = Math.Max(
            request.Candidates?.Length ?? request.Costs?.Count ?? known, request.Targets?.Length ?? known);
        Require.That(
            count * ids <= Limits.PairsToSuggestFrom,
            $"{count} suggestions among {ids} ids are too much work. Ask for fewer, or name the 'candidates' and " +
            $"the 'targets', so that the product is at most {Limits.PairsToSuggestFrom}.");

        var options = new SuggestionOptions
        {
            Candidates = request.Candidates,
            Costs = request.Costs,
            Targets = request.Targets,
            CancellationToken = cancellation,
        };
        return new(
            Fallback: !(isUser ? model.ContainsUser(id) : model.ContainsItem(id)),
            [
                .. from each in isUser ? model.Suggest(id, count, options) : model.SuggestUsers(id, count, options)
                   select new Suggested(each.Id, each.Gain, each.GainElsewhere, each.ErrorBefore, each.ErrorAfter),
            ]);
    }
}

internal sealed record SuggestRequest(
    string? User = null,
    string? Item = null,
    [property: Range(1, Limits.Suggestions, ErrorMessage = Require.CountOutOfRange)] int? Count = null,
    string[]? Candidates = null,
    Dictionary<string, double>? Costs = null,
    string[]? Targets = null);

internal sealed record Suggested(string Id, double Gain, double GainElsewhere, double ErrorBefore, double ErrorAfter);

internal sealed record SuggestResponse(bool Fallback, IReadOnlyList<Suggested> Suggestions) : Answer
{
    public override IEnumerable<bool> ListFallbacks() => [];
}
