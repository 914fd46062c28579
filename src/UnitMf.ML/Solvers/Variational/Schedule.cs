using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>What the caller has fixed; the solver chooses the rest.</summary>
internal sealed record VariationalSettings(int? Rank = null, int? MaxSweeps = null, double? Tolerance = null);

/// <summary>Records each sweep's loss, and says when to stop.</summary>
internal sealed class Schedule(VariationalSettings settings, double defaultTolerance, Action<int, double> report)
{
    private const int DefaultMaxSweeps = 300;
    private const double TightestTolerance = 5e-4, LoosestTolerance = 6e-3, TolerancePerCell = 4e-9;

    /// <summary>A change in the mean squared error below this is rounding, however small the error is.</summary>
    private const double Resolution = 1e-10;

    private readonly List<double> _losses = [];
    private int _calmSweeps;

    public double Tolerance { get; } = settings.Tolerance ?? defaultTolerance;

    public int Sweeps => _losses.Count;

    public int SweepsLeft => (settings.MaxSweeps ?? DefaultMaxSweeps) - Sweeps;

    /// <summary>The last sweep's change in the loss, as a share of it.</summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>The sweep before must have been nearly calm too, or else the loss may only be turning around.</summary>
    public bool Converged => _calmSweeps >= 2;

    public bool Done => Converged || SweepsLeft <= 0;

    public TrainingHistory History => new([.. _losses], Converged);

    /// <summary>
    /// A sweep over a large matrix costs more and is less noisy, so it must gain more to be worth its time. A warm
    /// start is asked for to save time, and begins where a cold fit only creeps.
    /// </summary>
    public static double DefaultTolerance(int cellCount, bool warm = false) =>
        warm ? LoosestTolerance : Math.Clamp(cellCount * TolerancePerCell, TightestTolerance, LoosestTolerance);

    public void Record(double loss)
    {
        Change = _losses is [.., double last] ? Math.Max(0, Math.Abs(loss - last) - Resolution) / (loss + Resolution) : Change;
        _calmSweeps = Change < Tolerance ? _calmSweeps + 1 : Change < 2 * Tolerance ? 1 : 0;
        _losses.Add(loss);
        report(Sweeps, loss);
    }

    /// <summary>Forgets any calm so far, because the problem has just changed.</summary>
    public void Unsettle() => _calmSweeps = 0;
}
