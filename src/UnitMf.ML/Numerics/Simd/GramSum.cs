using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>A running Σ weight × row × rowᵀ.</summary>
internal sealed unsafe class GramSum<T>(int width)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A padded square, and a last row for the kernel's gradient, which nothing reads.</summary>
    private readonly RowTable _sums = new(VectorWidths.Pad(width) + 1, width);

    private readonly int[] _places = new GramLayout(width).Places;

    /// <summary>Adds consecutive rows, one for each of a few weights.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(RowTable table, int first, ReadOnlySpan<float> weights)
    {
        float** rows = stackalloc float*[weights.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            rows[row] = table.Address(first + row);
        }

        fixed (float* each = weights)
        {
            new GramKernel(rows, each, each, weights.Length)
                .Accumulate<T>(width, _sums.Address(0), _sums.Address(_sums.Stride));
        }

        GC.KeepAlive(table);
    }

    /// <summary>Adds the sum to a lower triangle, and starts again from 0.</summary>
    [MethodImpl(Hot.Loop)]
    public void MoveTo(Span<double> lower)
    {
        ReadOnlySpan<float> sums = _sums.Span;
        for (int entry = 0; entry < _places.Length; entry++)
        {
            lower[entry] += sums[_places[entry]];
        }

        _sums.Span.Clear();
    }
}
