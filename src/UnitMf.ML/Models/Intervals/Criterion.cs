using static UnitMf.ML.Models.IdMap;

namespace UnitMf.ML.Models;

/// <summary>What a ranking or a plan goes by.</summary>
/// <param name="Basis">The score, a bound or a draw.</param>
/// <param name="Level">The level of a bound.</param>
/// <param name="Seed">The seed of a draw.</param>
/// <param name="DrawScale">What multiplies a draw's deviations.</param>
internal readonly record struct Criterion(ScoreBasis Basis, IntervalLevel Level, int Seed, double DrawScale)
{
    /// <summary>
    /// Gets what scores a model's pairs: first for one subject, and then for each of its partners. Both go by their
    /// <see cref="IdMap.KeyOf">keys</see>.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="ranksUsers">Whether the subjects are items, and their partners users.</param>
    public Func<int, Func<int, float>> ScorerOf(UnitMfModelParameters model, bool ranksUsers)
    {
        IntervalLevel level = Level;
        return (Basis, ranksUsers) switch
        {
            (ScoreBasis.Score, false) => user => item => model.Score(IndexOfKey(user), IndexOfKey(item)),
            (ScoreBasis.Score, true) => item => user => model.Score(IndexOfKey(user), IndexOfKey(item)),
            (ScoreBasis.LowerBound, _) => Bounds(model.Uncertainty, isLower: true),
            (ScoreBasis.UpperBound, _) => Bounds(model.Uncertainty, isLower: false),
            (ScoreBasis.Draw, _) => new PosteriorDraw(model, Seed, DrawScale, ranksUsers).For,
            _ => throw UnitMfModelParameters.OutOfRange(
                "basis", (int)Basis, "Go by Score, LowerBound, UpperBound or Draw."),
        };

        Func<int, Func<int, float>> Bounds(Uncertainty uncertainty, bool isLower) => subject => partner =>
        {
            (int user, int item) = ranksUsers ? (partner, subject) : (subject, partner);
            ScoreInterval interval = uncertainty.OfRate(IndexOfKey(user), IndexOfKey(item), level);
            return isLower ? interval.Lower : interval.Upper;
        };
    }
}
