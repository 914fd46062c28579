using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// How far predictions p can move along a direction within [0,1], and what the barrier makes of that.
/// </summary>
/// <param name="Least">The longest move backwards, at most 0.</param>
/// <param name="Greatest">The longest move forwards, at least 0.</param>
/// <param name="BarrierSlope">The first derivative of Σ −log p − log(1 − p) along the direction.</param>
/// <param name="BarrierCurvature">Its second derivative.</param>
internal readonly record struct BoundedRoom(float Least, float Greatest, float BarrierSlope, float BarrierCurvature)
{
    /// <summary>The bounds lie this far inside 0 and 1, which is more than a prediction's rounding error.</summary>
    public const float Margin = 1e-5f;

    /// <summary>Stands in for the gap of a prediction that rounding has put on or past a bound.</summary>
    private const float LeastGap = 1e-9f;

    /// <summary>Measures the room. Both spans are padded with zeros to whole vectors.</summary>
    [MethodImpl(Hot.Loop)]
    public static unsafe BoundedRoom Along<T>(ReadOnlySpan<float> predictions, ReadOnlySpan<float> direction)
        where T : unmanaged, ILanes<T>
    {
        // In reciprocals of the room, so that a zero in the direction limits nothing.
        T forwards = 0f, backwards = 0f, slope = 0f, curvature = 0f;
        fixed (float* values = predictions, speeds = direction)
        {
            for (int n = 0; n < direction.Length; n += T.Count)
            {
                T value = T.Load(values + n), speed = T.Load(speeds + n);
                T above = T.Max(1 - Margin - value, LeastGap), below = T.Min(Margin - value, -LeastGap);

                // One division serves both bounds, and it is the slowest step of the loop.
                T shared = speed / (above * below), toOne = shared * below, toZero = shared * above;
                forwards = T.Max(forwards, T.Max(toOne, toZero));
                backwards = T.Min(backwards, T.Min(toOne, toZero));
                slope += toOne + toZero;
                curvature += T.MultiplyAdd(toOne, toOne, toZero * toZero);
            }
        }

        return new BoundedRoom(-1 / Largest(backwards), 1 / Largest(forwards), slope.Sum(), curvature.Sum());
    }

    /// <summary>Inlined, since around a call the sums would live in memory throughout the loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest<T>(T values)
        where T : unmanaged, ILanes<T>
    {
        // Abs, since the reciprocal of −0 would be the wrong infinity.
        T magnitudes = T.Abs(values);
        float largest = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            largest = float.MaxNative(largest, magnitudes.Lane(lane));
        }

        return largest;
    }
}
