using MathNet.Numerics;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Models.OwnPartPrior;

namespace UnitMf.ML.Models;

/// <summary>
/// A pair's record, beside what the model would expect of the pair had it never seen that record. The rate has a beta
/// distribution around that expectation, as docs/own-record.md describes.
/// </summary>
/// <param name="Expected">The pure score without the record.</param>
/// <param name="Doubt">The variance of that score, as a dispersion.</param>
/// <param name="Rate">The record's rate.</param>
/// <param name="Trials">The independent trials that the record is worth.</param>
internal readonly record struct PairEvidence(double Expected, double Doubt, double Rate, double Trials)
{
    /// <summary>The share of a score that one pair decides is only estimated, and must stay below 1.</summary>
    private const double MostLeverage = 0.8;

    /// <summary>Taking a record out leaves at least this share of a score's distance from 0, and from 1.</summary>
    private const double LeastLeft = 0.25;

    /// <summary>The beta distribution is never worth fewer trials than this, nor anything more than the most.</summary>
    private const double LeastTrials = 0.25, MostTrials = 1e10;

    /// <summary>Takes a pair's record out of the pure score, which has absorbed a share of it.</summary>
    public static PairEvidence Of(UnitMfModelParameters model, int user, TriedPair pair, OwnPartPrior prior)
    {
        double affinity = model.Affinity(user, pair.Item);
        (double ofAffinity, double reliability) = model.Posteriors.Of(user, pair.Item);
        (double slope, double noiseShape) = model.Family!.ResponseAt(affinity);
        double variance = slope * slope * ofAffinity;
        double weight = reliability * prior.WeightOf(pair, model.State.Beliefs!.Noise);
        double leverage = Math.Min(MostLeverage, variance * weight / noiseShape);

        // A score on its constraint at 0 or 1 stands for rates a little inside.
        double margin = Math.Clamp(Math.Sqrt(variance) / 2, ProbitNormal.Margin, 0.5);
        double score = Math.Clamp(model.Link(affinity), margin, 1 - margin);
        double expected = Math.Clamp(
            (score - (leverage * pair.Rate)) / (1 - leverage), LeastLeft * score, 1 - (LeastLeft * (1 - score)));
        return new(
            expected,
            (prior.Doubt ?? 1) * variance / (1 - leverage) / Forecast.Room(score),
            pair.Rate,
            Math.Min((double)pair.Trials / prior.Luck, MostTrials));
    }

    /// <summary>The log of the chance of the record, up to a constant, if own parts have this dispersion.</summary>
    public double LogLikelihood(double dispersion)
    {
        double worth = WorthAt(dispersion);
        return LogRising(worth * Expected, Trials * Rate) + LogRising(worth * (1 - Expected), Trials * (1 - Rate))
            - LogRising(worth, Trials);
    }

    /// <summary>The mean and variance of the pair's rate, given its record.</summary>
    public Forecast Conclude(double dispersion)
    {
        ReadOnlySpan<double> sizes = [SmallSize * dispersion, LargeSize * dispersion, Wild];
        ReadOnlySpan<double> shares = [SmallShare, LargeShare, WildShare];
        ReadOnlySpan<double> logs = [LogLikelihood(sizes[0]), LogLikelihood(sizes[1]), LogLikelihood(sizes[2])];
        double top = Math.Max(logs[0], Math.Max(logs[1], logs[2])), total = 0, sum = 0, deviation = 0;
        Span<(double Weight, double Mean, double Variance)> parts = stackalloc (double, double, double)[sizes.Length];
        for (int size = 0; size < sizes.Length; size++)
        {
            double weight = shares[size] * Math.Exp(logs[size] - top), worth = WorthAt(sizes[size]);
            double mean = ((Trials * Rate) + (worth * Expected)) / (Trials + worth);
            parts[size] = (weight, mean, Forecast.Room(mean) / (Trials + worth + 1));
            (total, sum) = (total + weight, sum + (weight * mean));
        }

        // Deviations are averaged, and not variances: an unlikely wild part lies beyond any interval's reach.
        foreach ((double weight, double mean, double variance) in parts)
        {
            double gap = mean - (sum / total);
            deviation += weight / total * Math.Sqrt(variance + (gap * gap));
        }

        return new(sum / total, deviation * deviation);
    }

    /// <summary>log (Γ(x + n) / Γ(x)).</summary>
    private static double LogRising(double x, double n) =>
        n > 0 ? SpecialFunctions.GammaLn(x + n) - SpecialFunctions.GammaLn(x) : 0;

    /// <summary>How many trials the expectation is worth: the m of (successes + m × score) / (trials + m).</summary>
    private double WorthAt(double dispersion) => Math.Clamp(
        (1 / double.Lerp(Math.Min(Doubt, 1), 1, Math.Min(dispersion, 1))) - 1, LeastTrials, MostTrials);
}
