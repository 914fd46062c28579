using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.NoiseConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// One group as it was fitted. With θ a user's parameters and f an item's features, an affinity is θ·f plus the item's
/// offset. A user's <em>level</em> is their mean affinity with the group's items, and their <em>taste</em> is the rest
/// of θ. Levels mean the same in every group; tastes could be turned any way without changing a score within it.
/// </summary>
internal sealed class GroupMoments
{
    /// <param name="users">The parameters of some of the group's users, one a row.</param>
    /// <param name="features">The features of some of its items.</param>
    /// <param name="meanOffset">Those items' mean offset.</param>
    /// <param name="rise">The change in θ that adds 1 to every affinity.</param>
    public GroupMoments(Matrix<double> users, Matrix<double> features, double meanOffset, Vector<double> rise)
    {
        (Mean, Matrix<double> covariance) = MomentsOf(users);
        (MeanFeatures, FeatureCovariance) = MomentsOf(features);
        (MeanOffset, Rise) = (meanOffset, rise);
        ItemShare = (double)features.RowCount / (features.RowCount + users.RowCount);

        Matrix<double> toLevel = rise.OuterProduct(MeanFeatures), toTaste = Symmetric.Identity(rise.Count) - toLevel;
        TasteCovariance = Symmetric.Transform(covariance, toTaste);
        Signal = Math.Max((TasteCovariance * FeatureCovariance).Trace(), LeastDispersion);
        LevelVariance = Signal / features.RowCount;
        ToLevel = toLevel * (1 - (LevelVariance / Math.Max(LevelVariance, covariance * MeanFeatures * MeanFeatures)));

        (double[] variances, Matrix<double> axes) = Symmetric.Eigen(FeatureCovariance / Signal);
        ToUnitTaste = Symmetric.ScaleColumns(axes, variances, 0.5).TransposeThisAndMultiply(toTaste);
        UnitTasteCovariance = Symmetric.Transform(covariance, ToUnitTaste);
    }

    /// <summary>The users' mean θ.</summary>
    public Vector<double> Mean { get; }

    public Vector<double> MeanFeatures { get; }

    public Matrix<double> FeatureCovariance { get; }

    public double MeanOffset { get; }

    /// <summary>The change in θ that adds 1 to every affinity.</summary>
    public Vector<double> Rise { get; }

    /// <summary>The items' share of the group's ids.</summary>
    public double ItemShare { get; }

    /// <summary>The mean affinity within the group.</summary>
    public double Level => (Mean * MeanFeatures) + MeanOffset;

    /// <summary>The variance that tastes give the affinities.</summary>
    public double Signal { get; }

    /// <summary>The variance of that part of a level which is only a taste for these few items.</summary>
    public double LevelVariance { get; }

    /// <summary>Maps θ less its mean to the rest of the level, which the user takes along to other groups.</summary>
    public Matrix<double> ToLevel { get; }

    /// <summary>Maps θ less its mean to a taste, weighted by its effect, whose mean squared length is 1.</summary>
    public Matrix<double> ToUnitTaste { get; }

    public Matrix<double> TasteCovariance { get; }

    public Matrix<double> UnitTasteCovariance { get; }

    /// <summary>The variance that a covariance of θ gives an affinity with one of the group's items.</summary>
    public double VarianceFrom(Matrix<double> covariance) =>
        Math.Max(0, (covariance * FeatureCovariance).Trace() + (covariance * MeanFeatures * MeanFeatures));

    private static (Vector<double> Mean, Matrix<double> Covariance) MomentsOf(Matrix<double> rows)
    {
        Vector<double> mean = rows.ColumnSums() / rows.RowCount;
        return (mean, (rows.TransposeThisAndMultiply(rows) / rows.RowCount) - mean.OuterProduct(mean));
    }
}
