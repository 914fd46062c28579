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
    /// <summary>The pivots that are swept together, so that each entry is read and written once for all.</summary>
    private const int Panel = 4;

    /// <summary>The entries, and a spare one for <see cref="GramLayout.ToLanes"/>.</summary>
    private readonly AlignedBuffer<T> _lower = new(Symmetric.LowerLength(size) + 1);

    /// <summary>For each row, its entry in the column of each of the panel's pivots.</summary>
    private readonly AlignedBuffer<T> _columns = new(Panel * size);

    private readonly AlignedBuffer<T> _scales = new(Panel);
    private readonly AlignedBuffer<T> _leastPivots = new(size);

    public int Size => size;

    /// <summary>The lower triangle, row by row.</summary>
    public Span<T> Entries => _lower.Span[..^1];

    public ref T this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref row >= column ? ref Row(row)[column] : ref Row(column)[row];
    }

    /// <summary>A row's entries up to the diagonal.</summary>
    [MethodImpl(AggressiveInlining)]
    public T* Row(int row) => _lower.Pointer + (row * (row + 1) / 2);

    /// <summary>Inverts positive definite matrices in place, by sweeping each pivot in turn.</summary>
    /// <remarks>
    /// To sweep a pivot d is to take its column c out of the matrix, put −1 in the pivot's place in c, and subtract
    /// c cᵀ / d from what is left. Sweeping them all leaves the inverse, negated.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public void Invert()
    {
        for (int k = 0; k < size; k++)
        {
            _leastPivots[k] = Row(k)[k] * 1e-6f;
        }

        _columns.Span.Clear();
        for (int first = 0; first < size; first += Panel)
        {
            for (int place = 0; place < Panel; place++)
            {
                _scales[place] = default;
            }

            for (int pivot = first; pivot < Math.Min(first + Panel, size); pivot++)
            {
                TakeColumn(pivot, place: pivot - first);
            }

            SubtractColumns();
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

    /// <summary>Moves a pivot's column into the panel, as it would be had the panel's others been subtracted.</summary>
    [MethodImpl(Hot.Loop)]
    private void TakeColumn(int pivot, int place)
    {
        T* columns = _columns.Pointer, own = columns + (Panel * pivot), scales = _scales.Pointer, entry = Row(pivot);
        T a = own[0] * scales[0], b = own[1] * scales[1], c = own[2] * scales[2];
        T value = T.MultiplyAdd(c, own[2], T.MultiplyAdd(b, own[1], T.MultiplyAdd(a, own[0], entry[pivot])));

        // Where rounding has eaten a pivot, its column is noise: leaving that out keeps the result finite.
        T least = _leastPivots[pivot], kept = T.IfNegative(value - least, 0f, 1f);
        scales[place] = -1f / T.Max(value, least);
        for (nint i = 0, n = size; i < n; i++, columns += Panel, entry += i <= pivot ? 1 : i)
        {
            columns[place] =
                kept * T.MultiplyAdd(c, columns[2], T.MultiplyAdd(b, columns[1], T.MultiplyAdd(a, columns[0], *entry)));
            *entry = default;
        }

        own[0] = own[1] = own[2] = default;
        own[place] = -1f;
    }

    /// <summary>Adds scale × c cᵀ for each of the panel's columns c.</summary>
    [MethodImpl(Hot.Loop)]
    private void SubtractColumns()
    {
        T* columns = _columns.Pointer, scales = _scales.Pointer;
        int n = size;
        if (int.IsOddInteger(n))
        {
            *Row(0) = new Factors(columns, scales).AddTo(*Row(0), columns);
        }

        // Two rows at a time share their loads of the columns.
        for (int i = n % 2; i < n; i += 2)
        {
            T* upper = Row(i), lower = upper + i + 1, other = columns;
            Factors above = new(columns + (Panel * i), scales), below = new(columns + (Panel * (i + 1)), scales);
            for (T* end = lower; upper < end; upper++, lower++, other += Panel)
            {
                (*upper, *lower) = (above.AddTo(*upper, other), below.AddTo(*lower, other));
            }

            *lower = below.AddTo(*lower, other);
        }
    }

    /// <summary>One row's entries in the panel's columns, each times its scale, held in registers.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Factors(T* columns, T* scales)
    {
        private readonly T _a = columns[0] * scales[0], _b = columns[1] * scales[1];
        private readonly T _c = columns[2] * scales[2], _d = columns[3] * scales[3];

        [MethodImpl(AggressiveInlining)]
        public T AddTo(T entry, T* other) => T.MultiplyAdd(
            _d, other[3], T.MultiplyAdd(_c, other[2], T.MultiplyAdd(_b, other[1], T.MultiplyAdd(_a, other[0], entry))));
    }
}
