using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// What is known of the slow and the fast part of one user, item or pair, or of the overall level. The default knows
/// nothing, and every state fades toward it. It is changed in place, since copies of wide lanes would slow training.
/// </summary>
internal struct DriftState<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The means of the two parts.</summary>
    public T Slow, Fast;

    /// <summary>How much outcomes have taken off their variances.</summary>
    public T SlowKnown, FastKnown;

    /// <summary>The period for which these hold: that of the latest outcome.</summary>
    public long Period;

    /// <summary>What the parts add to the log odds in a period.</summary>
    public readonly Shift<T> ShiftAt(long period, in DriftLaw<T> law, in DriftSizes<T> sizes)
    {
        (DriftState<T> copy, Fading<T> fading) = (this, new(law));
        copy.Advance(period, ref fading, sizes, out DriftView<T> view);
        return new(view.Mean, view.Variance);
    }

    /// <summary>Sees the parts from a period, and lets them fade until then, unless it is an earlier one.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    public void Advance(long period, ref Fading<T> fading, in DriftSizes<T> sizes, out DriftView<T> view)
    {
        fading.MoveTo(Math.Abs(period - Period));
        (T slow, T fast) = (fading.Slow, fading.Fast);
        (T slowKnown, T fastKnown) = (slow * slow * SlowKnown, fast * fast * FastKnown);
        view.Mean = (slow * Slow) + (fast * Fast);
        view.Variance = sizes.Slow - slowKnown + (sizes.Fast - fastKnown) + sizes.Shock;
        if (period >= Period)
        {
            (Slow, Fast, SlowKnown, FastKnown, Period) = (slow * Slow, fast * Fast, slowKnown, fastKnown, period);
            (slow, fast) = (1f, 1f);
        }

        // A late outcome speaks of the present only as far as the parts are still those of its time.
        view.SlowLink = slow * (sizes.Slow - SlowKnown);
        view.FastLink = fast * (sizes.Fast - FastKnown);
    }

    /// <summary>The Kalman filter's step, for the outcomes of one period.</summary>
    /// <param name="view">What <see cref="Advance"/> gave for that period.</param>
    /// <param name="step">How far the outcomes move the view's mean, over its variance.</param>
    /// <param name="precision">One over the sum of that variance and the variance of their noise.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Absorb(in DriftView<T> view, T step, T precision)
    {
        Slow = T.MultiplyAdd(view.SlowLink, step, Slow);
        Fast = T.MultiplyAdd(view.FastLink, step, Fast);
        SlowKnown = T.MultiplyAdd(view.SlowLink * view.SlowLink, precision, SlowKnown);
        FastKnown = T.MultiplyAdd(view.FastLink * view.FastLink, precision, FastKnown);
    }
}

/// <summary>What is left of the parts at some age. States mostly have one age, so that is worked out once.</summary>
internal struct Fading<T>(in DriftLaw<T> law)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Nothing fades by more than e to this power, which keeps squares clear of subnormal numbers.</summary>
    private const float MostFading = 20;

    private readonly T _slowRate = law.SlowRate, _fastRate = law.FastRate;
    private long _age;

    /// <summary>The shares that are left of a slow part and of a fast one.</summary>
    public T Slow = 1f, Fast = 1f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(long age)
    {
        if (age != _age)
        {
            _age = age;
            Slow = T.Exp(T.Max(_slowRate * -age, -MostFading));
            Fast = T.Exp(T.Max(_fastRate * -age, -MostFading));
        }
    }
}

/// <summary>A state as one period's outcomes see it.</summary>
internal struct DriftView<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>What its parts add to the log odds in that period, with any shock, and the variance of that.</summary>
    public T Mean, Variance;

    /// <summary>The covariances of that sum with the state's slow part and with its fast part.</summary>
    public T SlowLink, FastLink;
}

/// <summary>What some drifting parts add to a rate's log odds, and how uncertain that is.</summary>
internal readonly record struct Shift<T>(T Mean, T Variance)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shift<T> operator +(Shift<T> left, Shift<T> right) =>
        new(left.Mean + right.Mean, left.Variance + right.Variance);
}
