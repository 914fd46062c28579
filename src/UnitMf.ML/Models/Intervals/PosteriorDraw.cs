using System.Globalization;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// One random guess at the rates, from what a model believes of them (Thompson sampling). Each <em>subject</em>, the
/// user or item that a choice is made for, gets a draw of its parameters, which moves its rates together. The rest of a
/// rate's variance is drawn pair by pair, so that one lucky draw of an item cannot send everybody there.
/// </summary>
/// <remarks>A pair's draw depends on the model, the seed and its ids, and not on the other candidates.</remarks>
internal sealed class PosteriorDraw
{
    /// <summary>
    /// A full draw tries more than a few dozen rounds can repay. Over 30 weeks of synthetic and real rates, the regret
    /// was least near this share of the deviation.
    /// </summary>
    public const double DefaultScale = 0.3;

    private readonly Uncertainty _uncertainty;
    private readonly PairPosteriors _posteriors;
    private readonly (int OfSubjects, int OfPairs) _seeds;
    private readonly bool _ranksUsers;

    /// <summary>The share of each rate's variance that the draw keeps.</summary>
    private readonly double _kept;

    /// <param name="model">A model that has intervals.</param>
    /// <param name="seed">The caller's seed.</param>
    /// <param name="scale">What multiplies the deviations.</param>
    /// <param name="ranksUsers">Whether the subjects are items, and their partners users.</param>
    public PosteriorDraw(UnitMfModelParameters model, int seed, double scale, bool ranksUsers)
    {
        (_uncertainty, _posteriors, _ranksUsers) = (model.Uncertainty, model.Posteriors, ranksUsers);
        _kept = scale is >= 0 and <= 1
            ? scale * scale
            : throw new ArgumentOutOfRangeException(nameof(scale), string.Create(
                CultureInfo.InvariantCulture,
                $"The draw's scale is {scale}, but must be from 0 to 1. For the whole posterior, pass 1."));

        // With the same luck every week, the same pairs would always be tried. So what the model has seen counts too.
        long seen = model.State.Intake.FittedCells + model.State.Intake.Outcomes;
        ulong bits = SplitMix.Mix(SplitMix.Mix((ulong)seen) + (uint)seed);
        _seeds = ((int)bits, (int)(bits >> 32));
    }

    /// <summary>Gets what draws one subject's rate with each partner. Both go by their keys.</summary>
    public Func<int, float> For(int subjectKey)
    {
        int subject = IdMap.IndexOfKey(subjectKey);
        var random = new SplitMix(_seeds.OfSubjects, purpose: _ranksUsers ? 1 : 0, subjectKey);
        Func<int, (double Deviations, double Variance)> shiftWith =
            _posteriors.Draw(subject, isUser: !_ranksUsers, ref random);
        return partnerKey =>
        {
            int partner = IdMap.IndexOfKey(partnerKey);
            (int user, int item) = _ranksUsers ? (partner, subject) : (subject, partner);
            (double shared, double ofSubject) = shiftWith(partner);
            (float score, Forecast rate, double share) = _uncertainty.RateOf(user, item, ofSubject);
            double own = new SplitMix(_seeds.OfPairs, subjectKey, partnerKey).NextNormal();

            // The rate's mean may lie beside the score, as where that is 0 or 1. A narrow draw stays near the score.
            return (float)ProbitNormal.FromMoments(double.Lerp(score, rate.Mean, _kept), _kept * rate.Variance)
                .At((Math.Sqrt(share) * shared) + (Math.Sqrt(1 - share) * own));
        };
    }
}
