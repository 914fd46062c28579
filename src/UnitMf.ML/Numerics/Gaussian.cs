using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace UnitMf.ML.Numerics;

/// <summary>The standard normal distribution: exact for scoring, and in vectors of floats for training.</summary>
internal static class Gaussian
{
    /// <summary>The vector functions hold up to this distance from 0, where φ is still a normal float.</summary>
    public const float Reach = 12;

    /// <summary>Φ(t).</summary>
    public static double Cdf(double t) => 0.5 * SpecialFunctions.Erfc(-t * Constants.Sqrt1Over2);

    /// <summary>φ(t).</summary>
    public static double Density(double t) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * t * t);

    /// <summary>Φ⁻¹(p).</summary>
    public static double Quantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);

    /// <summary>φ(t) in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Density<T>(T t)
        where T : unmanaged, ILanes<T> => T.Exp(t * t * -0.5f) * (float)Constants.InvSqrt2Pi;

    /// <summary>
    /// Mills' ratio Φ(−t) / φ(t) in each lane, for t from 0 to <see cref="Reach"/>. With it one exponential gives both
    /// φ and Φ, and Φ keeps its relative precision in the tails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MillsRatio<T>(T t)
        where T : unmanaged, ILanes<T>
    {
        // A Chebyshev fit in u = 1 / (1 + t / 4), good to 3e-7.
        T u = 1f / T.MultiplyAdd(t, 0.25f, 1f);
        T sum = T.MultiplyAdd(u, -0.065191453f, 0.0757932284f);
        sum = T.MultiplyAdd(sum, u, 0.258715214f);
        sum = T.MultiplyAdd(sum, u, -0.038549468f);
        sum = T.MultiplyAdd(sum, u, 0.318793279f);
        sum = T.MultiplyAdd(sum, u, 0.198325561f);
        sum = T.MultiplyAdd(sum, u, 0.255807051f);
        return T.MultiplyAdd(sum, u, 0.249620424f) * u;
    }
}
