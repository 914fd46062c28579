using System.Numerics.Tensors;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.AttributeConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Learns an <see cref="AttributeKernel"/>: a weight for each group of features, the kernel's three constants and the
/// noise. It climbs the marginal likelihood of a Gaussian process on some members, under broad log-normal priors.
/// </summary>
internal sealed class KernelSearch
{
    /// <summary>Where the constants stand among the logs, before the groups' weights.</summary>
    private const int Linear = 0, Smooth = 1, Sharpness = 2, Noise = 3, Constants = 4;

    private readonly RowTable _features;
    private readonly Range[] _groups;
    private readonly double[][] _targets;
    private readonly double[] _weights, _logs;

    /// <summary>For each group, the inner product of each pair of members, as a lower triangle.</summary>
    private readonly float[][] _products;

    public KernelSearch(RowTable features, Range[] groups, double[][] targets, double[] weights, Workers workers)
    {
        (_features, _groups, _targets, _weights) = (features, groups, targets, weights);
        _logs = Array.ConvertAll<double, double>(
            [0.1, 0.3, 0.5, 0.5, .. groups.Select(_ => 1.0 / groups.Length)], Math.Log);
        _products = new float[groups.Length][];
        workers.ForEachBlock(groups.Length, group =>
        {
            float[] products = _products[group] = new float[Symmetric.LowerLength(features.Count)];
            for (int i = 0, pair = 0; i < features.Count; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    products[pair++] =
                        TensorPrimitives.Dot<float>(features[i][groups[group]], features[j][groups[group]]);
                }
            }
        });
    }

    /// <summary>Returns the kernel, with the members as its centres, and the noise variance at a weight of 1.</summary>
    /// <param name="features">The members' features.</param>
    /// <param name="groups">The features of each group.</param>
    /// <param name="targets">Several outputs, each over the members; centred, and in one unit.</param>
    /// <param name="weights">Each member's inverse share of noise.</param>
    /// <param name="workers">The threads, and the token that stops the search.</param>
    public static (AttributeKernel Kernel, double Noise) Run(
        RowTable features, Range[] groups, double[][] targets, double[] weights, Workers workers)
    {
        var search = new KernelSearch(features, groups, targets, weights, workers);
        double[] logs = search._logs, start = [.. logs];
        double[] momentum = new double[logs.Length], squares = new double[logs.Length];
        for (int step = 1; step <= KernelSteps; step++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            double[] gradient = search.Gradient(logs);
            for (int k = 0; k < logs.Length; k++)
            {
                double slope = gradient[k]
                    - ((logs[k] - start[k]) / Math.Pow(k < Constants ? ConstantDeviation : GroupDeviation, 2));
                momentum[k] = double.Lerp(momentum[k], slope, 0.3);
                squares[k] = double.Lerp(squares[k], slope * slope, 0.05);
                logs[k] += KernelStepSize * momentum[k] / (1 - Math.Pow(0.7, step))
                    / (Math.Sqrt(squares[k] / (1 - Math.Pow(0.95, step))) + 0.01);
            }
        }

        return (search.ToKernel(), Math.Exp(logs[Noise]));
    }

    /// <summary>The log likelihood's gradient in the logs, with the outputs' common scale at its best.</summary>
    public double[] Gradient(double[] logs)
    {
        int count = _features.Count;
        double[] values = Array.ConvertAll(logs, Math.Exp);
        float[] products = new float[Symmetric.LowerLength(count)];
        foreach ((int group, float[] own) in _products.Index())
        {
            TensorPrimitives.MultiplyAdd(own, (float)values[Constants + group], products, products);
        }

        double[][] covariance = [.. Enumerable.Range(1, count).Select(length => new double[length])];
        ForEachPair((i, j, pair) => covariance[i][j] =
            1 + (values[Linear] * products[pair]) + (values[Smooth] * Closeness(i, j, pair))
                + (i == j ? values[Noise] / _weights[i] : 0));
        var factor = new Cholesky(covariance);
        double[][] solved = Array.ConvertAll(_targets, factor.Solve);
        double fit = solved.Zip(_targets, (left, right) => TensorPrimitives.Dot<double>(left, right)).Sum() + 1e-30;
        double[][] byMember =
            [.. Enumerable.Range(0, count).Select(i => Array.ConvertAll(solved, output => output[i]))];

        // First the slope in each entry of the covariance, and from it the slope in each pair's inner product.
        double[] gradient = new double[logs.Length];
        float[] slopes = new float[products.Length];
        ForEachPair((i, j, pair) =>
        {
            double slope = (i == j ? 0.5 : 1)
                * ((count * TensorPrimitives.Dot<double>(byMember[i], byMember[j]) / fit) - factor.Inverse(i, j));
            double closeness = Closeness(i, j, pair);
            double byDistance = -slope * values[Smooth] * closeness * closeness * values[Sharpness];
            gradient[Linear] += slope * values[Linear] * products[pair];
            gradient[Smooth] += slope * values[Smooth] * closeness;
            gradient[Sharpness] -= slope * values[Smooth] * closeness * (1 - closeness);
            gradient[Noise] += i == j ? slope * values[Noise] / _weights[i] : 0;
            slopes[pair] += (float)((slope * values[Linear]) - (2 * byDistance));
            slopes[Diagonal(i)] += (float)byDistance;
            slopes[Diagonal(j)] += (float)byDistance;
        });
        foreach ((int group, float[] own) in _products.Index())
        {
            gradient[Constants + group] = values[Constants + group] * PortableDot.Of(slopes, own);
        }

        return gradient;

        double Closeness(int i, int j, int pair)
        {
            double distance = (double)products[Diagonal(i)] + products[Diagonal(j)] - (2.0 * products[pair]);
            return 1 / (1 + (values[Sharpness] * Math.Max(0, distance)));
        }

        static int Diagonal(int member) => Symmetric.LowerLength(member + 1) - 1;
    }

    private void ForEachPair(Action<int, int, int> body)
    {
        for (int i = 0, pair = 0; i < _features.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                body(i, j, pair++);
            }
        }
    }

    private AttributeKernel ToKernel()
    {
        float[] scales = new float[_features.Width];
        foreach ((int group, Range features) in _groups.Index())
        {
            scales.AsSpan(features).Fill((float)Math.Exp(_logs[Constants + group] / 2));
        }

        return new AttributeKernel(
            scales,
            RowTable.Of(_features.Count, scales.Length, (member, k) => _features[member][k] * scales[k]),
            Math.Exp(_logs[Linear]),
            Math.Exp(_logs[Smooth]),
            Math.Exp(_logs[Sharpness]));
    }
}
