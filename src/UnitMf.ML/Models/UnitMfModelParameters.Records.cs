using UnitMf.ML.Models;

namespace UnitMf.ML;

public abstract partial class UnitMfModelParameters
{
    /// <summary>Whether the model knows the pairs that it was fitted to; see <c>KeepSeenPairs</c>.</summary>
    public bool HasSeenPairs => State.Tried.HasPairs;

    /// <summary>Whether tried pairs have records, which draw their scores toward their own rates.</summary>
    /// <remarks>SMF and EMF keep records where their cells have trials or repeats; see <c>UseOwnRecord</c>.</remarks>
    public bool HasRecords => State.Tried.HasRecords;

    /// <summary>The outcomes that updates and fold-ins have brought since the model was last trained.</summary>
    public long OutcomesSinceFit => State.Intake.Outcomes;

    /// <summary>
    /// The last row of a table of outcomes that the model has learned from, as <c>WithOutcomePosition</c> has set it.
    /// It is null if that was never called, or if the model has taken in more outcomes since.
    /// </summary>
    public long? OutcomePosition => PositionNote.Read(Notes.GetValueOrDefault(PositionNote.Name), OutcomesSinceFit);

    /// <summary>
    /// How much the <see cref="OutcomesSinceFit"/> have added to the training data: 0.25 for a quarter more trials, or
    /// a quarter more tried pairs, whichever has grown more.
    /// </summary>
    public double GrowthSinceFit => State.Intake.Growth;

    /// <summary>
    /// Whether the data has grown by half, so that training again on all cells should score clearly better. Updates
    /// keep the rank, the priors and the noise level that training learned.
    /// </summary>
    public bool IsRefitDue => GrowthSinceFit >= Intake.MostGrowth;

    /// <summary>Says whether a pair has had a cell, in training or in an update.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <exception cref="NotSupportedException"><see cref="HasSeenPairs"/> is false.</exception>
    public bool WasTried(string user, string item)
    {
        (int row, int column) = Locate(user, item);
        return State.Tried.Require(nameof(WasTried)).Has(row, column);
    }

    /// <summary>Gets a pair's successes and trials, or null if the model has no record of it.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    public PairRecord? GetRecord(string user, string item)
    {
        (int row, int column) = Locate(user, item);
        return FindRecord(row, column) is { } pair ? new(pair.Successes, pair.Trials) : null;
    }

    /// <summary>A pair, if it has a record. Either index may be <see cref="IdMap.Unknown"/>.</summary>
    internal TriedPair? FindRecord(int user, int item) =>
        HasRecords && user != IdMap.Unknown && item != IdMap.Unknown
            && State.Tried.Find(user, item) is { HasRecord: true } pair ? pair : null;

    /// <summary>The score of a pair that has a record, as the mean, and the variance of its rate.</summary>
    /// <remarks>The score lies between the pure score and the record's rate, which rankings rely on.</remarks>
    internal Forecast ForecastFrom(int user, TriedPair pair)
    {
        OwnPartPrior prior = State.Beliefs!.OwnParts!;
        Forecast rate = PairEvidence.Of(this, user, pair, prior).Conclude(prior.Dispersion);
        double pure = PureScore(user, pair.Item);
        return rate with { Mean = Math.Clamp(rate.Mean, Math.Min(pure, pair.Rate), Math.Max(pure, pair.Rate)) };
    }
}
