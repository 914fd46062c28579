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
        float* result = stackalloc float[stride];
        fixed (float* sources = source, entries = matrix.Span, targets = target)
        {
            for (nint index = 0; index < count; index++)
            {
                float* row = sources + (index * sourceStride);
                for (int column = 0; column < stride; column += T.Count)
                {
                    // Two sums, so that no product waits for the one before it.
                    T even = default, odd = default;
                    float* entry = entries + column;
                    int k = 0;
                    for (; k + 1 < size; k += 2, entry += 2 * stride)
                    {
                        even = T.MultiplyAdd(T.Load(entry), row[k], even);
                        odd = T.MultiplyAdd(T.Load(entry + stride), row[k + 1], odd);
                    }

                    ((k < size ? T.MultiplyAdd(T.Load(entry), row[k], even) : even) + odd).Store(result + column);
                }

                for (int column = 0; column < stride; column += T.Count)
                {
                    T.Load(result + column).Store(targets + (index * stride) + column);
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
            // Four vectors at a time, so that no sum waits for itself. Where fewer are left, the last is repeated.
            for (nint column = 0; column < stride; column += 4 * T.Count)
            {
                nint last = stride - T.Count - column;
                nint b = Math.Min(T.Count, last), c = Math.Min(2 * T.Count, last), d = Math.Min(3 * T.Count, last);
                (T A, T B, T C, T D) all = default;
                for (int first = 0; first < rows.Length; first += Tile)
                {
                    (T A, T B, T C, T D) tile = default;
                    for (int n = first, end = Math.Min(first + Tile, rows.Length); n < end; n++)
                    {
                        float* row = entries + (rows[n] * stride) + column;
                        T weight = weights.IsEmpty ? 1f : weights[n];
                        tile.A = T.MultiplyAdd(T.Load(row), weight, tile.A);
                        tile.B = T.MultiplyAdd(T.Load(row + b), weight, tile.B);
                        tile.C = T.MultiplyAdd(T.Load(row + c), weight, tile.C);
                        tile.D = T.MultiplyAdd(T.Load(row + d), weight, tile.D);
                    }

                    all = (all.A + tile.A, all.B + tile.B, all.C + tile.C, all.D + tile.D);
                }

                all.A.Store(target + column);
                all.B.Store(target + column + b);
                all.C.Store(target + column + c);
                all.D.Store(target + column + d);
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
