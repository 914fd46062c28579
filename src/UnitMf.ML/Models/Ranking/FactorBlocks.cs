using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// A copy of a <see cref="ParameterTable"/> laid out for estimating every row's affinity at once. A block holds one
/// factor of all its rows, then the next, and last their biases, so each lane works on its own row whatever the rank.
/// </summary>
internal sealed class FactorBlocks
{
    /// <summary>The rows in a block: four of the widest vectors, to keep four sums in flight.</summary>
    public const int BlockSize = 4 * VectorWidths.MaxLanes;

    /// <summary>2⁻²³: twice the relative error of one operation on floats.</summary>
    private const double RoundingError = 1.0 / (1 << 23);

    private readonly float[][] _blocks;

    /// <summary>The greatest magnitude of each factor, and last of the biases.</summary>
    private readonly float[] _largest;

    public FactorBlocks(ParameterTable table)
    {
        _largest = new float[table.Rank + 1];
        _blocks = new float[(table.Count + BlockSize - 1) / BlockSize][];
        for (int row = 0; row < table.Count; row++)
        {
            float[] block = _blocks[row / BlockSize] ??= new float[_largest.Length * BlockSize];
            for (int k = 0; k <= table.Rank; k++)
            {
                float value = k < table.Rank ? table[row][k] : table.BiasOf(row);
                block[(k * BlockSize) + (row % BlockSize)] = value;
                _largest[k] = Math.Max(_largest[k], Math.Abs(value));
            }
        }
    }

    /// <summary>The most by which an estimate for these factors, plus this bias, can miss the exact affinity.</summary>
    public double ErrorBound(ReadOnlySpan<float> factors, float bias)
    {
        double magnitude = (double)_largest[^1] + Math.Abs(bias);
        for (int k = 0; k < factors.Length; k++)
        {
            magnitude += (double)_largest[k] * Math.Abs(factors[k]);
        }

        // The usual bound on a sum of products, with a term for underflow. A sum that might overflow has no bound.
        return magnitude < float.MaxValue / 2
            ? (factors.Length + 2) * ((magnitude * RoundingError) + float.Epsilon)
            : double.PositiveInfinity;
    }

    /// <summary>Finds the next block in which an estimate reaches the floor.</summary>
    /// <param name="block">The block to start from, and then the one that was found.</param>
    /// <param name="factors">The factors of the id on the other side.</param>
    /// <param name="floor">The least estimate that matters.</param>
    /// <param name="estimates">Gets each of that block's inner products, plus its own row's bias.</param>
    /// <returns>Whether there is one.</returns>
    [MethodImpl(Hot.Loop)] // Or the first calls would run far slower.
    public unsafe bool Seek<T>(ref int block, ReadOnlySpan<float> factors, float floor, Span<float> estimates)
        where T : unmanaged, ILanes<T>
    {
        for (; block < _blocks.Length; block++)
        {
            T best = float.NegativeInfinity;
            fixed (float* values = _blocks[block], output = estimates[..BlockSize])
            {
                for (int row = 0; row < BlockSize; row += 4 * T.Count)
                {
                    best = T.Max(best, Estimate<T>(values + row, factors, output + row));
                }
            }

            if (T.IfNegative(best - floor, 0f, 1f).Sum() > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Estimates four vectors of rows, and returns their greatest in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe T Estimate<T>(float* values, ReadOnlySpan<float> factors, float* output)
        where T : unmanaged, ILanes<T>
    {
        T a = 0f, b = 0f, c = 0f, d = 0f;
        for (int k = 0; k <= factors.Length; k++, values += BlockSize)
        {
            T weight = k < factors.Length ? factors[k] : 1f;
            a = T.MultiplyAdd(weight, T.Load(values), a);
            b = T.MultiplyAdd(weight, T.Load(values + T.Count), b);
            c = T.MultiplyAdd(weight, T.Load(values + (2 * T.Count)), c);
            d = T.MultiplyAdd(weight, T.Load(values + (3 * T.Count)), d);
        }

        a.Store(output);
        b.Store(output + T.Count);
        c.Store(output + (2 * T.Count));
        d.Store(output + (3 * T.Count));
        return T.Max(T.Max(a, b), T.Max(c, d));
    }
}
