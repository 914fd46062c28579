using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The basis in which SMF's factors are centred, uncorrelated, equally large on both sides, and ordered by strength.
/// Changing to it changes no score. It shows which factors are in use, and stops them drifting along such changes.
/// </summary>
internal sealed class PrincipalFactors
{
    private readonly (Side Side, Matrix<double> Map)[] _sides;

    private PrincipalFactors((Side, Matrix<double>)[] sides, double[] strength, double[] usage)
    {
        _sides = sides;
        Usage = usage;
        Signal = [.. strength.Zip(usage, (total, share) => total * share)];
        NewVariance = Math.Sqrt(strength[^1]);
    }

    /// <summary>The share of each factor's variance that its posterior means carry; near 0 once it is off.</summary>
    public double[] Usage { get; }

    /// <summary>The variance that each factor's posterior means give the affinities.</summary>
    public double[] Signal { get; }

    /// <summary>The prior variance of an added factor: that of the weakest one so far.</summary>
    public double NewVariance { get; }

    public static PrincipalFactors Of(Side users, Side items, (SweepSums Users, SweepSums Items) sums)
    {
        (Matrix<double> userMeans, Matrix<double> userTotal) = Moments(users, sums.Users);
        (Matrix<double> itemMeans, Matrix<double> itemTotal) = Moments(items, sums.Items);

        // Whiten the users, take the items' principal axes there, then share each axis' scale between the sides.
        (double[] variances, Matrix<double> axes) = Symmetric.Eigen(userTotal);
        Matrix<double> colour = ScaleColumns(axes, variances, 0.5), whiten = ScaleColumns(axes, variances, -0.5);
        (double[] strength, Matrix<double> turn) = Symmetric.Eigen(Symmetric.Transform(itemTotal, colour.Transpose()));
        Matrix<double> userMap = ScaleColumns(whiten * turn, strength, 0.25).Transpose();
        Matrix<double> itemMap = ScaleColumns(colour * turn, strength, -0.25).Transpose();

        Vector<double> userSignal = Symmetric.Transform(userMeans, userMap).Diagonal();
        Vector<double> itemSignal = Symmetric.Transform(itemMeans, itemMap).Diagonal();
        double[] usage = [.. strength.Select((total, k) => userSignal[k] * itemSignal[k] / total)];
        return new PrincipalFactors([(users, userMap), (items, itemMap)], strength, usage);
    }

    /// <summary>Changes both sides to this basis, keeping the given factors and adding new ones at zero.</summary>
    public void Apply<T>(int[] kept, int added, SolverContext context)
        where T : unmanaged, ILanes<T>
    {
        Vector<double>[] means = [.. _sides.Select(entry => FactorMean(entry.Side))];
        foreach ((int index, (Side side, Matrix<double> turn)) in _sides.Index())
        {
            // With w' = w − w̄ and z' = z − z̄, w·z = w'·z' + z̄·w' + w̄·z' + w̄·z̄.
            // The biases take the last three terms.
            Vector<double> ownMean = means[index], otherMean = means[1 - index];
            int newRank = 1 + kept.Length + added;
            Matrix<double> map = CreateMatrix.Dense(newRank, side.Rank, (row, column) => (row, column) switch
            {
                (0, 0) => 1,
                (0, _) => otherMean[column],
                (_, > 0) when row <= kept.Length => turn.At(kept[row - 1], column - 1),
                _ => 0.0,
            });
            Vector<double> shift = -(map * ownMean);
            shift[0] += index == 0 ? 0 : ownMean.DotProduct(otherMean);

            BasisChange.Apply<T>(side, map, shift, context);
            for (int k = side.Rank - added; k < side.Rank; k++)
            {
                side.Prior.Covariance[k, k] = NewVariance;
            }
        }
    }

    /// <summary>The prior mean with 0 in place of the bias.</summary>
    private static Vector<double> FactorMean(Side side) => side.Prior.Mean.MapIndexed((k, mean) => k == 0 ? 0 : mean);

    /// <summary>The covariance of the factors, without the bias: of their means alone, and in all.</summary>
    private static (Matrix<double> Means, Matrix<double> Total) Moments(Side side, SweepSums sums)
    {
        int size = side.Rank - 1;
        Matrix<double> toFactors = sums.PriorSlopes.Append(Symmetric.Identity(side.Rank));
        toFactors.SetColumn(0, toFactors.Column(0) - side.Prior.Mean);
        Matrix<double> means = Symmetric.Transform(sums.Moments, toFactors.RemoveRow(0)) / side.Count;
        return (means, means + (sums.Covariance.SubMatrix(1, size, 1, size) / side.Count));
    }

    private static Matrix<double> ScaleColumns(Matrix<double> matrix, double[] scales, double power) =>
        matrix * CreateMatrix.Diagonal(Array.ConvertAll(scales, scale => Math.Pow(scale, power)));
}
