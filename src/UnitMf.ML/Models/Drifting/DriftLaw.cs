using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// How far and how fast the log odds of rates wander, as docs/time.md describes. Each lane holds a law of its own, so
/// that training can try several at once. Saved models have these numbers in this order.
/// </summary>
/// <param name="Overall">The sizes of what moves all pairs together.</param>
/// <param name="User">The sizes of what moves all pairs of one user.</param>
/// <param name="Item">The sizes of what moves all pairs of one item.</param>
/// <param name="Pair">The sizes of what moves one pair alone.</param>
/// <param name="Season">The variance of what all pairs share in a season, each time that it comes round.</param>
/// <param name="SlowRate">A slow part fades by a factor of e to this power in each period.</param>
/// <param name="FastRate">The same for a fast part.</param>
/// <param name="Floor">The dispersion that a value has around its rate, whatever its trials.</param>
/// <param name="Luck">The dispersion that it has on top, times its trials.</param>
/// <param name="Trust">What multiplies the distance of a pure score's log odds from the overall rate's.</param>
/// <param name="FirstTry">What is added to the log odds of a pair that nobody has tried yet.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct DriftLaw<T>(
    DriftSizes<T> Overall,
    DriftSizes<T> User,
    DriftSizes<T> Item,
    DriftSizes<T> Pair,
    T Season,
    T SlowRate,
    T FastRate,
    T Floor,
    T Luck,
    T Trust,
    T FirstTry)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A season has only a slow part, which fades in a cycle as others do in a period.</summary>
    public DriftSizes<T> SeasonSizes => new(Season, Fast: 0f, Shock: 0f);

    /// <summary>The log odds to which a pair's drifting parts are added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T LogOddsOf(Baseline baseline) =>
        ((Trust - 1f) * baseline.Lean) + (baseline.IsFirstTry ? FirstTry : 0f) + baseline.LogOdds;

    /// <summary>How uncertain a forecast rate p is, as a share of p (1 − p).</summary>
    /// <param name="room">p (1 − p).</param>
    /// <param name="variance">The variance of the drifting parts.</param>
    /// <param name="doubt">The part of that share which comes from the long-run rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T DoubtOf(T room, T variance, float doubt) => ((room * variance) + doubt) / ((room * variance) + 1f);
}

/// <summary>The variances of the three parts by which one thing wanders.</summary>
/// <param name="Slow">That of the part that lasts long.</param>
/// <param name="Fast">That of the part that fades soon.</param>
/// <param name="Shock">That of the part that a period's cells share, and the next period has forgotten.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct DriftSizes<T>(T Slow, T Fast, T Shock)
    where T : unmanaged, ILanes<T>;
