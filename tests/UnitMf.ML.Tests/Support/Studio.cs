using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Support;

/// <summary>
/// One pair of a <see cref="Studio"/>: a share of approved claims, or its true rate if it has no trials.
/// </summary>
internal sealed record StudioCell(string User, string Item, float Label, float Trials);

/// <summary>
/// A synthetic studio of 150 artists and 16 departments in 4 crafts. Each artist works in 2 to 6 departments and
/// favours their best craft, so the pairs that were tried are better than those that were not.
/// </summary>
/// <param name="Tried">The shares of approved claims.</param>
/// <param name="Untried">The true rates of all other pairs.</param>
/// <param name="Rates">The true rates of all pairs.</param>
internal sealed record Studio(StudioCell[] Tried, StudioCell[] Untried, StudioCell[] Rates)
{
    private const int Artists = 150, Departments = 16, Crafts = 4;

    /// <param name="seed">Seeds the studio.</param>
    /// <param name="preference">How much likelier a department of the best craft is; 1 places cells at random.</param>
    public static Studio Create(int seed, double preference = 4)
    {
        var random = new Random(seed);
        double[] thresholds = [.. Normal.Samples(random, -0.7, 0.25).Take(Departments)];
        List<StudioCell> tried = [], untried = [], rates = [];
        for (int artist = 0; artist < Artists; artist++)
        {
            double[] quality = [.. Normal.Samples(random, Normal.Sample(random, 0, 0.35), 0.6).Take(Crafts)];
            int best = Array.IndexOf(quality, quality.Max());
            int[] joined =
            [
                .. Enumerable.Range(0, Departments)
                    .OrderBy(department => Exponential.Sample(random, department % Crafts == best ? preference : 1))
                    .Take(random.Next(2, 7)),
            ];
            for (int department = 0; department < Departments; department++)
            {
                double rate = Normal.CDF(0, 1, quality[department % Crafts] - thresholds[department]);
                var cell = new StudioCell($"artist{artist}", $"department{department}", (float)rate, Trials: 0);
                rates.Add(cell);
                if (joined.Contains(department))
                {
                    int claims = 1 + (int)LogNormal.Sample(random, 2.3, 1);
                    tried.Add(
                        cell with { Label = (float)Binomial.Sample(random, rate, claims) / claims, Trials = claims });
                }
                else
                {
                    untried.Add(cell);
                }
            }
        }

        return new Studio([.. tried], [.. untried], [.. rates]);
    }
}
