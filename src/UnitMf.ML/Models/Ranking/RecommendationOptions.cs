using System.Globalization;

namespace UnitMf.ML;

/// <summary>What may be recommended, and what to rank by. Its ids are of the side that is being ranked.</summary>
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

    /// <summary>
    /// Leaves out the ids whose latest outcome is before this date. Those without any outcome stay. It needs a model
    /// with dates.
    /// </summary>
    public DateTime? ActiveSince { get; init; }

    /// <summary>What to rank by, which is then each result's score. All but the score need intervals.</summary>
    public ScoreBasis RankBy { get; init; }

    /// <summary>The seed of a ranking by <see cref="ScoreBasis.Draw"/>. Each list gets a draw of its own.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// How far a draw strays from the score, from 0 to 1 times the rate's uncertainty. At 1 it is plain Thompson
    /// sampling, which pays only over very many rounds. The default, 0.3, suits a few dozen.
    /// </summary>
    public double DrawScale { get; init; } = Models.PosteriorDraw.DefaultScale;

    /// <summary>The level of the interval whose bound is ranked by.</summary>
    public double IntervalLevel { get; init; } = Models.IntervalLevel.Default;
}

/// <summary>One place in a ranked list of users or items.</summary>
/// <param name="Id">The user's or item's id, as text.</param>
/// <param name="Score">What the list is ranked by: the model's score, a bound, a draw or a similarity.</param>
public readonly record struct ScoredId(string Id, float Score)
{
    /// <summary>The id and its score, whatever the system's locale.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Id}: {Score:G4}");
}
