using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What the fit without dates says of a pair, in the terms to which drift is added.</summary>
/// <param name="LogOdds">The log odds of its long-run score.</param>
/// <param name="Lean">How far the log odds of its pure score lie above those of the overall rate.</param>
/// <param name="IsFirstTry">Whether the model keeps records, and has none of this pair.</param>
internal readonly record struct Baseline(float LogOdds, float Lean, bool IsFirstTry)
{
    /// <summary>The overall rate gets this share in a score, since a score of 0 or 1 has no odds to move.</summary>
    public const double Blend = 0.005;

    public static Baseline Of(UnitMfModelParameters model, int user, int item)
    {
        TriedPair? record = model.FindRecord(user, item);
        double pure = LogOddsOf(model.PureScore(user, item), model);
        return new(
            (float)(record is { } pair ? LogOddsOf(model.ForecastFrom(user, pair).Mean, model) : pure),
            (float)(pure - LogOddsOf(model.OverallRate, model)),
            IsFirstTry: model.HasRecords && record is null);
    }

    public static double LogOddsOf(double score, UnitMfModelParameters model) => Logistic.Inverse(
        Math.Clamp(double.Lerp(score, model.OverallRate, Blend), ProbitNormal.Margin, 1 - ProbitNormal.Margin));
}
