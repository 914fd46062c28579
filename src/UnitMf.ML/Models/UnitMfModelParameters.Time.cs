using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

public abstract partial class UnitMfModelParameters
{
    /// <summary>Whether the model was trained with a <c>TimeColumnName</c>, which makes its scores forecasts.</summary>
    public bool HasDates => State.Dating is not null;

    /// <summary>The column that had those dates, where updates and transformers look for more; else null.</summary>
    public string? TimeColumnName => State.Dating?.ColumnName;

    /// <summary>The date of the latest outcome that the model has learned from; null if it has no dates.</summary>
    public DateTime? LatestDate => State.Dating?.Latest;

    /// <summary>
    /// The start of the period that the scores are for: the one after the latest outcome's, unless <c>At</c> has asked
    /// about a later one. Null if the model has no dates.
    /// </summary>
    public DateTime? ForecastDate => State.Dating?.Periods.StartOf(State.Dating.PeriodFor(default));

    /// <summary>
    /// How many of the <see cref="OutcomesSinceFit"/> came late: they were of a period before the latest that the
    /// model had. They count in full in the long run, and for the present as far as their age leaves them relevant.
    /// </summary>
    public long LateOutcomesSinceFit => State.Dating?.LateOutcomes ?? 0;

    /// <summary>
    /// How fast rates drift. It is null if the model has no dates, or if its log showed no drift: then every date gets
    /// the scores and bounds of a model without dates.
    /// </summary>
    public DriftSummary? Drift => State is { Dating: { } dating, Drift: { } drift } ? new(this, dating, drift) : null;

    /// <summary>Says when a user was last active, and whether they are rising or falling.</summary>
    /// <param name="user">The user's id.</param>
    /// <returns>Null if the model has no dates, or does not know the id.</returns>
    public Trend? GetUserTrend(string user) => TrendOf(State.Users, user, isUser: true);

    /// <summary>Says when an item was last active, and whether it is rising or falling.</summary>
    /// <param name="item">The item's id.</param>
    /// <inheritdoc cref="GetUserTrend" path="/returns"/>
    public Trend? GetItemTrend(string item) => TrendOf(State.Items, item, isUser: false);

    /// <summary>The model's dates, or an error that says that the given feature needs some.</summary>
    internal Dating RequireDates(string feature) => State.Dating ?? throw new NotSupportedException(
        $"{feature} needs dates, and this {Method} model has none. Train SMF or EMF with a column of them.");

    /// <summary>A drifting model's score of a pair for a date, and the variance of its drifting parts.</summary>
    internal (float Score, float Variance) ForecastAt(int user, int item, DateTime date)
    {
        Drift drift = State.Drift!;
        Shift<OneLane> shift = drift.ShiftOf(user, item, State.Dating!.PeriodFor(date));
        OneLane logOdds = drift.Law.LogOddsOf(Baseline.Of(this, user, item)) + shift.Mean;
        return ((float)Logistic.Of(logOdds.Sum()), Math.Max(0, shift.Variance.Sum()));
    }

    private Trend? TrendOf(ModelSide side, string id, bool isUser)
    {
        ArgumentNullException.ThrowIfNull(id, isUser ? "user" : "item");
        return State.Dating is { } dating && side.Ids.IndexOf(id) is not IdMap.Unknown and int index
            ? new(this, dating, index, isUser)
            : null;
    }
}
