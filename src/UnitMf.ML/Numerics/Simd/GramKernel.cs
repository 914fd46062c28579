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
    /// <param name="upcoming">Pairs of addresses to load into the cache, since this loop leaves memory idle.</param>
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
        // A processor with 16 lanes has the registers for two bands, and so reads each row half as often.
        int fetched = 0, height = T.Count > Band ? 2 * Band : Band;
        for (nint column = 0; column < size; column += T.Count)
        {
            T before = T.Load(gradient + column);
            for (nint band = column / height * height; band < size; band += height)
            {
                float* target = gram + (band * stride) + column;
                Sums<T> upper = new(target, stride);
                Sums<T> lower = T.Count > Band ? new(target + (Band * stride), stride) : default;
                T slope = before;
                for (int cell = 0; cell < rows.Length; cell++)
                {
                    if (Sse.IsSupported && fetched < upcoming.Length)
                    {
                        Sse.Prefetch0((void*)upcoming[fetched++]);
                        Sse.Prefetch0((void*)upcoming[fetched++]);
                    }

                    float* row = (float*)rows[cell];
                    T features = T.Load(row + column), right = features * curvatures[cell];
                    slope = T.MultiplyAdd(features, slopes[cell], slope);
                    upper.Add(row + band, right);
                    if (T.Count > Band)
                    {
                        lower.Add(row + band + Band, right);
                    }
                }

                slope.Store(gradient + column);
                upper.Store(target, stride);
                if (T.Count > Band)
                {
                    lower.Store(target + (Band * stride), stride);
                }
            }
        }
    }

    /// <summary>One vector from each of a band's rows, held in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Sums<T>(float* source, nint stride)
        where T : unmanaged, ILanes<T>
    {
        private T _s0 = T.Load(source), _s1 = T.Load(source + stride);
        private T _s2 = T.Load(source + (2 * stride)), _s3 = T.Load(source + (3 * stride));
        private T _s4 = T.Load(source + (4 * stride)), _s5 = T.Load(source + (5 * stride));
        private T _s6 = T.Load(source + (6 * stride)), _s7 = T.Load(source + (7 * stride));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float* left, T right)
        {
            (_s0, _s1) = (T.MultiplyAdd(right, left[0], _s0), T.MultiplyAdd(right, left[1], _s1));
            (_s2, _s3) = (T.MultiplyAdd(right, left[2], _s2), T.MultiplyAdd(right, left[3], _s3));
            (_s4, _s5) = (T.MultiplyAdd(right, left[4], _s4), T.MultiplyAdd(right, left[5], _s5));
            (_s6, _s7) = (T.MultiplyAdd(right, left[6], _s6), T.MultiplyAdd(right, left[7], _s7));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* target, nint stride)
        {
            _s0.Store(target);
            _s1.Store(target + stride);
            _s2.Store(target + (2 * stride));
            _s3.Store(target + (3 * stride));
            _s4.Store(target + (4 * stride));
            _s5.Store(target + (5 * stride));
            _s6.Store(target + (6 * stride));
            _s7.Store(target + (7 * stride));
        }
    }
}

/// <summary>A running Σ weight × row × rowᵀ.</summary>
internal sealed unsafe class GramSum<T>(int width)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A padded square, and a last row for the kernel's gradient, which nothing reads.</summary>
    private readonly RowTable _sums = new(VectorWidths.Pad(width) + 1, width);

    /// <summary>Adds consecutive rows, one for each of a few weights.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(RowTable table, int first, ReadOnlySpan<float> weights)
    {
        Span<nint> rows = stackalloc nint[weights.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = (nint)table.Address(first + row);
        }

        fixed (float* each = weights)
        {
            GramKernel.Accumulate<T>(
                rows, each, each, width, _sums.Stride, _sums.Address(0), _sums.Address(_sums.Stride));
        }

        GC.KeepAlive(table);
    }

    /// <summary>Adds the sum to a lower triangle, and starts again from 0.</summary>
    [MethodImpl(Hot.Loop)]
    public void MoveTo(Span<double> lower)
    {
        for (int row = 0, entry = 0; row < width; row++)
        {
            foreach (float sum in _sums[row][..(row + 1)])
            {
                lower[entry++] += sum;
            }
        }

        _sums.Span.Clear();
    }
}
