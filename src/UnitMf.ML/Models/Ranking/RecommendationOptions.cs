namespace UnitMf.ML;

/// <summary>Narrows down what may be recommended. Its ids are of the side that is being ranked.</summary>
public sealed class RecommendationOptions
{
    /// <summary>
    /// The only ids to choose from; null for all that the model knows. A repeated id counts once, and one that the
    /// model does not know competes with its fallback score.
    /// </summary>
    public IEnumerable<string>? Candidates { get; init; }

    /// <summary>Ids to leave out, even if they are among the <see cref="Candidates"/>.</summary>
    public IEnumerable<string>? Exclusions { get; init; }

    /// <summary>Whether to leave out the pairs that the model was trained on.</summary>
    public bool ExcludeSeen { get; init; }
}
