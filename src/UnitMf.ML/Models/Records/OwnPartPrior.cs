namespace UnitMf.ML.Models;

/// <summary>
/// How far a pair's rate may lie from its pure score p, and how fast its trials show that. A dispersion δ stands for
/// the variance δ p (1 − p).
/// </summary>
/// <param name="Dispersion">The typical size of a pair's own part.</param>
/// <param name="Luck">The dispersion of one trial around its pair's rate: 1 for independent successes.</param>
/// <param name="MostCells">The most cells that a pair had in training.</param>
internal sealed record OwnPartPrior(float Dispersion, float Luck, int MostCells)
{
    /// <summary>The dispersion of a rate that has nothing to do with its score: at p = ½ it is uniform.</summary>
    public const double Wild = 1.0 / 3;

    /// <summary>
    /// Own parts have heavy tails: most are small, some are larger, and a few are <see cref="Wild"/>. So a record that
    /// contradicts the model beyond all luck wins, even where most pairs have no part of their own.
    /// </summary>
    public const double SmallSize = 0.5, LargeSize = 4, LargeShare = 0.15, WildShare = 0.002;

    public const double SmallShare = 1 - LargeShare - WildShare;

    /// <summary>
    /// What multiplies the variances of pure scores, as the records bear them out; at most 1. It is null unless they
    /// have shown that pairs have no parts of their own, which could not be told from such variances.
    /// </summary>
    public float? Doubt { get; init; }

    /// <summary>The share of a typical cell's noise that is its pair's own part, and not luck.</summary>
    public double OwnShareOf(NoiseLevel noise) => Dispersion / (Dispersion + ((double)Luck / noise.TypicalTrials));

    /// <summary>The weight, as an inverse dispersion, with which a pair's record has moved its user and item.</summary>
    /// <remarks>
    /// The solver takes each cell for an independent observation. An update does the same up to
    /// <see cref="MostCells"/>, and beyond that counts only trials, or one busy pair would bend its ids to itself.
    /// </remarks>
    public double WeightOf(TriedPair pair, NoiseLevel noise)
    {
        if (!pair.HasRecord)
        {
            return 0;
        }

        // Where all cells had the same trials, the solver could not take its noise apart.
        double share = OwnShareOf(noise);
        (double floor, double perTrial) = noise.PerTrial > 0
            ? (noise.Floor, noise.PerTrial)
            : (share * noise.Floor, (1 - share) * noise.Floor * noise.TypicalTrials);
        return 1 / ((floor / Math.Min(pair.Cells, MostCells)) + (perTrial / pair.Trials));
    }
}
