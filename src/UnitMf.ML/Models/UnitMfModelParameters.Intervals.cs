using System.Globalization;
using UnitMf.ML.Models;

namespace UnitMf.ML;

public abstract partial class UnitMfModelParameters
{
    /// <summary>
    /// Whether the model knows how sure it is. SMF and EMF from the default solver do, unless they were saved in format
    /// version 1.
    /// </summary>
    public bool HasIntervals => Family is not null && State.Beliefs?.Users.Members is not null;

    /// <summary>Whether the model's intervals and updates take notice of trials, having learned their worth.</summary>
    public bool UsesTrials => State.Beliefs is { Noise.HasTrials: true } or { OwnParts: not null };

    /// <exception cref="NotSupportedException">The model has no intervals.</exception>
    internal Uncertainty Uncertainty => field ??= new(RequireIntervals());

    /// <summary>How uncertain each pair's affinity is. Only a model with intervals knows.</summary>
    internal PairPosteriors Posteriors => field ??= new(State, Family!);

    /// <summary>Scores one pair, and says where its observed value will fall.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <param name="level">The share of such values that are to fall within their bounds: above 0 and below 1.</param>
    /// <param name="trials">
    /// The trials that the value will rest on, at least 1; by default, as many as a typical training cell had. A model
    /// that was trained without trials ignores them.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">The level or the trials are out of range.</exception>
    /// <exception cref="NotSupportedException"><see cref="HasIntervals"/> is false.</exception>
    public ScoreInterval PredictInterval(
        string user, string item, double level = IntervalLevel.Default, double? trials = null)
    {
        (int row, int column) = Locate(user, item);
        return trials is null or >= 1
            ? Uncertainty.OfValue(row, column, new IntervalLevel(level), trials)
            : throw OutOfRange(nameof(trials), trials, "Pass at least 1, or null for a typical number.");
    }

    /// <summary>
    /// Scores one pair, and says where its long-run rate lies: a narrower interval, without the luck of a few trials.
    /// </summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <param name="level">The share of such rates that are to lie within their bounds: above 0 and below 1.</param>
    /// <remarks>
    /// It narrows as the pair's own record grows. Without trials or repeats in training, what is peculiar to a pair
    /// cannot be told from luck, and the interval leaves it out. Where rates drift, it is the interval of the rate at
    /// the <see cref="ForecastDate"/>.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The level is out of range.</exception>
    /// <exception cref="NotSupportedException"><see cref="HasIntervals"/> is false.</exception>
    public ScoreInterval PredictRateInterval(string user, string item, double level = IntervalLevel.Default)
    {
        (int row, int column) = Locate(user, item);
        return Uncertainty.OfRate(row, column, new IntervalLevel(level));
    }

    /// <summary>Gets the chance that a pair's long-run rate is above a mark.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <param name="mark">The rate to pass, from 0 to 1.</param>
    /// <inheritdoc cref="PredictRateInterval" path="/remarks"/>
    /// <exception cref="ArgumentOutOfRangeException">The mark is out of range.</exception>
    /// <exception cref="NotSupportedException"><see cref="HasIntervals"/> is false.</exception>
    public double PredictChanceAbove(string user, string item, double mark)
    {
        (int row, int column) = Locate(user, item);
        return mark is >= 0 and <= 1
            ? Uncertainty.ChanceOfRateAbove(row, column, mark)
            : throw OutOfRange(nameof(mark), mark, "Pass a rate from 0 to 1.");
    }

    /// <summary>This model, or an error that says why it has no intervals.</summary>
    internal UnitMfModelParameters RequireIntervals() => HasIntervals ? this : throw new NotSupportedException(
        State.Beliefs is null
            ? $"This {Method} model has no intervals, since its solver does not learn how sure it is. " +
                "Train again with SMF or EMF and their default solver."
            : $"This {Method} model has no intervals, since it was saved in format version 1. Train it again.");

    internal static ArgumentOutOfRangeException OutOfRange(string name, double? value, string cure) =>
        new(name, string.Create(CultureInfo.InvariantCulture, $"{value} is out of range for the {name}. {cure}"));
}
