using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.NoiseConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Some users, with all of their cells. Items, priors and noise are shared, and what a partition returns of them adds
/// up across partitions. The calls come in the order in which they stand here, the later ones many times.
/// </summary>
internal interface IUserPartition
{
    MatrixSummary Summarise();

    /// <summary>For each item, the sum over its users here of their mean item vector.</summary>
    RowTable Project(RowTable itemVectors);

    /// <summary>Works out the users' covariates.</summary>
    /// <param name="itemProfiles">The items' <see cref="Profiles"/>.</param>
    /// <param name="mean">The overall rate.</param>
    /// <param name="firstUser">The number of users in the partitions before this one.</param>
    /// <param name="attributes">The attributes of the users here, if the side has any.</param>
    Description Describe(RowTable itemProfiles, float mean, int firstUser, IMemberFeatures? attributes);

    /// <inheritdoc cref="Covariates.Standardise"/>
    void Standardise(CovariateScale[] scales);

    /// <summary>
    /// Gives one user in so many parameters of zero, and returns their number. Until it is called again, the calls
    /// that follow know no other users.
    /// </summary>
    int Start(SideKind kind, int rank, int oneIn);

    void Change(ISideChange change);

    /// <inheritdoc cref="Prior.MomentsOf"/>
    Matrix<double> Moments();

    /// <summary>What the cells here say of some items. The caller may add to it, until the next call.</summary>
    Evidence ScanItems(Side items, Block block, NoiseLevel noise);

    /// <summary>Takes one Newton step for each user.</summary>
    SweepSums Step(Side items, NoiseLevel noise, SweepTerms terms);

    /// <inheritdoc cref="SideState.Of"/>
    SideState Save();

    /// <inheritdoc cref="Side.Export"/>
    FittedMembers Export(int rank, int most);

    /// <summary>Each user's number of cells.</summary>
    int[] CountCells();

    /// <summary>Each cell's item, user by user, for a model of so many items.</summary>
    PairList ListCells(int itemCount);

    /// <inheritdoc cref="RecordTally.Of"/>
    RecordTally Tally(int itemCount);
}

/// <summary>A summary of some users' covariates, and for each item the sum of those users' profiles.</summary>
internal sealed record Description(ColumnSummary[] Covariates, RowTable ItemSums)
{
    /// <summary>Adds to this one's table.</summary>
    public Description Add(Description other) => new(
        [.. Covariates.Zip(other.Covariates, (own, more) => own + more)], RowTable.Add([ItemSums, other.ItemSums]));
}

/// <summary>What the solver needs to know of some users' cells as a whole.</summary>
/// <param name="UserCount">The users.</param>
/// <param name="CellCount">Their cells.</param>
/// <param name="Mean">The mean value, under the example weights.</param>
/// <param name="Variance">The values' variance, likewise.</param>
/// <param name="InverseTrials">Σ 1 / trials; null for cells without trials.</param>
/// <param name="Weight">The sum of the example weights.</param>
/// <param name="Items">Each item's cells.</param>
/// <param name="Repeats">How often pairs repeat.</param>
internal sealed record MatrixSummary(
    int UserCount,
    long CellCount,
    double Mean,
    double Variance,
    double? InverseTrials,
    double Weight,
    MemberTotals Items,
    RepeatCount Repeats)
{
    public int ItemCount => Items.Counts.Length;

    /// <summary>
    /// The factor on the solver's absolute limits for squared errors. It is 1, except where the mean rate is within
    /// 0.01 of 0 or 1: there all errors are small, and it falls with the square of that distance.
    /// </summary>
    public double ErrorScale =>
        Variance > 0 ? Math.Pow(Math.Clamp(Math.Min(Mean, 1 - Mean), LeastRate, RareRate) / RareRate, 2) : 1;

    public static MatrixSummary operator +(MatrixSummary left, MatrixSummary right)
    {
        double share = right.Weight / (left.Weight + right.Weight), gap = right.Mean - left.Mean;
        return new MatrixSummary(
            left.UserCount + right.UserCount,
            left.CellCount + right.CellCount,
            left.Mean + (share * gap),
            double.Lerp(left.Variance, right.Variance, share) + (share * (1 - share) * gap * gap),
            left.InverseTrials + right.InverseTrials,
            left.Weight + right.Weight,
            left.Items + right.Items,
            left.Repeats + right.Repeats);
    }
}
