using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// One thread's work on a batch of cells. All of a batch's errors are taken before any parameter moves.
/// </summary>
/// <param name="users">The users' parameters.</param>
/// <param name="items">The items' parameters.</param>
/// <param name="capacity">The most cells in a batch.</param>
internal sealed unsafe class MiniBatch<TLink, T>(SgdSide users, SgdSide items, int capacity)
    where TLink : struct, ILink
    where T : unmanaged, ILanes<T>
{
    private readonly int _length = users.Table.Rank;

    // Each cell's user factors and then its item factors, as they were before the batch.
    private readonly float[] _factors = new float[checked(2 * capacity * users.Table.Rank)];

    // These two hold the link's arguments at first, and then the loss's derivatives by them.
    private readonly float[] _userTerms = new float[VectorWidths.Pad(capacity)];
    private readonly float[] _itemBiases = new float[VectorWidths.Pad(capacity)];

    private readonly float[] _values = new float[VectorWidths.Pad(capacity)];
    private readonly float[] _weights = new float[VectorWidths.Pad(capacity)];

    /// <summary>Σ c (x − x̂)² over any number of cells.</summary>
    public double SquaredError(ReadOnlySpan<WeightedCell> cells, float global)
    {
        double sum = 0;
        for (int first = 0; first < cells.Length; first += capacity)
        {
            sum += Evaluate(cells.Slice(first, Math.Min(capacity, cells.Length - first)), global).SquaredError;
        }

        return sum;
    }

    /// <summary>Takes a step for each batch of the cells, and returns their loss's derivative by the global.</summary>
    public double Descend(ReadOnlySpan<WeightedCell> cells, float global, float rate)
    {
        double byGlobal = 0;
        for (int first = 0; first < cells.Length; first += capacity)
        {
            ReadOnlySpan<WeightedCell> batch = cells.Slice(first, Math.Min(capacity, cells.Length - first));
            byGlobal += Evaluate(batch, global).ByGlobal;
            Step(batch, rate);
        }

        return byGlobal;
    }

    private (float SquaredError, float ByGlobal) Evaluate(ReadOnlySpan<WeightedCell> batch, float global)
    {
        Gather(batch);
        T squaredError = 0f, byGlobal = 0f;
        fixed (float* userTerms = _userTerms, itemBiases = _itemBiases, values = _values, weights = _weights)
        {
            for (int n = 0; n < batch.Length; n += T.Count)
            {
                Prediction<T> score = TLink.Differentiate(T.Load(userTerms + n), T.Load(itemBiases + n), global);
                T error = score.Value - T.Load(values + n), weighted = error * T.Load(weights + n);
                squaredError = T.MultiplyAdd(weighted, error, squaredError);
                byGlobal = T.MultiplyAdd(weighted, score.ByGlobal, byGlobal);
                (weighted * score.ByUserTerm).Store(userTerms + n);
                (weighted * score.ByItemBias).Store(itemBiases + n);
            }
        }

        return (squaredError.Sum(), byGlobal.Sum());
    }

    private void Gather(ReadOnlySpan<WeightedCell> batch)
    {
        int length = _length;
        float[] userBiases = users.Table.Biases, itemBiases = items.Table.Biases;
        fixed (float* copies = _factors, userFactors = users.Table.Factors, itemFactors = items.Table.Factors)
        {
            for (int n = 0; n < batch.Length; n++)
            {
                WeightedCell cell = batch[n];
                float* user = userFactors + (cell.User * length), item = itemFactors + (cell.Item * length);
                float* copy = copies + (2 * n * length);
                T product = 0f;
                for (int k = 0; k < length; k += T.Count)
                {
                    T w = T.Load(user + k), z = T.Load(item + k);
                    w.Store(copy + k);
                    z.Store(copy + length + k);
                    product = T.MultiplyAdd(w, z, product);
                }

                _userTerms[n] = product.Sum() + userBiases[cell.User];
                _itemBiases[n] = itemBiases[cell.Item];
                _values[n] = cell.Value;
                _weights[n] = cell.Weight;
            }
        }

        // The last vector's spare lanes must add nothing, even after a batch that overflowed.
        for (int n = batch.Length; n % T.Count != 0; n++)
        {
            _userTerms[n] = _itemBiases[n] = _weights[n] = 0;
        }
    }

    private void Step(ReadOnlySpan<WeightedCell> batch, float rate)
    {
        fixed (float* copies = _factors)
        {
            for (int n = 0; n < batch.Length; n++)
            {
                WeightedCell cell = batch[n];
                float* user = copies + (2 * n * _length), item = user + _length;
                users.Step<T>(cell.User, item, _userTerms[n], _userTerms[n], cell.Weight, rate);
                items.Step<T>(cell.Item, user, _userTerms[n], _itemBiases[n], cell.Weight, rate);
            }
        }
    }
}
