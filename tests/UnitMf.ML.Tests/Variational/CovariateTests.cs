using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Cells;
using UnitMf.ML.Solvers;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Variational;

/// <summary>The covariates against their definitions, worked out on dense matrices.</summary>
public class CovariateTests
{
    private const int Users = 90, Items = 36, Camps = 3;

    private readonly Matrix<double> _seen, _values, _trials;
    private readonly PartitionedMatrix _matrix;
    private readonly Matrix<double> _ofUsers, _ofItems;

    public CovariateTests()
    {
        var random = new Random(1);
        _seen = CreateMatrix.Dense(
            Users, Items, (user, item) => random.NextDouble() < (user % Camps == item % Camps ? 0.8 : 0.05) ? 1.0 : 0);
        (_values, _trials) =
            (_seen.Map(seen => seen * random.NextSingle()), _seen.Map(seen => seen * random.Next(1, 40)));
        var cells = new CellBuffer(hasTrials: true, hasWeights: false);
        foreach ((int user, int item, _) in _seen.EnumerateIndexed().Where(pair => pair.Item3 > 0))
        {
            cells.Add(user, item, (float)_values[user, item], (float)_trials[user, item]);
        }

        var context = new SolverContext(Seed: 1, Threads: 2);
        var partition = new UserPartition(cells.ToMatrix(Users, Items), context);
        _matrix = new PartitionedMatrix(new([partition]), null, null, usePatterns: true, context);
        partition.Start(SideKind.Smf.Users, rank: 1, oneIn: 1);
        (_ofUsers, _ofItems) = (ToMatrix(partition.Users.Covariates.Table), ToMatrix(_matrix.ItemCovariates.Table));
    }

    [Fact]
    public void The_first_four_say_how_much_a_member_did_and_whom_it_met()
    {
        AssertFirstFour(_ofUsers, _seen, _values, _trials);
        AssertFirstFour(_ofItems, _seen.Transpose(), _values.Transpose(), _trials.Transpose());
    }

    [Fact]
    public void The_items_vectors_are_the_leading_singular_vectors()
    {
        (Vector<double> ofUser, Vector<double> ofItem) = (_seen.RowSums(), _seen.ColumnSums());
        var exact = _seen.MapIndexed((user, item, seen) => seen / Math.Sqrt(ofUser[user] * (ofItem[item] + 5))).Svd();

        Matrix<double> found = ToMatrix(_matrix.PatternVectors).SubMatrix(0, Items, 0, Camps);

        Matrix<double> expected = exact.VT.SubMatrix(0, Camps, 0, Items);
        Assert.Equal(Items / 4, _matrix.PatternVectors.Width);
        AssertClose(expected.Transpose() * expected, found * found.Transpose(), 0.01);
        AssertClose(
            exact.S.SubVector(0, Camps).PointwisePower(2), CreateVector.Dense(_matrix.PatternStrengths[..Camps]), 0.01);
    }

    [Fact]
    public void A_pattern_sums_the_vectors_that_a_member_meets()
    {
        Matrix<double> ofUsers = Sum(_seen, ToMatrix(_matrix.PatternVectors));
        Matrix<double> ofItems = Sum(_seen.Transpose(), ofUsers);

        AssertClose(
            OfOthers(_seen) * Standardise(ofUsers.SubMatrix(0, Users, 4, 4)),
            _ofUsers.SubMatrix(0, Users, Covariates.PatternStart + 4, 4),
            1e-3);
        AssertClose(
            OfOthers(_seen.Transpose()) * Standardise(ofItems.SubMatrix(0, Items, 0, 2)),
            _ofItems.SubMatrix(0, Items, Covariates.PatternStart, 2),
            1e-3);

        static Matrix<double> Sum(Matrix<double> seen, Matrix<double> vectors) => seen.NormalizeRows(2) * vectors;
    }

    [Fact]
    public void Ten_million_members_are_standardised_to_a_deviation_of_one()
    {
        var summary = ColumnSummary.Empty;
        for (int member = 0; member < 10_000_000; member++)
        {
            summary.Add(member % 2 == 0 ? 4.5f : 4.75f);
        }

        Assert.Equal(1, Covariates.ScalesFrom([summary, summary, summary, summary])[0].Apply(4.75f), tolerance: 1e-4);
    }

    private static void AssertFirstFour(
        Matrix<double> found, Matrix<double> seen, Matrix<double> values, Matrix<double> trials)
    {
        (Vector<double> own, Vector<double> other, Vector<double> sums) =
            (seen.RowSums(), seen.ColumnSums(), values.ColumnSums());
        double mean = sums.Sum() / own.Sum();
        Matrix<double> levelsWithout =
            seen.MapIndexed((i, j, met) => met * (sums[j] - values[i, j] - ((other[j] - 1) * mean)) / (other[j] + 2));
        Vector<double>[] expected =
        [
            own.PointwiseLog(),
            seen * other.PointwiseLog() / own,
            levelsWithout.RowSums() / own,
            (trials.RowSums() / own).PointwiseLog(),
        ];

        Assert.All(found.Column(0), intercept => Assert.Equal(1, intercept));
        Assert.All(expected, (raw, index) =>
        {
            Vector<double> standard = Standardise(raw.ToColumnMatrix()).Column(0);
            AssertClose(index is 1 or 2 ? OfOthers(seen) * standard : standard, found.Column(1 + index), 2e-3);
        });
    }

    /// <summary>Scales each member's row by the share of its cells that are not a given one.</summary>
    private static Matrix<double> OfOthers(Matrix<double> seen) =>
        CreateMatrix.DenseOfDiagonalVector(seen.RowSums().Map(cells => (cells - 1) / cells));

    private static Matrix<double> Standardise(Matrix<double> group)
    {
        Vector<double> means = group.ColumnSums() / group.RowCount;
        double deviation = Math.Sqrt(group.EnumerateColumns().Sum(column => column.PopulationVariance()));
        return group.MapIndexed((_, column, raw) => (raw - means[column]) / deviation, Zeros.Include);
    }
}
