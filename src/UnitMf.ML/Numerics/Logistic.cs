using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>The logistic function 1 / (1 + e⁻ᵗ): exact for scoring, and in vectors of floats for training.</summary>
internal static class Logistic
{
    /// <summary>
    /// Beyond this the value is within 1e-6 of 0 or 1; the slope is held there, so that it never vanishes.
    /// </summary>
    private const float Reach = 14;

    public static double Of(double t) => 1 / (1 + Math.Exp(-t));

    /// <summary>The log odds of a chance.</summary>
    public static double Inverse(double chance) => Math.Log(chance / (1 - chance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Value, T Slope) WithSlope<T>(T t)
        where T : unmanaged, ILanes<T>
    {
        T odds = T.Exp(T.Min(T.Max(0f - t, -Reach), Reach));
        T value = 1f / (odds + 1f);
        return (value, odds * value * value);
    }
}
