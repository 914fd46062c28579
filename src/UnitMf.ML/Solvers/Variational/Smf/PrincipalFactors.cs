using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Numerics.Symmetric;
using static UnitMf.ML.Solvers.RankConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The basis in which SMF's factors are centred, uncorrelated, equally large on both sides, and ordered by strength.
/// Changing to it changes no score. It shows which factors are in use, and stops them drifting along such changes.
/// </summary>
internal sealed class PrincipalFactors
{
    private readonly (Hyperparameters Side, Matrix<double> Map, Vector<double> Mean)[] _sides;

    private PrincipalFactors(
        (Hyperparameters, Matrix<double>, Vector<double>)[] sides, double[] strength, double[] usage)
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

    public static PrincipalFactors Of(Hyperparameters users, Hyperparameters items)
    {
        (Vector<double> userMean, Matrix<double> userMeans, Matrix<double> userTotal) = Moments(users);
        (Vector<double> itemMean, Matrix<double> itemMeans, Matrix<double> itemTotal) = Moments(items);

        // Whiten the users, take the items' principal axes there, then share each axis' scale between the sides.
        (Matrix<double> colour, Matrix<double> whiten) = Roots(userTotal);
        (double[] strength, Matrix<double> turn) = Eigen(Transform(itemTotal, colour.Transpose()));
        Matrix<double> userMap = ScaleColumns(whiten.Times(turn), strength, 0.25).Transpose();
        Matrix<double> itemMap = ScaleColumns(colour.Times(turn), strength, -0.25).Transpose();

        Vector<double> userSignal = Transform(userMeans, userMap).Diagonal();
        Vector<double> itemSignal = Transform(itemMeans, itemMap).Diagonal();
        double[] usage = [.. strength.Select((total, k) => userSignal[k] * itemSignal[k] / total)];
        return new PrincipalFactors([(users, userMap, userMean), (items, itemMap, itemMean)], strength, usage);
    }

    /// <summary>
    /// The factors that are not off. Added ones start by fitting noise, and may stay on with nothing else to fit: they
    /// are then faint, and far below the last real one. On real data the signal fades by degrees.
    /// </summary>
    /// <param name="faint">The signal that noise alone can give a factor.</param>
    public int[] InUse(double faint) =>
    [
        .. Enumerable.Range(0, Usage.Length)
            .TakeWhile(k => k < RankStep - 1 || Signal[k] >= Math.Min(faint, Signal[k - 1] / SignalGap))
            .Where(k => Usage[k] >= LeastUsage),
    ];

    /// <summary>Changes both sides to this basis, keeping the given factors and adding new ones at zero.</summary>
    public void Apply(Posterior posterior, int[] kept, int added)
    {
        foreach ((int index, (Hyperparameters side, Matrix<double> turn, Vector<double> ownMean)) in _sides.Index())
        {
            // With w' = w − w̄ and z' = z − z̄, w·z = w'·z' + z̄·w' + w̄·z' + w̄·z̄.
            // The biases take the last three terms.
            Vector<double> otherMean = _sides[1 - index].Mean;
            int newRank = 1 + kept.Length + added;
            Matrix<double> map = CreateMatrix.Dense(newRank, ownMean.Count, (row, column) => (row, column) switch
            {
                (0, 0) => 1,
                (0, _) => otherMean[column],
                (_, > 0) when row <= kept.Length => turn.At(kept[row - 1], column - 1),
                _ => 0.0,
            });
            Vector<double> shift = -map.Times(ownMean);
            shift[0] += index == 0 ? 0 : ownMean.DotProduct(otherMean);

            posterior.Change(side, new BasisChange(map, shift));
            side.Shape = Transform(side.Shape, map);
            side.Prior = side.Prior.Transform(map, shift);
            for (int k = newRank - added; k < newRank; k++)
            {
                side.Prior.Covariance[k, k] = NewVariance;
            }
        }
    }

    /// <summary>
    /// The factors' mean, with 0 in place of the bias; and their covariance without it: of their means, and in all.
    /// </summary>
    private static (Vector<double> Mean, Matrix<double> Means, Matrix<double> Total) Moments(Hyperparameters side)
    {
        (SweepSums sums, Prior prior) = side.Last;
        int size = prior.Rank - 1;
        Matrix<double> toFactors = prior.Slopes.Append(Identity(prior.Rank));
        Vector<double> mean = toFactors.Times(sums.Moments.Column(0)) / sums.Moments[0, 0];
        toFactors.SetColumn(0, toFactors.Column(0) - mean);
        mean[0] = 0;
        Matrix<double> means = Transform(sums.Moments, toFactors.RemoveRow(0)) / side.Count;
        return (mean, means, means + (sums.Covariance.SubMatrix(1, size, 1, size) / side.Count));
    }
}

/// <summary>Replaces each θ of SMF by map × θ + shift. The map's first column must be (1, 0, …, 0).</summary>
internal sealed record BasisChange(Matrix<double> Map, Vector<double> Shift) : ISideChange
{
    public Side Apply(Side side, SolverContext context)
    {
        RowTable old = side.Features, features = side.Features = old.Reuse(Map.RowCount);

        // The constant feature stands where the bias would, and so can carry the shift.
        var matrix = RowTable.Of(Map.ColumnCount, Map.RowCount, (from, to) => from == 0 ? Shift[to] : Map.At(to, from));
        RowKernel kernel = context.Kernel;
        side.ForEachBlock(context, [MethodImpl(Hot.Loop)] (block) =>
        {
            kernel.Multiply(
                old.Rows(block.First, block.Count), old.Stride, matrix, features.Rows(block.First, block.Count));
            for (int member = block.First; member < block.End; member++)
            {
                // The product has left the bias' change in the constant feature's place.
                side.Members[member].Offset += features[member][0];
                features[member][0] = 1;
            }
        });
        return side;
    }
}
