using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>Applies one small matrix to many padded rows.</summary>
internal static unsafe class RowKernel
{
    /// <summary>Sets each target row to its source row times the matrix. The two may be the same memory.</summary>
    /// <param name="source">The rows to multiply.</param>
    /// <param name="sourceStride">The distance between source rows.</param>
    /// <param name="matrix">One row of length <paramref name="stride"/> for each source element in use.</param>
    /// <param name="target">The rows of results.</param>
    /// <param name="stride">The distance between target rows, padded by <see cref="VectorWidths.Pad"/>.</param>
    [MethodImpl(Hot.Loop)]
    public static void Multiply<T>(
        ReadOnlySpan<float> source, int sourceStride, ReadOnlySpan<float> matrix, Span<float> target, int stride)
        where T : unmanaged, ILanes<T>
    {
        int size = matrix.Length / stride, count = target.Length / stride;
        float* result = stackalloc float[stride];
        fixed (float* sources = source, entries = matrix, targets = target)
        {
            for (nint index = 0; index < count; index++)
            {
                float* row = sources + (index * sourceStride);
                for (int column = 0; column < stride; column += T.Count)
                {
                    T sum = default;
                    float* entry = entries + column;
                    for (int k = 0; k < size; k++, entry += stride)
                    {
                        sum = T.MultiplyAdd(T.Load(entry), row[k], sum);
                    }

                    sum.Store(result + column);
                }

                for (int column = 0; column < stride; column += T.Count)
                {
                    T.Load(result + column).Store(targets + (index * stride) + column);
                }
            }
        }
    }
}
