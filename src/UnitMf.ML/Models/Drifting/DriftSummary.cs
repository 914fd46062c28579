using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>How fast a model's rates drift, and the constants that another system needs for its scores.</summary>
/// <remarks>
/// A pair without a record has the score whose log odds are <see cref="Intercept"/> + <see cref="Slope"/> × logit(p) +
/// the user's shift + the item's shift. Here p is (1 − <see cref="Blend"/>) × the pure score + <see cref="Blend"/> ×
/// the overall rate, and the shifts come from <c>LoadUnitMfUsers</c> and <c>LoadUnitMfItems</c>.
/// </remarks>
public sealed class DriftSummary
{
    internal DriftSummary(UnitMfModelParameters model, Dating dating, Drift drift)
    {
        (SlowHalfLife, FastHalfLife) = (HalfLife(drift.Law.SlowRate), HalfLife(drift.Law.FastRate));
        Slope = drift.Law.Trust.Sum();
        float level = (float)Baseline.LogOddsOf(model.OverallRate, model);
        OneLane atEvenOdds = drift.Law.LogOddsOf(new(LogOdds: 0, Lean: -level, IsFirstTry: model.HasRecords));
        Intercept = (atEvenOdds + drift.CommonShift(dating.PeriodFor(default)).Mean).Sum();

        TimeSpan HalfLife(OneLane rate) =>
            TimeSpan.FromTicks((long)(drift.Periods.Duration.Ticks * Math.Log(2) / rate.Sum()));
    }

    /// <summary>The time after which half of a lasting change is expected to be left.</summary>
    public TimeSpan SlowHalfLife { get; }

    /// <summary>The same for a passing change.</summary>
    public TimeSpan FastHalfLife { get; }

    /// <summary>The share that the overall rate gets in a pure score, so that it always has log odds.</summary>
    public double Blend { get; } = Baseline.Blend;

    /// <summary>What multiplies those log odds: below 1 where old differences have not lasted.</summary>
    public double Slope { get; }

    /// <summary>What is added to them at the date that the model forecasts, for every pair without a record.</summary>
    public double Intercept { get; }
}
