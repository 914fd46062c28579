using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace UnitMf.ML.Numerics;

/// <summary>
/// One small symmetric matrix in each lane of a vector. Working across matrices, not along their rows, fills every
/// lane at any size, and leaves no step waiting on a pivot.
/// </summary>
internal readonly unsafe struct LaneMatrix<T>(int size)
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer<T> _lower = new(size * (size + 1) / 2);
    private readonly AlignedBuffer<T> _column = new(size);
    private readonly AlignedBuffer<T> _leastPivots = new(size);

    public int Size => size;

    /// <summary>The lower triangle, row by row.</summary>
    public Span<T> Entries => _lower.Span;

    public ref T this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref row >= column ? ref Row(row)[column] : ref Row(column)[row];
    }

    /// <summary>A row's entries up to the diagonal.</summary>
    [MethodImpl(AggressiveInlining)]
    public T* Row(int row) => _lower.Pointer + (row * (row + 1) / 2);

    /// <summary>Inverts positive definite matrices in place, by sweeping each pivot in turn.</summary>
    [MethodImpl(Hot.Loop)]
    public void Invert()
    {
        int n = size;
        T* column = _column.Pointer;
        for (int k = 0; k < n; k++)
        {
            _leastPivots[k] = Row(k)[k] * 1e-6f;
        }

        for (int k = 0; k < n; k++)
        {
            // Where rounding has eaten a pivot, its column is noise: leaving that out keeps the result finite.
            T pivot = Row(k)[k], kept = T.IfNegative(pivot - _leastPivots[k], 0f, 1f);
            for (int i = 0; i < n; i++)
            {
                column[i] = this[i, k] * kept;
            }

            T scale = -1f / T.Max(pivot, _leastPivots[k]);
            T* entry = _lower.Pointer;
            for (int i = 0; i < n; i++)
            {
                T factor = column[i] * scale;
                for (T* other = column, end = column + i; other <= end; other++, entry++)
                {
                    *entry = T.MultiplyAdd(factor, *other, *entry);
                }
            }

            for (int i = 0; i < n; i++)
            {
                this[i, k] = column[i] * (0f - scale);
            }

            Row(k)[k] = scale;
        }

        foreach (ref T value in Entries)
        {
            value = 0f - value;
        }
    }

    /// <summary>Sets <paramref name="product"/> to this matrix times <paramref name="vector"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Multiply(T* vector, T* product)
    {
        int n = size;
        if (int.IsOddInteger(n))
        {
            product[0] = *Row(0) * vector[0];
        }

        // Two rows at a time share their loads and stores, and neither sum waits for the other.
        for (int i = n % 2; i < n; i += 2)
        {
            T* upper = Row(i), lower = upper + i + 1;
            T first = vector[i], second = vector[i + 1], upperSum = upper[i] * first, lowerSum = lower[i + 1] * second;
            for (nint j = 0; j < i; j++)
            {
                T above = upper[j], below = lower[j], element = vector[j];
                upperSum = T.MultiplyAdd(above, element, upperSum);
                lowerSum = T.MultiplyAdd(below, element, lowerSum);
                product[j] = T.MultiplyAdd(below, second, T.MultiplyAdd(above, first, product[j]));
            }

            product[i] = T.MultiplyAdd(lower[i], second, upperSum);
            product[i + 1] = T.MultiplyAdd(lower[i], first, lowerSum);
        }
    }

    /// <summary>The trace of the product of two matrices.</summary>
    [MethodImpl(Hot.Loop)]
    public T TraceOfProduct(in LaneMatrix<T> other)
    {
        T diagonal = default, below = default;
        for (int i = 0; i < size; i++)
        {
            T* left = Row(i), right = other.Row(i);
            T sum = default;
            for (int j = 0; j < i; j++)
            {
                sum = T.MultiplyAdd(left[j], right[j], sum);
            }

            below += sum;
            diagonal = T.MultiplyAdd(left[i], right[i], diagonal);
        }

        return T.MultiplyAdd(below, 2f, diagonal);
    }

    /// <summary>Adds weight × other.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddScaled(T weight, in LaneMatrix<T> other)
    {
        T* source = other._lower.Pointer;
        foreach (ref T entry in Entries)
        {
            entry = T.MultiplyAdd(weight, *source++, entry);
        }
    }
}
