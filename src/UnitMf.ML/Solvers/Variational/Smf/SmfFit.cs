using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Sweeps an SMF posterior until it settles, and finds its rank on the way.</summary>
internal sealed class SmfFit<T>(Posterior<T, ProbitRule, ProbitRule> posterior, SolverContext context)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The rank to start from, and the step by which it grows: one 512-bit vector.</summary>
    private const int RankStep = VectorWidths.MaxLanes;

    private const int MaxFoundRank = 128;

    /// <summary>New factors get this many sweeps to find their direction before they are judged.</summary>
    private const int Probation = 5;

    /// <summary>The priors are not learned during these first sweeps, while the factors are still random.</summary>
    private const int FixedSweeps = 3;

    /// <summary>The factors' covariance is shrunk as if by this many members.</summary>
    private const double PriorMembers = 15;

    /// <summary>A factor with less <see cref="PrincipalFactors.Usage"/> is off; the gap around this is wide.</summary>
    private const double LeastUsage = 1e-3;

    /// <summary>The rank grows only if even the weakest factor in use explains this share of the noise.</summary>
    private const double WorthGrowing = 0.01;

    /// <summary>The rank is judged once the loss changes by less than this share.</summary>
    private const double NearlySettled = 0.02;

    /// <summary>The rank that has been tried, whatever has been dropped since.</summary>
    private int _width = VectorWidths.Pad(posterior.Users.Rank);
    private int _lastGrowth;
    private double _biasVariance;

    public Posterior<T, ProbitRule, ProbitRule> Posterior => posterior;

    private int Rank => posterior.Users.Rank;

    /// <summary>Starts from random user factors, under priors that are scaled to the spread of the values.</summary>
    public static SmfFit<T> Start(SparseMatrix matrix, int? rank, SolverContext context)
    {
        // A trace of each outcome keeps data that is all zeros or all ones off the asymptotes.
        double mean = ((matrix.Mean * matrix.CellCount) + 1e-3) / (matrix.CellCount + 2e-3);
        double level = Gaussian.Quantile(mean);
        double scale = Math.Clamp(Math.Sqrt(matrix.Variance) / Gaussian.Density(level), 1e-3, 1);
        int size = Math.Min(RankStep, MaxRank(matrix.UserCount, matrix.ItemCount, rank));
        double factorVariance = scale / Math.Sqrt(size);

        (Covariates[] userCovariates, Covariates[] itemCovariates) = Covariates.Of(matrix, context);
        Side users = CreateSide(matrix.ByUser, userCovariates, 0);
        Side items = CreateSide(matrix.ByItem, itemCovariates, level);
        Scatter(users, firstFactor: 1, factorVariance, context);
        var noise = Noise.Start(
            StartNoiseShare(matrix.CellCount) * matrix.Variance / (mean * (1 - mean)), matrix.ByUser);
        return new SmfFit<T>(new(users, items, noise, context), context);

        Side CreateSide(CellGroups cells, Covariates[] covariates, double bias)
        {
            var side = new Side(cells, covariates, new Prior(
                CreateVector.Dense(size, k => k == 0 ? bias : 0),
                CreateMatrix.DenseDiagonal(size, size, k => k == 0 ? scale * scale / 2 : factorVariance)));
            context.ForEachBlock(side.Blocks.Length, block =>
            {
                for (int member = side.Blocks[block].First; member < side.Blocks[block].End; member++)
                {
                    side.Write<ProbitRule>(member, [(float)bias]);
                }
            });
            return side;
        }
    }

    /// <param name="schedule">Counts the sweeps, and ends them.</param>
    /// <param name="rank">The rank that the caller fixed: no factor is dropped, and growth ends there.</param>
    /// <param name="warm">Whether the posterior comes from an earlier model, and not from <see cref="Start"/>.</param>
    public void Run(Schedule schedule, int? rank, bool warm)
    {
        _biasVariance = posterior.Users.Prior.Covariance[0, 0];
        while (!schedule.Done)
        {
            // In a warm start's first sweep the new cells are not fitted yet, and would pass for noise.
            bool learning = schedule.Sweeps >= (warm ? 1 : FixedSweeps);
            schedule.Record(posterior.Sweep(learning ? Regularise : null));
            if (!learning)
            {
                schedule.Unsettle();
            }
            else if (Rank > 1)
            {
                // A warm start drops nothing, or a chain of them would only ever lose factors.
                Reshape(schedule, rank, mayDrop: rank is null && !warm);
            }
        }
    }

    /// <summary>
    /// The share of the values' variance that is first taken to be noise. With few cells a high start switches off
    /// factors that are real; with many, a low one spends sweeps on factors that are not.
    /// </summary>
    private static double StartNoiseShare(int cellCount) =>
        Math.Clamp(0.15 * Math.Pow(cellCount / 1e4, 0.2), 0.15, 0.4);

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
        double share = PriorMembers / (PriorMembers + side.Count);
        double sphere = (fitted.Trace() - fitted[0, 0]) / Math.Max(1, Rank - 1);
        double bias = ((side.Count * fitted[0, 0]) + _biasVariance) / (side.Count + 1);
        return fitted.MapIndexed((row, column, entry) =>
            row + column == 0 ? bias : ((1 - share) * entry) + (row == column ? share * sphere : 0));
    }

    /// <summary>Once the loss has nearly settled, drops the factors that are off, and adds more if few are.</summary>
    private void Reshape(Schedule schedule, int? rank, bool mayDrop)
    {
        var factors = PrincipalFactors.Of(posterior.Users, posterior.Items, posterior.Sums);
        int[] all = [.. Enumerable.Range(0, Rank - 1)], used = [.. all.Where(k => factors.Usage[k] >= LeastUsage)];
        bool settled = schedule.Sweeps - _lastGrowth >= Probation
            && schedule.Change < Math.Max(NearlySettled, schedule.Tolerance);
        int wider = Math.Min(_width + RankStep, MaxRank(posterior.Users.Count, posterior.Items.Count, rank));

        // The curvature is the inverse of the noise variance of an affinity.
        bool crowded = used.Length >= 0.75 * _width
            && used.Min(k => factors.Signal[k]) * posterior.MeanOf(Total.Curvature) >= WorthGrowing;
        if (settled && crowded && wider > _width && schedule.SweepsLeft > Probation)
        {
            factors.Apply<T>(used, added: wider - 1 - used.Length, context);
            Scatter(posterior.Users, firstFactor: 1 + used.Length, factors.NewVariance, context);
            (_width, _lastGrowth) = (wider, schedule.Sweeps);
            schedule.Unsettle();
        }
        else
        {
            factors.Apply<T>(mayDrop && (settled || schedule.Done) ? used : all, added: 0, context);
        }
    }
}
