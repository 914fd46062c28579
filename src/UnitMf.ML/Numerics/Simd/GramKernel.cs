using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace UnitMf.ML.Numerics;

/// <summary>The innermost loop of a Newton step: weighted sums over rows of features.</summary>
internal static unsafe class GramKernel
{
    /// <summary>Eight sums in registers keep the multipliers busy, and are few enough for any processor.</summary>
    private const int Band = 8;

    /// <summary>
    /// Adds Σ curvature × row × rowᵀ to the lower triangle of <paramref name="gram"/>, and Σ slope × row to
    /// <paramref name="gradient"/>. Entries above the diagonal are left undefined.
    /// </summary>
    /// <param name="rows">The rows, each padded with zeros to <paramref name="stride"/>.</param>
    /// <param name="slopes">Each row's slope.</param>
    /// <param name="curvatures">Each row's curvature.</param>
    /// <param name="size">The length of a row without its padding.</param>
    /// <param name="stride">The size, padded by <see cref="VectorWidths.Pad"/>.</param>
    /// <param name="gram">A square of side <paramref name="stride"/>.</param>
    /// <param name="gradient">A vector of length <paramref name="stride"/>.</param>
    /// <param name="upcoming">Addresses to load into the cache meanwhile, since this loop leaves memory idle.</param>
    [MethodImpl(Hot.Loop)]
    public static void Accumulate<T>(
        ReadOnlySpan<nint> rows,
        float* slopes,
        float* curvatures,
        int size,
        nint stride,
        float* gram,
        float* gradient,
        ReadOnlySpan<nint> upcoming = default)
        where T : unmanaged, ILanes<T>
    {
        int fetched = 0;
        for (nint column = 0; column < size; column += T.Count)
        {
            T before = T.Load(gradient + column);
            for (nint band = column / Band * Band; band < size; band += Band)
            {
                float* target = gram + (band * stride) + column;
                T s0 = T.Load(target), s1 = T.Load(target + stride);
                T s2 = T.Load(target + (2 * stride)), s3 = T.Load(target + (3 * stride));
                T s4 = T.Load(target + (4 * stride)), s5 = T.Load(target + (5 * stride));
                T s6 = T.Load(target + (6 * stride)), s7 = T.Load(target + (7 * stride));
                T slope = before;
                for (int cell = 0; cell < rows.Length; cell++)
                {
                    if (Sse.IsSupported && fetched < upcoming.Length)
                    {
                        Sse.Prefetch0((void*)upcoming[fetched++]);
                    }

                    float* row = (float*)rows[cell], left = row + band;
                    T features = T.Load(row + column), right = features * curvatures[cell];
                    slope = T.MultiplyAdd(features, slopes[cell], slope);
                    s0 = T.MultiplyAdd(right, left[0], s0);
                    s1 = T.MultiplyAdd(right, left[1], s1);
                    s2 = T.MultiplyAdd(right, left[2], s2);
                    s3 = T.MultiplyAdd(right, left[3], s3);
                    s4 = T.MultiplyAdd(right, left[4], s4);
                    s5 = T.MultiplyAdd(right, left[5], s5);
                    s6 = T.MultiplyAdd(right, left[6], s6);
                    s7 = T.MultiplyAdd(right, left[7], s7);
                }

                slope.Store(gradient + column);
                s0.Store(target);
                s1.Store(target + stride);
                s2.Store(target + (2 * stride));
                s3.Store(target + (3 * stride));
                s4.Store(target + (4 * stride));
                s5.Store(target + (5 * stride));
                s6.Store(target + (6 * stride));
                s7.Store(target + (7 * stride));
            }
        }
    }
}
