using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Models.OwnPartPrior;
using static UnitMf.ML.Solvers.RecordConstants;
using static UnitMf.ML.Solvers.StoppingConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Learns how large the pairs' own parts are, from how far records lie from scores that lack them.</summary>
internal static class OwnPartFit
{
    /// <summary>Whether trials or repeats can tell a pair's own part from luck.</summary>
    public static bool CanLearn(MatrixSummary matrix) =>
        matrix.InverseTrials < matrix.CellCount || matrix.Repeats.MostCells > LeastRepeats
        || matrix.Repeats.Differing >= Math.Max(LeastRepeats, LeastRepeatShare * matrix.CellCount);

    /// <param name="pure">A fitted model that has no records yet.</param>
    /// <param name="tally">The records of its training cells.</param>
    /// <param name="workers">The threads.</param>
    public static OwnPartPrior Learn(UnitMfModelParameters pure, RecordTally tally, Workers workers)
    {
        (PairList pairs, RepeatSums repeats) = tally;
        (int User, TriedPair Pair)[] sample =
        [
            .. from entry in Sampling.Stratified(checked((int)pairs.Count), SampleConstants.MostSampled)
               select (pairs.UserAt(entry), pairs.At(entry)),
        ];

        // Whole numbers of successes are taken to be counts. Other values may scatter far less than counts do.
        OwnPartPrior prior = Guess(pure, areCounts: sample.All(each => float.IsInteger(each.Pair.Successes)));
        double trust = repeats.Count / (repeats.Count + LeastRepeats);
        double luck =
            repeats.Binomial > 0 ? double.Lerp(prior.Luck, repeats.Scatter / repeats.Binomial, trust) : prior.Luck;
        prior = prior with
        {
            Luck = (float)Math.Clamp(luck, Resolution, NoiseConstants.MostTrials),
            MostCells = Math.Max(1, repeats.MostCells),
        };

        // One trial says nothing of how far rates scatter.
        PairEvidence[] evidence =
        [
            .. from each in sample where each.Pair.Trials > 1 select PairEvidence.Of(pure, each.User, each.Pair, prior),
        ];
        if (evidence is [])
        {
            return prior;
        }

        var records = new Likelihood(evidence, workers);
        double least = Math.Max(Resolution, Unnoticed / evidence.Max(each => each.Trials));
        double dispersion = Search(size => records.At(size, doubt: 1), Wild, least, step: 2);
        prior = prior with { Dispersion = (float)dispersion };
        if (dispersion > Negligible * evidence.Average(each => each.Doubt))
        {
            return prior;
        }

        // Pairs have no part of their own, and records may lie even nearer than the model's variances suggest.
        double doubt = Search(
            share => records.At(dispersion, share) + (DoubtPrior * Math.Log(share)), top: 1, LeastDoubt, step: 1.4);
        return prior with { Doubt = (float)doubt };
    }

    /// <summary>What the solver's noise level suggests, for a model that has no records to learn from.</summary>
    public static OwnPartPrior Guess(UnitMfModelParameters model, bool areCounts = true)
    {
        (NoiseLevel noise, double unit) = (model.State.Beliefs!.Noise, model.Uncertainty.NoiseUnit);
        double perTrial = (noise.PerTrial > 0 ? noise.PerTrial : (double)noise.Floor * noise.TypicalTrials) / unit;
        double luck = areCounts ? 1 : Math.Clamp(perTrial, Resolution, 1);
        double beyondLuck = (noise.Typical / unit) - (Math.Min(luck, perTrial) / noise.TypicalTrials);
        return new((float)Math.Clamp(beyondLuck, Resolution, Wild), (float)luck, MostCells: 1);
    }

    /// <summary>The posterior mean of a size's logarithm, over a ladder that goes down by equal factors.</summary>
    private static double Search(Func<double, double> logLikelihood, double top, double least, double step)
    {
        List<double> logs = [];
        for (double size = top; logs.Count < 3 || (size > least && logs[^1] > logs.Max() - Hopeless); size /= step)
        {
            logs.Add(logLikelihood(size));
        }

        // A peak that is sharper than the ladder is blunted, so that the mean can fall between two rungs.
        double best = logs.Max();
        int peak = Math.Clamp(logs.IndexOf(best), 1, logs.Count - 2);
        double blunting = Math.Max(1, logs[peak] - ((logs[peak - 1] + logs[peak + 1]) / 2));
        double[] weights = [.. logs.Select(log => Math.Exp((log - best) / blunting))];
        return top / Math.Pow(step, weights.Select((weight, rung) => weight * rung).Sum() / weights.Sum());
    }

    /// <summary>The log likelihood of some records under the mixture of sizes.</summary>
    private sealed class Likelihood(PairEvidence[] evidence, Workers workers)
    {
        /// <summary>A size in one rung's mixture is in other rungs' too, so its likelihoods are kept.</summary>
        private readonly Dictionary<(double Size, double Doubt), double[]> _columns = [];

        public double At(double dispersion, double doubt)
        {
            (double[] small, double[] large) = (Of(SmallSize * dispersion, doubt), Of(LargeSize * dispersion, doubt));
            double[] wild = Of(Wild, doubt: 1);
            double sum = 0;
            for (int pair = 0; pair < wild.Length; pair++)
            {
                sum += Math.Log(WildShare + (SmallShare * Odds(small[pair])) + (LargeShare * Odds(large[pair])));

                // Against the wild size, and capped, a likelihood can neither overflow nor vanish.
                double Odds(double log) => Math.Exp(Math.Min(log - wild[pair], 100));
            }

            return sum;
        }

        private double[] Of(double size, double doubt)
        {
            if (!_columns.TryGetValue((size, doubt), out double[]? column))
            {
                _columns[(size, doubt)] = column = new double[evidence.Length];
                MemberBlocks.ForEach(new Block(0, evidence.Length), workers, block =>
                {
                    for (int pair = block.First; pair < block.End; pair++)
                    {
                        PairEvidence each = evidence[pair];
                        column[pair] = (each with { Doubt = doubt * each.Doubt }).LogLikelihood(size);
                    }
                });
            }

            return column;
        }
    }
}
