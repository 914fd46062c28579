using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.RankConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Fits SMF by variational Bayes, as docs/variational-solver.md describes: it sweeps a posterior until that settles,
/// and finds its rank on the way.
/// </summary>
internal sealed class SmfSolver(Posterior posterior, VariationalSettings settings, SolverContext context)
{
    private RankSearch _search = context.Checkpoints?.Latest?.Search
        ?? new(VectorWidths.Pad(posterior.Rank), LastGrowth: 0, posterior.Users.Prior.Covariance[0, 0]);

    private int Rank => posterior.Rank;

    public static Solution Solve(
        PartitionedMatrix matrix, VariationalSettings settings, WarmStart? earlier, SolverContext context)
    {
        var schedule = Schedule.Create(settings, matrix.Summary, warm: earlier is not null, context);
        Posterior posterior = context.Checkpoints?.Latest?.Resume(matrix, schedule, context)
            ?? earlier?.Resume(matrix, SideKind.Smf, context)
            ?? SmfStart.Create(matrix, settings.Rank, schedule, context);
        new SmfSolver(posterior, settings, context).Run(schedule, warm: earlier is not null);

        // Averaging Φ over an affinity's uncertainty is the same as widening σ.
        double sigma = Math.Sqrt(1 + posterior.MeanOf(Total.AffinityVariance));
        return posterior.ToSolution(settings, schedule.History, new SmfFamily(sigma), sigma);
    }

    /// <param name="schedule">Counts the sweeps, and ends them.</param>
    /// <param name="warm">Whether the posterior comes from an earlier model.</param>
    public void Run(Schedule schedule, bool warm)
    {
        // After a sample, the loss says nothing until all users have had a sweep, and the noise another.
        int early = posterior.IsSampling ? SmfStartConstants.SampledSweeps + 2 : 0;
        while (!schedule.Done)
        {
            // In a warm start's first sweep the new cells are not fitted yet, and would pass for noise.
            int sinceGrowth = schedule.Sweeps - _search.LastGrowth;
            bool learning = sinceGrowth >= (warm && _search.LastGrowth == 0 ? 1 : FixedSweeps);
            schedule.Record(posterior.Sweep(learning ? Regularise : null, Relaxation(schedule.Zigzags)));
            bool isEarly = schedule.Sweeps <= early;
            if (!learning || isEarly)
            {
                schedule.Unsettle();
            }

            if (learning && Rank > 1)
            {
                // A warm start drops nothing, or a chain of them would only ever lose factors. Groups need the room.
                bool needsRoom = schedule.Done && posterior.Matrix.Groups is not null;
                Reshape(schedule, mayDrop: needsRoom || (settings.Rank is null && !warm), isEarly);
            }

            if (!isEarly)
            {
                Checkpoint.Offer(posterior, schedule, _search, context.Checkpoints);
            }
            else if (posterior.IsSampling && schedule.Sweeps == SmfStartConstants.SampledSweeps)
            {
                posterior.StopSampling();
            }
        }
    }

    /// <summary>The bias and the inner product cannot use more dimensions than the matrix has.</summary>
    public static int MaxRank(int userCount, int itemCount, int? rank) =>
        Math.Min(rank ?? MaxFoundRank, Math.Min(userCount, itemCount) + 1);

    /// <summary>Steps start longer than Newton's, and shorten toward half that length while the loss zigzags.</summary>
    private static float Relaxation(int zigzags) =>
        StepConstants.OverRelaxation * (float)(1 + Math.Pow(StoppingConstants.LastingSwing, zigzags)) / 2;

    /// <summary>Shrinks the factors' covariance toward a sphere, and the biases' variance toward its start.</summary>
    private Matrix<double> Regularise(Hyperparameters side, Matrix<double> fitted)
    {
        double share = side.ShareOfSphere;
        double sphere = (fitted.Trace() - fitted[0, 0]) / Math.Max(1, Rank - 1);
        double bias = ((side.Count * fitted[0, 0]) + _search.BiasVariance) / (side.Count + 1);
        return fitted.MapIndexed((row, column, entry) =>
            row + column == 0 ? bias : ((1 - share) * entry) + (row == column ? share * sphere : 0));
    }

    /// <summary>Once the loss has nearly settled, drops the factors that are off, and adds more if few are.</summary>
    private void Reshape(Schedule schedule, bool mayDrop, bool isEarly)
    {
        var factors = PrincipalFactors.Of(posterior.Users, posterior.Items);
        (MatrixSummary matrix, double curvature) = (posterior.Matrix.Summary, posterior.MeanOf(Total.Curvature));
        double faint =
            FaintShare * Ignorance.FaintestFactor(matrix.UserCount, matrix.ItemCount, matrix.CellCount, curvature);
        int[] all = [.. Enumerable.Range(0, Rank - 1)], used = factors.InUse(faint);
        bool settled = !isEarly && schedule.Sweeps - _search.LastGrowth > FixedSweeps
            && schedule.Change < Math.Max(NearlySettled, schedule.Tolerance);
        int most = MaxRank(posterior.Users.Count, posterior.Items.Count, settings.Rank);
        bool isWide = _search.Width >= WideRank;
        int step = isWide ? 2 * RankStep : RankStep;
        int wider = Math.Min(_search.Width + step, Math.Min(most, settings.MostRank));

        // The weakest factor must explain as large a share of the noise as a sweep must gain to be worth its time. The
        // curvature is the inverse of the noise variance of an affinity.
        bool crowded = used.Count(k => factors.Signal[k] >= faint) >= 0.75 * _search.Width
            && used.Min(k => factors.Signal[k]) * curvature >= Schedule.DefaultTolerance(matrix.CellCount);
        if (settled && crowded && wider > _search.Width && schedule.SweepsLeft > 3 * FixedSweeps)
        {
            posterior.LowerNoise(isWide ? NoiseAfterWideGrowth : NoiseAfterGrowth);
            factors.Apply(posterior, used, added: wider - 1 - used.Length);
            posterior.Change(posterior.Users, new RandomFactors(First: 1 + used.Length, factors.NewVariance));
            _search = _search with { Width = wider, LastGrowth = schedule.Sweeps };
            schedule.Unsettle();
        }
        else
        {
            factors.Apply(posterior, mayDrop && (settled || schedule.Done) ? used : all, added: 0);
        }
    }
}

/// <summary>What a fit of SMF remembers beside its posterior.</summary>
/// <param name="Width">The rank that has been tried, whatever has been dropped since.</param>
/// <param name="LastGrowth">The sweep after which factors were last added.</param>
/// <param name="BiasVariance">The variance with which the biases started.</param>
internal sealed record RankSearch(int Width, int LastGrowth, double BiasVariance);
