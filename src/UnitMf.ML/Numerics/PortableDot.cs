using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace UnitMf.ML.Numerics;

/// <summary>The inner product behind every score.</summary>
internal static class PortableDot
{
    /// <summary>
    /// Gives the same bits on every processor: products of floats are exact in double precision, and the sum has a
    /// fixed order whatever the vector width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector128<double> low = default, high = default;
        int k = 0;
        for (; k <= left.Length - Vector128<float>.Count; k += Vector128<float>.Count)
        {
            Vector128<float> a = Vector128.Create(left[k..]), b = Vector128.Create(right[k..]);
            low += Vector128.WidenLower(a) * Vector128.WidenLower(b);
            high += Vector128.WidenUpper(a) * Vector128.WidenUpper(b);
        }

        double sum = Vector128.Sum(low + high);
        for (; k < left.Length; k++)
        {
            sum += (double)left[k] * right[k];
        }

        return sum;
    }
}
