namespace UnitMf.ML;

/// <summary>What happened when a user tried an item: something new for a model to take in.</summary>
/// <param name="User">The user's id, known or not.</param>
/// <param name="Item">The item's id, known or not.</param>
/// <param name="Value">The share of the trials that succeeded, or any other value in [0,1].</param>
/// <param name="Trials">
/// The trials behind the value, at least 1. By default a value of 0 or 1 is one trial, and any other has as many as a
/// typical training cell had. A model for which <see cref="UnitMfModelParameters.UsesTrials"/> is false counts each
/// outcome as one cell, whatever its trials.
/// </param>
public readonly record struct UnitMfOutcome(string User, string Item, double Value, double? Trials = null)
{
    /// <summary>
    /// When it happened. It matters only to a model that <see cref="UnitMfModelParameters.HasDates"/>, which takes an
    /// outcome without one to be of its <see cref="UnitMfModelParameters.LatestDate"/>.
    /// </summary>
    public DateTime? Time { get; init; }
}
