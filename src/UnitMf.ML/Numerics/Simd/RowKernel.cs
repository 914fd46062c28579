using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>Products and sums of padded rows, for callers that are not generic in their lanes.</summary>
internal abstract class RowKernel
{
    public static RowKernel For(VectorWidth width) => width.Run(new Factory());

    /// <summary>Sets each target row to its source row times the matrix. The two may be the same memory.</summary>
    /// <param name="source">The rows to multiply.</param>
    /// <param name="sourceStride">The distance between source rows.</param>
    /// <param name="matrix">One row for each source element in use.</param>
    /// <param name="target">The rows of results, as far apart as the matrix's.</param>
    public abstract void Multiply(ReadOnlySpan<float> source, int sourceStride, RowTable matrix, Span<float> target);

    /// <summary>Sets a padded row to the sum of some of a table's rows, each times its weight if it has one.</summary>
    public abstract void Sum(RowTable table, ReadOnlySpan<int> rows, ReadOnlySpan<float> weights, Span<float> sum);

    /// <summary>Σ weight × row × rowᵀ, as a lower triangle. With no weights, each is 1.</summary>
    public abstract double[] Gram(RowTable table, ReadOnlySpan<float> weights = default);

    public RowTable Multiply(RowTable rows, RowTable matrix)
    {
        var product = new RowTable(rows.Count, matrix.Width);
        Multiply(rows.Span, rows.Stride, matrix, product.Span);
        return product;
    }

    private sealed class Factory : IVectorized<RowKernel>
    {
        public RowKernel Run<T>()
            where T : unmanaged, ILanes<T> => RowKernel<T>.Instance;
    }
}

/// <inheritdoc/>
internal sealed unsafe class RowKernel<T> : RowKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>Long sums go a tile at a time, which keeps rounding small.</summary>
    private const int Tile = 128;

    public static RowKernel<T> Instance { get; } = new();

    [MethodImpl(Hot.Loop)]
    public override void Multiply(ReadOnlySpan<float> source, int sourceStride, RowTable matrix, Span<float> target)
    {
        int stride = matrix.Stride, size = matrix.Count, count = stride == 0 ? 0 : target.Length / stride;
        float* results = stackalloc float[4 * stride];
        fixed (float* sources = source, entries = matrix.Span, targets = target)
        {
            // Four rows at a time share their loads of the matrix. Where fewer are left, the last is repeated.
            for (nint index = 0; index < count; index += 4)
            {
                nint last = Math.Min(3, count - 1 - index);
                float* first = sources + (index * sourceStride), second = first + (Math.Min(1, last) * sourceStride);
                float* third = first + (Math.Min(2, last) * sourceStride), fourth = first + (last * sourceStride);
                for (int column = 0; column < stride; column += T.Count)
                {
                    T a = default, b = default, c = default, d = default;
                    float* entry = entries + column;
                    for (nint k = 0; k < size; k++, entry += stride)
                    {
                        T factor = T.Load(entry);
                        a = T.MultiplyAdd(factor, first + k, a);
                        b = T.MultiplyAdd(factor, second + k, b);
                        c = T.MultiplyAdd(factor, third + k, c);
                        d = T.MultiplyAdd(factor, fourth + k, d);
                    }

                    a.Store(results + column);
                    b.Store(results + stride + column);
                    c.Store(results + (2 * stride) + column);
                    d.Store(results + (3 * stride) + column);
                }

                for (nint place = 0; place < (last + 1) * stride; place += T.Count)
                {
                    T.Load(results + place).Store(targets + (index * stride) + place);
                }
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public override void Sum(RowTable table, ReadOnlySpan<int> rows, ReadOnlySpan<float> weights, Span<float> sum)
    {
        nint stride = table.Stride;
        fixed (float* entries = table.Span, target = sum[..table.Stride])
        {
            // Two vectors of two rows at a time, so that no sum waits for itself. A lone last vector is taken twice.
            for (nint column = 0; column < stride; column += 2 * T.Count)
            {
                nint next = Math.Min(T.Count, stride - T.Count - column);
                float* start = entries + column;
                (T Left, T Right) all = default;
                for (int first = 0; first < rows.Length; first += Tile)
                {
                    T a = default, b = default, c = default, d = default;
                    int n = first, end = Math.Min(first + Tile, rows.Length);
                    for (; n + 1 < end; n += 2)
                    {
                        float* even = start + (rows[n] * stride), odd = start + (rows[n + 1] * stride);
                        T evenWeight = weights.IsEmpty ? 1f : weights[n];
                        T oddWeight = weights.IsEmpty ? 1f : weights[n + 1];
                        a = T.MultiplyAdd(T.Load(even), evenWeight, a);
                        b = T.MultiplyAdd(T.Load(even + next), evenWeight, b);
                        c = T.MultiplyAdd(T.Load(odd), oddWeight, c);
                        d = T.MultiplyAdd(T.Load(odd + next), oddWeight, d);
                    }

                    if (n < end)
                    {
                        float* last = start + (rows[n] * stride);
                        T weight = weights.IsEmpty ? 1f : weights[n];
                        a = T.MultiplyAdd(T.Load(last), weight, a);
                        b = T.MultiplyAdd(T.Load(last + next), weight, b);
                    }

                    all = (all.Left + (a + c), all.Right + (b + d));
                }

                all.Left.Store(target + column);
                all.Right.Store(target + column + next);
            }
        }
    }

    public override double[] Gram(RowTable table, ReadOnlySpan<float> weights = default)
    {
        var gram = new GramSum<T>(table.Width);
        double[] lower = new double[Symmetric.LowerLength(table.Width)];
        Span<float> ones = stackalloc float[Tile];
        ones.Fill(1);
        for (int first = 0; first < table.Count; first += Tile)
        {
            int count = Math.Min(Tile, table.Count - first);
            gram.Add(table, first, weights.IsEmpty ? ones[..count] : weights.Slice(first, count));
            if (first % (Tile * Tile) == 0 || first + count == table.Count)
            {
                gram.MoveTo(lower);
            }
        }

        return lower;
    }
}
