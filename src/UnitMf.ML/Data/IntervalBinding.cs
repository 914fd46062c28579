using System.Globalization;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>How a transformer gives each row its bounds.</summary>
/// <param name="Level">The intervals' level.</param>
/// <param name="TrialsColumnName">The column of each row's trials; null for typical trials in every row.</param>
internal sealed record IntervalBinding(IntervalLevel Level, string? TrialsColumnName)
{
    /// <summary>What a row has if it does not say, as in an input object whose trials were left unset.</summary>
    public const double NoTrials = 0;

    public ScoreInterval Predict(UnitMfModelParameters model, int user, int item, double trials, DateTime date) =>
        model.Uncertainty.OfValue(user, item, Level, Check(trials), date);

    private double? Check(double trials) => trials switch
    {
        NoTrials or double.NaN => null,
        >= 1 => trials,
        _ => throw Refuse(trials),
    };

    private ArgumentException Refuse(double trials) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"The trials column '{TrialsColumnName}' holds {trials}. Give at least 1, or 0 or NaN for a typical number."));
}
