namespace UnitMf.ML.Models;

/// <summary>How much a model was fitted to, and how much it has taken in since.</summary>
/// <param name="FittedCells">The cells of the last full fit.</param>
/// <param name="FittedTrials">Their trials; one a cell if they had none.</param>
/// <param name="Outcomes">The outcomes that updates have brought.</param>
/// <param name="Trials">Their trials.</param>
/// <param name="NewPairs">The pairs that they tried for the first time, as far as the model can tell.</param>
internal readonly record struct Intake(
    long FittedCells, double FittedTrials, long Outcomes = 0, double Trials = 0, long NewPairs = 0)
{
    /// <summary>Beyond this growth, the data may well support factors that the model lacks.</summary>
    public const double MostGrowth = 0.5;

    /// <summary>
    /// The data of the last fit, over that of the last one which was no warm start: only those search for factors.
    /// </summary>
    public double WarmGrowth { get; init; } = 1;

    /// <summary>A few trials on each of many new pairs say as much as many more trials on the old ones.</summary>
    public double Growth => Math.Max(Trials / FittedTrials, (double)NewPairs / FittedCells);

    public Intake Add(long outcomes, double trials, long newPairs) =>
        this with { Outcomes = Outcomes + outcomes, Trials = Trials + trials, NewPairs = NewPairs + newPairs };
}
