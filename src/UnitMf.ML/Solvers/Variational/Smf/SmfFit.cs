using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>Sweeps an SMF posterior until it settles, and finds its rank on the way.</summary>
internal sealed class SmfFit<T>(Posterior<T, ProbitRule, ProbitRule> posterior, SolverContext context)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The rank to start from, and the step by which it grows: one 512-bit vector.</summary>
    public const int RankStep = VectorWidths.MaxLanes;

    private const int MaxFoundRank = 128;

    /// <summary>New factors get this many sweeps to find their direction before they are judged.</summary>
    private const int Probation = 5;

    private int _lastGrowth;
    private double _biasVariance;

    public Posterior<T, ProbitRule, ProbitRule> Posterior => posterior;

    private int Rank => posterior.Users.Rank;

    /// <summary>Starts from random user factors, under priors that are scaled to the spread of the values.</summary>
    public static SmfFit<T> Start(SparseMatrix matrix, int? rank, SolverContext context)
    {
        // Half a cell's worth of each outcome keeps data that is all zeros or all ones off the asymptotes.
        double mean = ((matrix.Mean * matrix.CellCount) + 1e-3) / (matrix.CellCount + 2e-3), level = Gaussian.Quantile(mean);
        double scale = Math.Clamp(Math.Sqrt(matrix.Variance) / Gaussian.Density(level), 1e-3, 1);
        int size = Math.Min(RankStep, MaxRank(matrix.UserCount, matrix.ItemCount, rank));
        double factorVariance = Knob.Pv * scale / (2 * Math.Sqrt(size));

        (Covariates[] userCovariates, Covariates[] itemCovariates) = Covariates.Of(matrix, context);
        Side users = CreateSide(matrix.ByUser, userCovariates, 0), items = CreateSide(matrix.ByItem, itemCovariates, level);
        Scatter(users, firstFactor: 1, factorVariance, context);
        var noise = Noise.Start(Knob.Tau * matrix.Variance / (mean * (1 - mean)), matrix.ByUser);
        return new SmfFit<T>(new(users, items, noise, context), context);

        Side CreateSide(CellGroups cells, Covariates[] covariates, double bias)
        {
            var side = new Side(cells, covariates, new Prior(
                CreateVector.Dense(size, k => k == 0 ? bias : 0),
                CreateMatrix.DenseDiagonal(size, size, k => k == 0 ? scale * scale / 2 : factorVariance)));
            for (int member = 0; member < side.Count; member++)
            {
                side.Write<ProbitRule>(member, [(float)bias]);
            }

            return side;
        }
    }

    /// <param name="schedule">Counts the sweeps, and ends them.</param>
    /// <param name="rank">The rank that the caller fixed: no factor is dropped, and growth ends there.</param>
    /// <param name="fixedSweeps">How many sweeps come before the priors are learned, while the factors are still noise.</param>
    public void Run(Schedule schedule, int? rank, int fixedSweeps)
    {
        _biasVariance = posterior.Users.Prior.Covariance[0, 0];
        while (!schedule.Done)
        {
            bool learning = schedule.Sweeps >= fixedSweeps;
            schedule.Record(posterior.Sweep(learning ? Regularise : null));
            if (Knob.V > 0) { Console.WriteLine($"{schedule.Sweeps} rank {Rank} loss {posterior.MeanOf(Total.SquaredError):G5} change {schedule.Change:G3} {posterior.Noise}"); }
            if (Knob.V < 0 && schedule.Sweeps % -Knob.V == 0) { Console.WriteLine($"{schedule.Sweeps} r{Rank} {posterior.MeanOf(Total.SquaredError):G4} tau {posterior.Noise.Floor:G3} " + string.Join(" | ", new[] { posterior.Users, posterior.Items }.Select(s => $"b {s.Prior.Mean[0]:F2} m {s.Prior.Mean.SubVector(1, Rank - 1).L2Norm():F2} sl {s.Prior.Slopes.SubMatrix(0, Rank, 1, 4).FrobeniusNorm():F2} vb {s.Prior.Covariance[0, 0]:G2} tr {s.Prior.Covariance.Trace() - s.Prior.Covariance[0, 0]:G2} rel {s.Members.Min(m => m.Reliability):F2}-{s.Members.Max(m => m.Reliability):F1} sp {s.Members.Max(m => m.Spread):G2}"))); }
            if (!learning)
            {
                schedule.Unsettle();
            }
            else if (Rank > 1)
            {
                Reshape(schedule, rank);
            }
        }
    }

    /// <summary>The bias and the inner product cannot use more dimensions than the matrix has.</summary>
    private static int MaxRank(int userCount, int itemCount, int? rank) =>
        Math.Min(rank ?? MaxFoundRank, Math.Min(userCount, itemCount) + 1);

    /// <summary>Gives the factors from the given one on uniform random values of the given variance.</summary>
    private static void Scatter(Side side, int firstFactor, double variance, SolverContext context)
    {
        float width = (float)Math.Sqrt(12 * variance);
        context.ForEachBlock(side.Blocks.Length, block =>
        {
            var random = new SplitMix(context.Seed, firstFactor, block);
            for (int member = side.Blocks[block].First; member < side.Blocks[block].End; member++)
            {
                random.FillCentred(side.FeaturesOf(member)[firstFactor..], width);
            }
        });
    }

    /// <summary>
    /// Shrinks the factors' covariance toward a sphere. A side with few members cannot estimate a full one, and would
    /// switch off factors that are real.
    /// </summary>
    private Matrix<double> Regularise(Side side, Matrix<double> fitted)
    {
        double share = Knob.Nu / (Knob.Nu + side.Count), sphere = (fitted.Trace() - fitted[0, 0]) / Math.Max(1, Rank - 1);
        double bias = ((side.Count * fitted[0, 0]) + _biasVariance) / (side.Count + 1);
        return fitted.MapIndexed((row, column, entry) =>
            row + column == 0 ? bias : ((1 - share) * entry) + (row == column ? share * sphere : 0));
    }

    private void Reshape(Schedule schedule, int? rank)
    {
        var factors = PrincipalFactors.Of(posterior.Users, posterior.Items, posterior.Sums);
        bool settled = schedule.Sweeps - _lastGrowth >= Probation && schedule.Change < Math.Max(Knob.GrowAt, schedule.Tolerance);
        bool judged = settled || schedule.Done;
        int room = MaxRank(posterior.Users.Count, posterior.Items.Count, rank) - Rank;
        int inUse = factors.Usage.Count(usage => usage >= Knob.Use);

        // The curvature is the inverse of the noise variance of an affinity.
        double weakestShare = factors.Signal[^1] * posterior.MeanOf(Total.Curvature);
        if (Knob.V > 0) { Console.WriteLine($"   inUse {inUse} weakest {weakestShare:G3} usage {factors.Usage[^1]:G3}"); }
        bool grow = settled && room > 0 && inUse == Rank - 1 && Rank % RankStep == 0 && weakestShare >= Knob.Grow
            && schedule.SweepsLeft > Probation;
        int added = grow ? Math.Min(room, RankStep) : 0, firstAdded = Rank;
        factors.Apply<T>(judged && rank is null ? Knob.Use : double.NegativeInfinity, added, context);
        if (grow)
        {
            Scatter(posterior.Users, firstAdded, factors.NewVariance, context);
            posterior.Noise = posterior.Noise with { Floor = posterior.Noise.Floor * Knob.GTau, PerTrial = posterior.Noise.PerTrial * Knob.GTau };
            _lastGrowth = schedule.Sweeps;
            schedule.Unsettle();
        }
    }
}
