using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// What is known of the slow and the fast part of one user, item or pair, or of the overall level. The default knows
/// nothing, and every state fades toward it.
/// </summary>
/// <param name="Slow">The mean of the slow part.</param>
/// <param name="Fast">The mean of the fast part.</param>
/// <param name="SlowKnown">How much outcomes have taken off the slow part's variance.</param>
/// <param name="FastKnown">The same for the fast part.</param>
/// <param name="Period">The period for which these hold: that of the latest outcome.</param>
internal readonly record struct DriftState<T>(T Slow, T Fast, T SlowKnown, T FastKnown, long Period)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Sees the parts from a period, which is an earlier one for a late outcome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DriftView<T> SeenFrom(long period, in DriftLaw<T> law, in DriftSizes<T> sizes)
    {
        (T slow, T fast) = law.LeftAfter(Math.Abs(period - Period));
        var faded = new DriftState<T>(
            slow * Slow, fast * Fast, slow * slow * SlowKnown, fast * fast * FastKnown, period);
        (T slowVariance, T fastVariance) = (sizes.Slow - faded.SlowKnown, sizes.Fast - faded.FastKnown);
        var shift = new Shift<T>(faded.Slow + faded.Fast, slowVariance + fastVariance + sizes.Shock);

        // The state never goes back in time. It learns from the past as far as its parts are still those of then.
        return period >= Period
            ? new(shift, faded, slowVariance, fastVariance)
            : new(shift, this, slow * (sizes.Slow - SlowKnown), fast * (sizes.Fast - FastKnown));
    }
}

/// <summary>A state that is about to learn from one period's outcomes.</summary>
/// <param name="Shift">What its parts add to the log odds in that period.</param>
/// <param name="State">The state in that period or its own, whichever is later.</param>
/// <param name="SlowLink">The covariance of that state's slow part with the shift.</param>
/// <param name="FastLink">The same for the fast part.</param>
internal readonly record struct DriftView<T>(Shift<T> Shift, DriftState<T> State, T SlowLink, T FastLink)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The Kalman filter's step.</summary>
    /// <param name="step">How far the outcomes move the shift, over its variance.</param>
    /// <param name="precision">One over the sum of that variance and the variance of their noise.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DriftState<T> Absorb(T step, T precision) => new(
        T.MultiplyAdd(SlowLink, step, State.Slow),
        T.MultiplyAdd(FastLink, step, State.Fast),
        T.MultiplyAdd(SlowLink * SlowLink, precision, State.SlowKnown),
        T.MultiplyAdd(FastLink * FastLink, precision, State.FastKnown),
        State.Period);
}

/// <summary>What some drifting parts add to a rate's log odds, and how uncertain that is.</summary>
internal readonly record struct Shift<T>(T Mean, T Variance)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shift<T> operator +(Shift<T> left, Shift<T> right) =>
        new(left.Mean + right.Mean, left.Variance + right.Variance);
}
