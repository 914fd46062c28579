using System.Globalization;
using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>The share of values that an interval is to hold, known to lie between 0 and 1.</summary>
internal readonly record struct IntervalLevel
{
    public const double Default = 0.9;

    /// <summary>
    /// A rate's variance is itself only an estimate, so its errors have longer tails than normal ones. They are taken
    /// to be logistic, with this scale in deviations.
    /// </summary>
    private const double RateScale = 0.58;

    /// <exception cref="ArgumentOutOfRangeException">The share is no level.</exception>
    public IntervalLevel(double share, [CallerArgumentExpression(nameof(share))] string name = "")
    {
        Share = IsValid(share) ? share : throw new ArgumentOutOfRangeException(name, string.Create(
            CultureInfo.InvariantCulture,
            $"The interval's level is {share}, but must be above 0 and below 1. For 90%, pass 0.9."));
        ReachOfChance = -Gaussian.Quantile((1 - share) / 2);
        ReachOfRate = RateScale * 2 * Math.Atanh(share);
    }

    public double Share { get; }

    /// <summary>How many deviations an interval reaches each way, for normal errors.</summary>
    public double ReachOfChance { get; }

    /// <summary>How many deviations a rate's interval reaches each way.</summary>
    public double ReachOfRate { get; }

    /// <summary>The share of rates that lie more than so many deviations above their median.</summary>
    public static double ShareOfRatesAbove(double deviations) => Logistic.Of(-deviations / RateScale);

    public static bool IsValid(double share) => share is > 0 and < 1;
}
