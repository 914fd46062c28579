using UnitMf.ML.Models;
using static UnitMf.ML.Solvers.StoppingConstants;

namespace UnitMf.ML.Solvers;

/// <summary>What the caller has fixed; the solver chooses the rest.</summary>
internal sealed record VariationalSettings(int? Rank = null, int? MaxSweeps = null, double? Tolerance = null)
{
    /// <summary>Bounds a rank that the solver finds, so that the model can be saved.</summary>
    public int MostFoundRank { get; init; } = int.MaxValue;

    public int MostRank => Rank ?? MostFoundRank;
}

/// <summary>Each sweep's loss so far, and for how many of the last it has been calm.</summary>
internal sealed record ScheduleState(double[] Losses, int CalmSweeps);

/// <summary>Records each sweep's loss, and says when to stop.</summary>
internal sealed class Schedule(
    MatrixSummary matrix, int maxSweeps, double tolerance, Action<int, double> report, int leastSweeps = 0)
{
    private readonly List<double> _losses = [];
    private int _calmSweeps;

    public double Tolerance => tolerance;

    public int Sweeps => _losses.Count;

    public int SweepsLeft => maxSweeps - Sweeps;

    /// <summary>The last sweep's change in the loss, as a share of it.</summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>The sweep before must have been nearly calm too, or the loss may only be turning around.</summary>
    public bool Converged => _calmSweeps >= 2 && Sweeps >= leastSweeps;

    public bool Done => Converged || SweepsLeft <= 0;

    public TrainingHistory History => new([.. _losses], Converged);

    public ScheduleState State => new([.. _losses], _calmSweeps);

    /// <summary>How often the loss has swung to and fro without dying down, as it does if steps are too long.</summary>
    public int Zigzags => Enumerable.Range(3, Math.Max(0, Sweeps - 3))
        .Count(sweep => SwingsBack(sweep) && SwingsBack(sweep - 1));

    /// <summary>The caller's schedule, with defaults for whatever they left open.</summary>
    public static Schedule Create(VariationalSettings settings, MatrixSummary matrix, bool warm, SolverContext context)
    {
        int maxSweeps = settings.MaxSweeps ?? DefaultMaxSweeps;
        if (!warm || settings.Tolerance is not null)
        {
            return new(matrix, maxSweeps, settings.Tolerance ?? DefaultTolerance(matrix.CellCount), context.Report);
        }

        // On a large matrix a cold fit stops early too, and a warm one must not take longer.
        int leastSweeps = (int)(LeastWarmSweeps * TightestTolerance / DefaultTolerance(matrix.CellCount));
        return new(matrix, maxSweeps, LoosestTolerance, context.Report, leastSweeps);
    }

    /// <summary>A sweep over a large matrix costs more, so it must gain more to be worth its time.</summary>
    public static double DefaultTolerance(long cellCount) =>
        Math.Clamp(cellCount * TolerancePerCell, TightestTolerance, LoosestTolerance);

    public void Record(double loss)
    {
        if (_losses is [.., double last])
        {
            double resolution = Resolution * matrix.ErrorScale;
            Change = Math.Max(0, Math.Abs(loss - last) - resolution) / (loss + resolution);
        }

        _calmSweeps = Change < tolerance ? _calmSweeps + 1 : Change < NearlyCalm * tolerance ? 1 : 0;
        _losses.Add(loss);
        report(Sweeps, loss);
    }

    /// <summary>Takes over the sweeps of a checkpoint, which have been reported already.</summary>
    public void Resume(ScheduleState state)
    {
        _losses.AddRange(state.Losses);
        _calmSweeps = state.CalmSweeps;
    }

    /// <summary>Forgets any calm so far, because the problem has just changed.</summary>
    public void Unsettle() => _calmSweeps = 0;

    private bool SwingsBack(int sweep) =>
        (_losses[sweep] - _losses[sweep - 1]) / (_losses[sweep - 1] - _losses[sweep - 2]) < -LastingSwing;
}
