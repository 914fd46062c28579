namespace UnitMf.ML.Tests.Evaluation;

public sealed class SplitTests
{
    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> Protocols => ["2 folds", "5 folds", "Monte Carlo"];

    [Fact]
    public void Folds_are_even_and_test_each_cell_once()
    {
        Cell[] cells = CellViews.Additive(30, 12, 0.6);

        var tests = _ml.Data.SplitCells(cells.View(), SplitProtocol.KFold(4))
            .Select(split => CellViews.Read(split.TestSet))
            .ToList();

        Assert.Equal(4, tests.Count);
        Assert.Equal(Sorted(cells), Sorted(tests.SelectMany(test => test)));
        Assert.InRange(tests.Max(test => test.Count) - tests.Min(test => test.Count), 0, 1);
    }

    [Fact]
    public void Monte_Carlo_rounds_hold_out_different_samples_of_the_size_asked_for()
    {
        var splits = _ml.Data.SplitCells(CellViews.Additive(20, 10, 1).View(), SplitProtocol.MonteCarlo(3, 0.25));

        Assert.All(splits, split => Assert.Equal(50, CellViews.Read(split.TestSet).Count));
        Assert.Equal(3, splits.Select(split => string.Concat(CellViews.Read(split.TestSet))).Distinct().Count());
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_user_and_item_keeps_a_training_cell_and_no_row_is_lost(string protocol)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            // About two cells a user and three an item, so that many have only one.
            Cell[] cells = CellViews.Additive(60, 40, 0.05, seed);
            Assert.All(_ml.Data.SplitCells(cells.View(), Parse(protocol), seed: seed), split =>
            {
                List<Cell> training = CellViews.Read(split.TrainSet);
                Assert.Equal(cells.Select(cell => cell.User).ToHashSet(), [.. training.Select(cell => cell.User)]);
                Assert.Equal(cells.Select(cell => cell.Item).ToHashSet(), [.. training.Select(cell => cell.Item)]);
                Assert.Equal(Sorted(cells), Sorted(training.Concat(CellViews.Read(split.TestSet))));
                Assert.True(training.Count < cells.Length);
            });
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Rows_that_repeat_a_pair_stay_together(string protocol)
    {
        Cell[] cells = CellViews.Additive(10, 10, 1);

        var splits = _ml.Data.SplitCells(cells.Concat(cells).View(), Parse(protocol));

        Assert.All(
            splits, split => Assert.Empty(CellViews.Read(split.TrainSet).Intersect(CellViews.Read(split.TestSet))));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_seed_decides_the_split(string protocol)
    {
        IDataView data = CellViews.Additive(10, 10, 1).View();
        List<Cell> Test(int seed) => CellViews.Read(_ml.Data.SplitCells(data, Parse(protocol), seed: seed)[0].TestSet);

        Assert.Equal(Test(1), Test(1));
        Assert.NotEqual(Test(1), Test(2));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Data_with_no_cell_to_spare_is_refused(string protocol)
    {
        IDataView oneCellEach = CellViews.Additive(10, 1, 1).View();

        var error = Assert.ThrowsAny<ArgumentException>(() => _ml.Data.SplitCells(oneCellEach, Parse(protocol)));

        Assert.Contains("too few cells", error.Message);
    }

    [Fact]
    public void A_trainer_that_shuffles_gets_the_same_rows_in_another_order()
    {
        IDataView set = _ml.Data.SplitCells(CellViews.Additive(10, 10, 1).View(), SplitProtocol.KFold())[0].TrainSet;

        List<Cell> shuffled = CellViews.Read(_ml.Data.ShuffleRows(set, shufflePoolSize: 1, shuffleSource: true));

        Assert.NotEqual(CellViews.Read(set), shuffled);
        Assert.Equal(Sorted(CellViews.Read(set)), Sorted(shuffled));
    }

    [Fact]
    public void Protocols_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("numberOfFolds", () => SplitProtocol.KFold(1));
        Assert.Throws<ArgumentOutOfRangeException>("numberOfRounds", () => SplitProtocol.MonteCarlo(0));
        Assert.All(
            [0, 1, 20, double.NaN],
            share => Assert.Throws<ArgumentOutOfRangeException>(
                "testFraction", () => SplitProtocol.MonteCarlo(3, share)));
    }

    private static SplitProtocol Parse(string protocol) => protocol switch
    {
        "2 folds" => SplitProtocol.KFold(2),
        "5 folds" => SplitProtocol.KFold(5),
        _ => SplitProtocol.MonteCarlo(2, 0.5),
    };

    private static List<Cell> Sorted(IEnumerable<Cell> cells) => [.. cells.OrderBy(cell => (cell.User, cell.Item))];
}
