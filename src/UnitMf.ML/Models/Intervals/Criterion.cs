using System.Globalization;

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
        if (Basis == ScoreBasis.Draw)
        {
            return new PosteriorDraw(model, Seed, DrawScale, ranksUsers).For;
        }

        Func<int, int, float> score = Basis == ScoreBasis.Score ? model.Score : BoundOf(model, Basis, Level);
        return ranksUsers
            ? item => user => score(IdMap.IndexOfKey(user), IdMap.IndexOfKey(item))
            : user => item => score(IdMap.IndexOfKey(user), IdMap.IndexOfKey(item));
    }

    private static Func<int, int, float> BoundOf(UnitMfModelParameters model, ScoreBasis basis, IntervalLevel level)
    {
        Uncertainty uncertainty = Enum.IsDefined(basis)
            ? model.Uncertainty
            : throw new ArgumentOutOfRangeException(nameof(basis), string.Create(
                CultureInfo.InvariantCulture,
                $"{(int)basis} is out of range for the basis. Go by Score, LowerBound, UpperBound or Draw."));
        return basis == ScoreBasis.LowerBound
            ? (user, item) => uncertainty.OfRate(user, item, level).Lower
            : (user, item) => uncertainty.OfRate(user, item, level).Upper;
    }
}
