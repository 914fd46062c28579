using System.Runtime.CompilerServices;
using static UnitMf.ML.Numerics.GramLayout;
using static UnitMf.ML.Numerics.Transposition;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The innermost loop of a Newton step: Σ curvature × row × rowᵀ and Σ slope × row, over some rows of features.
/// </summary>
/// <param name="rows">The rows' addresses. Each row is padded with zeros by <see cref="VectorWidths.Pad"/>.</param>
/// <param name="slopes">Each row's slope.</param>
/// <param name="curvatures">Each row's curvature.</param>
/// <param name="count">The rows.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct GramKernel(float** rows, float* slopes, float* curvatures, nint count)
{
    /// <summary>Eight sums in registers keep the multipliers busy, and are few enough for any processor.</summary>
    private const int Band = 8;

    /// <summary>Whether the sums overwrite what is there. By default they add to it.</summary>
    public bool StartsAtZero { get; init; }

    /// <summary>What to load into the cache meanwhile, one for each row, since these loops leave memory idle.</summary>
    public Lookahead Upcoming { get; init; }

    /// <param name="size">The length of a row without its padding.</param>
    /// <param name="gram">Takes the first sum, in a padded square as <see cref="GramLayout"/> has it.</param>
    /// <param name="gradient">Takes the second, in a padded row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accumulate<T>(int size, float* gram, float* gradient)
        where T : unmanaged, ILanes<T>
    {
        nint stride = VectorWidths.Pad(size);
        for (nint column = 0; column < size; column += T.Count)
        {
            nint corner = column & -BlockSize;
            if (T.Count >= Quad)
            {
                AddOnDiagonal<T>(corner, column, gram + (corner * stride) + column, stride, gradient + column);
            }
            else if (column % Quad == 0)
            {
                AddOnDiagonal<Lanes128>(corner, column, gram + (corner * stride) + column, stride, gradient + column);
            }

            // A processor with 16 lanes has the registers for two bands, and so reads each row half as often.
            for (nint top = corner + BlockSize; top < size; top += T.Count > Band ? 2 * Band : Band)
            {
                AddBelow<T>(top, column, gram + (top * stride) + column, stride, twoBands: top + Band < size);
            }
        }
    }

    /// <summary>One vector's columns of a folded block, and of the gradient.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddOnDiagonal<T>(nint corner, nint column, float* target, nint stride, float* gradient)
        where T : unmanaged, ILanes<T>
    {
        Turns<T> same = default, next = default, opposite = default;
        T last = default, slope = default;
        if (!StartsAtZero)
        {
            same = new(target, stride);
            next = new(target + (3 * stride), stride);
            opposite = new(target + (6 * stride), stride);
            (last, slope) = (T.Load(target + (9 * stride)), T.Load(gradient));
        }

        Lookahead upcoming = column == 0 ? Upcoming : default;
        float** each = rows;
        float* eachSlope = slopes, eachCurvature = curvatures;

        // The block's last quad is followed by its first.
        nint following = corner + ((column + T.Count) % BlockSize), across = column ^ (BlockSize / 2);
        for (nint cell = 0, end = count; cell < end; cell++)
        {
            upcoming.Fetch(cell);
            float* row = each[cell];
            T features = T.Load(row + column), scaled = features * eachCurvature[cell];
            T once = T.TurnQuads(scaled), twice = T.TurnQuads(once);
            slope = T.MultiplyAdd(features, eachSlope + cell, slope);
            same.Add(scaled, once, twice, features);

            T ahead = T.SlideQuads(features, T.Count == BlockSize ? features : T.Load(row + following));
            next.Add(scaled, once, twice, ahead);
            last = T.MultiplyAdd(T.TurnQuads(twice), ahead, last);
            opposite.Add(scaled, once, twice, T.Count == BlockSize ? T.SlideQuads(ahead, ahead) : T.Load(row + across));
        }

        same.Store(target, stride);
        next.Store(target + (3 * stride), stride);
        opposite.Store(target + (6 * stride), stride);
        last.Store(target + (9 * stride));
        slope.Store(gradient);
    }

    /// <summary>One vector's columns of one or two bands of rows, in a block below the diagonal.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddBelow<T>(nint top, nint column, float* target, nint stride, bool twoBands)
        where T : unmanaged, ILanes<T>
    {
        Sums<T> upper = StartsAtZero ? default : new(target, stride);
        Sums<T> lower = T.Count > Band && twoBands && !StartsAtZero ? new(target + (Band * stride), stride) : default;
        float** each = rows;
        float* eachCurvature = curvatures;
        for (nint cell = 0, end = count; cell < end; cell++)
        {
            T scaled = T.Load(each[cell] + column) * eachCurvature[cell];
            float* left = each[cell] + top;
            upper.Add(left, scaled);
            if (T.Count > Band && twoBands)
            {
                lower.Add(left + Band, scaled);
            }
        }

        upper.Store(target, stride);
        if (T.Count > Band && twoBands)
        {
            lower.Store(target + (Band * stride), stride);
        }
    }

    /// <summary>One vector from each of three rows of a folded block, held in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Turns<T>(float* source, nint stride)
        where T : unmanaged, ILanes<T>
    {
        private T _s0 = T.Load(source), _s1 = T.Load(source + stride), _s2 = T.Load(source + (2 * stride));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T unturned, T once, T twice, T right)
        {
            _s0 = T.MultiplyAdd(unturned, right, _s0);
            _s1 = T.MultiplyAdd(once, right, _s1);
            _s2 = T.MultiplyAdd(twice, right, _s2);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* target, nint stride)
        {
            _s0.Store(target);
            _s1.Store(target + stride);
            _s2.Store(target + (2 * stride));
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
            _s0 = T.MultiplyAdd(right, left, _s0);
            _s1 = T.MultiplyAdd(right, left + 1, _s1);
            _s2 = T.MultiplyAdd(right, left + 2, _s2);
            _s3 = T.MultiplyAdd(right, left + 3, _s3);
            _s4 = T.MultiplyAdd(right, left + 4, _s4);
            _s5 = T.MultiplyAdd(right, left + 5, _s5);
            _s6 = T.MultiplyAdd(right, left + 6, _s6);
            _s7 = T.MultiplyAdd(right, left + 7, _s7);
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
