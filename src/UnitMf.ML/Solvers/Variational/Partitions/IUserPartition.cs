using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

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

    /// <summary>Works out the users' covariates from the items' <see cref="Profiles"/>.</summary>
    /// <returns>Their summary, and for each item the sum of its users' profiles.</returns>
    (ColumnSummary[] Covariates, RowTable ItemSums) Describe(RowTable itemProfiles, float mean);

    /// <summary>Standardises the covariates, and gives the users parameters of zero.</summary>
    void Start(CovariateScale[] scales, Role role, int rank);

    void Change(ISideChange change);

    /// <inheritdoc cref="Prior.MomentsOf"/>
    Matrix<double> Moments();

    /// <summary>Writes what the cells here say of the evidence's items.</summary>
    void ScanItems(Side items, NoiseLevel noise, Evidence evidence);

    /// <summary>Takes one Newton step for each user.</summary>
    SweepSums Step(Side items, NoiseLevel noise, SweepTerms terms);

    /// <inheritdoc cref="Side.Export"/>
    FittedMembers Export(int rank, int most);
}

/// <summary>What the solver needs to know of some users' cells as a whole.</summary>
/// <param name="UserCount">The users.</param>
/// <param name="CellCount">Their cells.</param>
/// <param name="Mean">The mean value, under the example weights.</param>
/// <param name="Variance">The values' variance, likewise.</param>
/// <param name="InverseTrials">Σ 1 / trials; null for cells without trials.</param>
/// <param name="Weight">The sum of the example weights.</param>
/// <param name="Items">Each item's cells.</param>
internal sealed record MatrixSummary(
    int UserCount,
    long CellCount,
    double Mean,
    double Variance,
    double? InverseTrials,
    double Weight,
    MemberTotals Items)
{
    /// <summary>Rates nearer than this to 0 or 1 are rare. Below the least, floats would overflow.</summary>
    private const double RareRate = 1e-2, LeastRate = 1e-6;

    public int ItemCount => Items.Counts.Length;

    /// <summary>What scales the least squared error that the solver minds: 1, but less for rare rates.</summary>
    public double Fineness =>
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
            left.Items + right.Items);
    }
}
