using UnitMf.ML;
using UnitMf.ML.Solvers;

namespace Microsoft.ML;

/// <summary>Asks an SMF or EMF model what to measure next, where each cell costs money or time.</summary>
public static class UnitMfSuggestionCatalog
{
    /// <summary>Finds the few items whose values would teach the most about the rest of a user's row.</summary>
    /// <remarks>
    /// The cells are chosen to complement each other, so they can be measured at once. Asking for one at a time, with
    /// an update in between, often does better still. Give the values to <c>Update</c> with
    /// <see cref="UnitMfUpdateOptions.UsePatterns"/> off, since nobody chose these cells for suiting them.
    /// </remarks>
    /// <param name="model">A model that <see cref="UnitMfModelParameters.HasIntervals"/>.</param>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="count">How many to return. Fewer come back only if fewer are untried.</param>
    /// <param name="options">Candidates, costs and targets; null for all items at one cost.</param>
    /// <returns>The suggestions in the order to measure them in. A longer list starts with a shorter one.</returns>
    /// <exception cref="ArgumentException">The count, an id or a cost is not valid.</exception>
    /// <exception cref="NotSupportedException">The model has no intervals.</exception>
    public static IReadOnlyList<Suggestion> Suggest(
        this UnitMfModelParameters model, string user, int count, SuggestionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(user);
        return Choose(model, user, isUser: true, count, options);
    }

    /// <summary>Finds the few users whose values would teach the most about the rest of an item's column.</summary>
    /// <param name="model">A model that <see cref="UnitMfModelParameters.HasIntervals"/>.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <param name="count">How many to return. Fewer come back only if fewer are untried.</param>
    /// <param name="options">Candidates, costs and targets; null for all users at one cost.</param>
    /// <inheritdoc cref="Suggest" path="/returns|/remarks|/exception"/>
    public static IReadOnlyList<Suggestion> SuggestUsers(
        this UnitMfModelParameters model, string item, int count, SuggestionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(item);
        return Choose(model, item, isUser: false, count, options);
    }

    private static List<Suggestion> Choose(
        UnitMfModelParameters model, string subject, bool isUser, int count, SuggestionOptions? options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        model.RequireIntervals();
        var side = new SideView(model.State, model.Family!, isUser);
        return new Suggester(side, side.Model.Ids.IndexOf(subject), options ?? new()).Choose(count);
    }
}
