using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>Rows of floats, each padded with zeros to whole vectors of any width.</summary>
internal sealed unsafe class RowTable
{
    /// <summary>The rows are one .NET array.</summary>
    private const int MaxFloats = 2_000_000_000;

    private readonly AlignedBuffer<float> _floats;

    public RowTable(int count, int width)
    {
        (Count, Width, Stride) = (count, width, VectorWidths.Pad(width));
        _floats = (long)count * Stride <= MaxFloats ? new(count * Stride) : throw new ArgumentException(
            $"{count} users or items with {Stride} factors or covariates each need more than the limit of " +
            $"{MaxFloats} numbers. Set a lower Rank, pass fewer attributes, or drop the ids with the fewest cells.");
    }

    private RowTable(RowTable rows, int width) =>
        (Count, Width, Stride, _floats) = (rows.Count, width, rows.Stride, rows._floats);

    public int Count { get; }

    public int Width { get; }

    /// <summary>The distance between rows.</summary>
    public int Stride { get; }

    /// <summary>All rows, with their padding.</summary>
    public Span<float> Span => _floats.Span;

    /// <summary>A row, without its padding.</summary>
    public Span<float> this[int row] => _floats.Span.Slice(row * Stride, Width);

    public static RowTable Of(int count, int width, Func<int, int, double> entry)
    {
        var table = new RowTable(count, width);
        for (int row = 0; row < count; row++)
        {
            Span<float> entries = table[row];
            for (int column = 0; column < width; column++)
            {
                entries[column] = (float)entry(row, column);
            }
        }

        return table;
    }

    /// <summary>Adds all to the first, in order.</summary>
    public static RowTable Add(IEnumerable<RowTable> tables) => tables.Aggregate((sum, table) =>
    {
        TensorPrimitives.Add(sum.Span, table.Span, sum.Span);
        return sum;
    });

    /// <summary>Consecutive rows, with their padding.</summary>
    public Span<float> Rows(int first, int count) => _floats.Span.Slice(first * Stride, count * Stride);

    /// <summary>Where a row starts, with no check of bounds. It is valid while the table is reachable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Address(int row) => _floats.Pointer + ((nint)row * Stride);

    /// <summary>A table to overwrite with rows of another width: this one's memory, if the stride is equal.</summary>
    public RowTable Reuse(int width) => VectorWidths.Pad(width) == Stride ? new(this, width) : new(Count, width);
}
