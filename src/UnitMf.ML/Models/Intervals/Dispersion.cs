namespace UnitMf.ML.Models;

/// <summary>
/// How far rates and values scatter around what the factors explain. The unit is p (1 − p), in which the share of
/// successes in n independent trials scatters by 1 / n around its rate.
/// </summary>
/// <param name="OfRate">What is a pair's own, and stays in its long-run rate.</param>
/// <param name="Floor">What a value has whatever its trials; at least that.</param>
/// <param name="PerTrial">What a value has on top, over its trials.</param>
/// <param name="TypicalTrials">The trials of a value for which none are given.</param>
internal readonly record struct Dispersion(double OfRate, double Floor, double PerTrial, double TypicalTrials)
{
    /// <summary>About this share of a typical cell's uncertainty is counted again in the floor of the noise.</summary>
    private const double CountedTwice = 0.6;

    /// <summary>Takes the noise that training learned apart.</summary>
    /// <param name="beliefs">Holds that noise.</param>
    /// <param name="unit">What it is where the dispersion is 1.</param>
    /// <param name="uncertainty">The variance of a typical training cell's score, as a dispersion.</param>
    /// <param name="inflation">How much more an untried pair scatters than a fitted one.</param>
    public static Dispersion Of(Beliefs beliefs, double unit, double uncertainty, double inflation)
    {
        NoiseLevel noise = beliefs.Noise;
        double floor = noise.Floor / unit, perTrial = noise.PerTrial / unit, trials = noise.TypicalTrials;
        if (!noise.HasTrials)
        {
            // Only repeats can tell a pair's own part from chance.
            double all = inflation * floor;
            return all * beliefs.OwnParts?.OwnShareOf(noise) is double own
                ? new(OfRate: own, Floor: own, PerTrial: all - own, trials)
                : new(OfRate: 0, Floor: all, PerTrial: 0, trials);
        }

        double beyondChance = Math.Max(0, floor - (Math.Max(0, 1 - perTrial) / trials));
        if (perTrial == 0)
        {
            // The trials were all alike, so only the binomial law says what they are worth.
            return new(inflation * beyondChance, inflation * beyondChance, Math.Min(1, floor * trials), trials);
        }

        // The law and the learned floor each estimate the pair's own part, and their mean is better than either.
        double ofRate = inflation * (beyondChance + Math.Max(0, floor - (CountedTwice * uncertainty))) / 2;
        return new(ofRate, Math.Max(floor, ofRate), perTrial, trials);
    }

    public double OfValue(double? trials) => Floor + (PerTrial / (trials ?? TypicalTrials));
}
