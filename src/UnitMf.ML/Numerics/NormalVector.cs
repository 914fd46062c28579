using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace UnitMf.ML.Numerics;

/// <summary>A normal distribution over a few numbers, which takes in measurements as a Kalman filter does.</summary>
/// <remarks>Rows are padded with zeros to whole vectors. No sum crosses lanes, so the width changes no bit.</remarks>
internal sealed class NormalVector
{
    /// <summary>Variances below the first count as 0, as do squared steps below the second's share of them.</summary>
    private const float Tiny = 1e-30f, Settled = 1e-6f;

    /// <summary>What rounding may leave of a variance that has been explained away, as a share.</summary>
    private const float Rounding = 1e-5f;

    private readonly int _stride;
    private readonly float[] _covariance;

    /// <summary>The covariance times the direction that was last projected on.</summary>
    private readonly float[] _gain;

    /// <summary>Starts with a mean and a covariance of zero.</summary>
    public NormalVector(int size)
    {
        _stride = VectorWidths.Pad(size);
        (Mean, _covariance, _gain) = (new float[size], new float[size * _stride], new float[_stride]);
    }

    public float[] Mean { get; }

    /// <summary>One row of the covariance.</summary>
    public Span<float> this[int row] => _covariance.AsSpan(row * _stride, Mean.Length);

    /// <summary>Sets the covariance from its lower triangle.</summary>
    [MethodImpl(Hot.Loop)]
    public void SetCovariance(ReadOnlySpan<float> lower)
    {
        for (int row = 0, entry = 0; row < Mean.Length; row++)
        {
            for (int column = 0; column <= row; column++, entry++)
            {
                _covariance[(row * _stride) + column] = _covariance[(column * _stride) + row] = lower[entry];
            }
        }
    }

    /// <summary>The covariance's lower triangle, row by row.</summary>
    public float[] GetCovariance()
    {
        float[] lower = new float[Symmetric.LowerLength(Mean.Length)];
        for (int row = 0; row < Mean.Length; row++)
        {
            this[row][..(row + 1)].CopyTo(lower.AsSpan(Symmetric.LowerLength(row)));
        }

        return lower;
    }

    /// <summary>Sets the covariance to Σ weight × v vᵀ over a table's rows v.</summary>
    public void SetCovariance(RowTable vectors, ReadOnlySpan<float> weights)
    {
        Array.Clear(_covariance);
        for (int k = 0; k < weights.Length; k++)
        {
            AddOuter(vectors.Rows(k, 1), weights[k]);
        }
    }

    /// <summary>The variance of the inner product with a direction, which <see cref="Absorb"/> then uses.</summary>
    [MethodImpl(Hot.Loop)]
    public double Project(ReadOnlySpan<float> direction)
    {
        ReadOnlySpan<Vector<float>> rows = Vectors(_covariance);
        Span<Vector<float>> gain = Vectors(_gain);
        for (int column = 0; column < gain.Length; column++)
        {
            Vector<float> sum = default;
            for (int row = 0; row < direction.Length; row++)
            {
                sum += rows[(row * gain.Length) + column] * direction[row];
            }

            gain[column] = sum;
        }

        // A covariance has gain² ≤ its diagonal × this variance. Where rounding has broken that, it is restored here,
        // or the next step would make a variance negative and the one after that would blow it up.
        double variance = Math.Max(0, PortableDot.Of(direction, _gain));
        for (int k = 0; k < direction.Length; k++)
        {
            double own = _covariance[k * (_stride + 1)], square = (double)_gain[k] * _gain[k];
            if (square > own * variance)
            {
                (_gain[k], variance) = own > Tiny ? (_gain[k], square / own) : (0, variance);
            }
        }

        return variance;
    }

    /// <summary>Takes in a measurement along the last direction, whose variance with its noise is S.</summary>
    /// <param name="step">The measurement less its mean, over S.</param>
    /// <param name="precision">1 / S.</param>
    [MethodImpl(Hot.Loop)]
    public void Absorb(double step, double precision)
    {
        for (int k = 0; k < Mean.Length; k++)
        {
            Mean[k] += (float)(step * _gain[k]);
        }

        AddOuter(_gain, (float)-precision);
    }

    /// <summary>Narrows the distribution to one random point of it, a coordinate at a time, and returns that.</summary>
    public float[] Collapse(ref SplitMix random)
    {
        float[] axis = new float[Mean.Length], before = [.. Mean.Select((_, k) => this[k][k])];
        for (int k = 0; k < axis.Length; k++)
        {
            // Where the earlier coordinates have settled this one, only rounding is left of its variance.
            if (this[k][k] > Math.Max(Tiny, Rounding * before[k]))
            {
                Array.Clear(axis);
                axis[k] = 1;
                double variance = Project(axis);
                Absorb(random.NextNormal() / Math.Sqrt(variance), 1 / variance);
            }
        }

        return Mean;
    }

    /// <summary>
    /// Moves the mean toward the likeliest point whose coordinates all lie in [0,1], by Hildreth's method: each bound
    /// in turn pushes along its row of the covariance, and takes back any push that is no longer needed.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void MoveIntoUnitBox(int mostPasses)
    {
        Span<float> pushes = stackalloc float[Mean.Length];
        for (bool moved = true; moved && mostPasses-- > 0;)
        {
            moved = false;
            for (int k = 0; k < Mean.Length; k++)
            {
                float variance = this[k][k], free = Mean[k] - (pushes[k] * variance);
                float gap = float.ClampNative(free, 0, 1) - Mean[k];
                if (variance > Tiny && gap * gap > Settled * variance)
                {
                    TensorPrimitives.MultiplyAdd(this[k], gap / variance, Mean, Mean);
                    (pushes[k], moved) = (pushes[k] + (gap / variance), true);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(Hot.Loop)]
    private void AddOuter(Span<float> padded, float weight)
    {
        Span<Vector<float>> rows = Vectors(_covariance), vector = Vectors(padded);
        for (int row = 0, entry = 0; row < Mean.Length; row++)
        {
            var scale = new Vector<float>(weight * padded[row]);
            foreach (Vector<float> part in vector)
            {
                rows[entry++] += scale * part;
            }
        }
    }
}
