using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The users' or the items' parameters during stochastic gradient descent, and the step that moves them.
/// </summary>
/// <remarks>
/// Each row's step is divided by the root of its squared gradients over an epoch. One learning rate then suits rare
/// clicks and five-step ratings, rows with 3 cells and with 30,000, and no step is longer than that rate.
/// </remarks>
internal sealed class SgdSide
{
    /// <summary>
    /// A bias is one number and acts on the score directly, so it takes shorter steps than the factors.
    /// </summary>
    private const float BiasShare = 0.25f;

    private readonly FactorTable _saved;
    private readonly Row[] _rows;
    private readonly BiasUse _biases;
    private readonly float _ridge;

    /// <param name="table">The start values, in rows padded to whole vectors.</param>
    /// <param name="biases">What the method does with this side's biases.</param>
    /// <param name="ridge">This side's penalty.</param>
    /// <param name="rowWeights">The total weight of each row's cells.</param>
    public SgdSide(FactorTable table, BiasUse biases, double ridge, double[] rowWeights)
    {
        Table = table;
        _saved = new FactorTable(table.Count, table.Rank);
        _biases = biases;
        _ridge = (float)ridge;
        _rows = [.. rowWeights.Select(weight => new Row { Weight = (float)Math.Max(weight, 1e-30) })];
    }

    public FactorTable Table { get; }

    public double PenalizedSquares => FactorTables.SumOfSquares(Table, withBiases: _biases == BiasUse.Penalized);

    /// <summary>Starts an epoch, which <see cref="UndoEpoch"/> can take back.</summary>
    public void BeginEpoch()
    {
        Copy(Table, _saved);
        foreach (ref Row row in _rows.AsSpan())
        {
            row.Factors.BeginEpoch();
            row.Bias.BeginEpoch();
        }
    }

    public void UndoEpoch()
    {
        Copy(_saved, Table);
        foreach (ref Row row in _rows.AsSpan())
        {
            row.Factors.UndoEpoch();
            row.Bias.UndoEpoch();
        }
    }

    /// <summary>
    /// Moves a row against the gradient of one cell's loss and of that cell's share of the row's penalty.
    /// </summary>
    /// <param name="index">The row.</param>
    /// <param name="other">The factors of the cell's row on the other side.</param>
    /// <param name="byProduct">The loss's derivative by w·z.</param>
    /// <param name="byBias">The loss's derivative by this row's bias.</param>
    /// <param name="weight">The cell's weight.</param>
    /// <param name="rate">The learning rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Step<T>(int index, float* other, float byProduct, float byBias, float weight, float rate)
        where T : unmanaged, ILanes<T>
    {
        ref Row row = ref _rows[index];
        int length = Table.Rank;

        // The shares add up to the paper's penalty over an epoch, without touching every row in every batch.
        float ridge = _ridge * (weight / row.Weight);
        fixed (float* own = &Table.Factors[index * length])
        {
            T squares = 0f;
            for (int k = 0; k < length; k += T.Count)
            {
                T gradient = T.MultiplyAdd(T.Load(other + k), byProduct, T.Load(own + k) * ridge);
                squares = T.MultiplyAdd(gradient, gradient, squares);
            }

            float step = rate / row.Factors.AddAndGetRoot(squares.Sum());
            for (int k = 0; k < length; k += T.Count)
            {
                T factors = T.Load(own + k);
                T gradient = T.MultiplyAdd(T.Load(other + k), byProduct, factors * ridge);
                Flush(factors - (gradient * step)).Store(own + k);
            }
        }

        if (_biases != BiasUse.None)
        {
            ref float bias = ref Table.Biases[index];
            float gradient = _biases == BiasUse.Penalized ? byBias + (ridge * bias) : byBias;
            bias -= BiasShare * rate * gradient / row.Bias.AddAndGetRoot(gradient * gradient);
        }
    }

    /// <summary>Rounds to 0 the factors that the penalty has all but removed: subnormal floats are very slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Flush<T>(T factors)
        where T : unmanaged, ILanes<T> => T.IfNegative(T.Abs(factors) - 1e-9f, 0f, factors);

    private static void Copy(FactorTable source, FactorTable destination)
    {
        source.Factors.CopyTo(destination.Factors, 0);
        source.Biases.CopyTo(destination.Biases, 0);
    }

    private struct Row
    {
        public float Weight;

        // Apart, because small factors have gradients that a bias's would drown.
        public Energy Factors;
        public Energy Bias;
    }

    /// <summary>The sum of squared gradients in this epoch so far, and in the one before.</summary>
    private struct Energy
    {
        /// <summary>Keeps a gradient of exactly 0 from being divided by itself.</summary>
        private const float Least = 1e-30f;

        private float _current;
        private float _last;

        public void BeginEpoch() => (_last, _current) = (_current, Least);

        public void UndoEpoch() => _current = _last;

        /// <summary>Once training settles the last epoch's sum decides, so all of a row's cells count alike.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float AddAndGetRoot(float square) => MathF.Sqrt(float.MaxNative(_current += square, _last));
    }
}
