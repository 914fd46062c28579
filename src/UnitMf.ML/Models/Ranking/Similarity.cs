namespace UnitMf.ML.Models;

/// <summary>
/// Compares the ids of one side by the affinities that they give over the other. Unlike the angle between factors,
/// that does not change when a solver happens to scale, rotate or repeat them.
/// </summary>
/// <remarks>
/// With x an id's factors and bias, and M the mean of f fᵀ over the other side's f = (factors, 1), the mean squared gap
/// between two ids' affinities is (x − y)ᵀ M (x − y). So no query visits the other side.
/// </remarks>
internal sealed class Similarity
{
    private readonly ModelSide _side;
    private readonly double[][] _moments;

    /// <summary>The mean x of the trained ids: the origin, so that what all ids share costs no precision.</summary>
    private readonly double[] _centre;

    /// <summary>xᵀ M x for each id.</summary>
    private readonly double[] _squaredNorms;

    /// <summary>The mean squared gap between two trained ids that are drawn at random.</summary>
    private readonly double _typicalGap;

    public Similarity(ModelSide side, ModelSide other)
    {
        _side = side;
        _moments = SecondMoments(other);
        _centre = [.. Enumerable.Range(0, side.Table.Rank + 1).Select(
            k => Enumerable.Range(0, side.TrainedCount).Average(index => Coordinate(index, k)))];
        _squaredNorms = [.. Enumerable.Range(0, side.Count).Select(index => Dot(Weigh(index), index))];
        _typicalGap = 2 * _squaredNorms.Take(side.TrainedCount).Average();
    }

    /// <summary>The ids most like one; an unknown id stands at the centre.</summary>
    public ScoredId[] Nearest(string id, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        int subject = _side.Ids.IndexOf(id);
        (double[] weighted, double squaredNorm) =
            subject == IdMap.Unknown ? (new double[_centre.Length], 0) : (Weigh(subject), _squaredNorms[subject]);

        var top = new TopScores(count);
        for (int index = 0; index < _side.Count; index++)
        {
            if (index != subject)
            {
                double gap = squaredNorm + _squaredNorms[index] - (2 * Dot(weighted, index));
                top.Offer(index, gap > 0 ? (float)(1 / (1 + (gap / Math.Max(_typicalGap, 0)))) : 1);
            }
        }

        return top.Drain(index => _side.Ids[index]);
    }

    private static double[][] SecondMoments(ModelSide side)
    {
        int size = side.Table.Rank + 1;
        double[][] sums = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        float[] features = new float[size];
        features[^1] = 1;
        for (int index = 0; index < side.TrainedCount; index++)
        {
            side.Table[index].CopyTo(features);
            for (int j = 0; j < size; j++)
            {
                for (int k = 0; k < size; k++)
                {
                    sums[j][k] += (double)features[j] * features[k];
                }
            }
        }

        return Array.ConvertAll(sums, row => Array.ConvertAll(row, sum => sum / side.TrainedCount));
    }

    private double Coordinate(int index, int k) =>
        k < _side.Table.Rank ? _side.Table[index][k] : _side.Table.BiasOf(index);

    /// <summary>M x.</summary>
    private double[] Weigh(int index) => [.. _moments.Select(row => Dot(row, index))];

    private double Dot(double[] weights, int index)
    {
        ReadOnlySpan<float> factors = _side.Table[index];
        double sum = weights[^1] * (_side.Table.BiasOf(index) - _centre[^1]);
        for (int k = 0; k < factors.Length; k++)
        {
            sum += weights[k] * (factors[k] - _centre[k]);
        }

        return sum;
    }
}
