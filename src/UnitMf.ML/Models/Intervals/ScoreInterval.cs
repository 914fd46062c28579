using System.Globalization;

namespace UnitMf.ML;

/// <summary>A score and its bounds, with 0 ≤ lower ≤ score ≤ upper ≤ 1.</summary>
/// <param name="Score">The score, as <see cref="UnitMfModelParameters.Predict"/> gives it.</param>
/// <param name="Lower">The lower bound.</param>
/// <param name="Upper">The upper bound.</param>
public readonly record struct ScoreInterval(float Score, float Lower, float Upper)
{
    /// <summary>The score and its bounds, whatever the system's locale.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Score:G3} ({Lower:G3} to {Upper:G3})");
}

/// <summary>
/// What a recommendation or a plan goes by. The bounds are those of
/// <see cref="UnitMfModelParameters.PredictRateInterval"/>.
/// </summary>
public enum ScoreBasis
{
    /// <summary>The score: the best result on average.</summary>
    Score,

    /// <summary>The lower bound: a safe choice.</summary>
    LowerBound,

    /// <summary>The upper bound: worth a try.</summary>
    UpperBound,

    /// <summary>
    /// A seeded draw of the rates from what the model believes (Thompson sampling), which explores while it earns: the
    /// likelier a choice is to be the best, the more often it is made. The same model and seed give the same draw, and
    /// a model that has taken in outcomes gives a new one.
    /// </summary>
    Draw,
}
