namespace UnitMf.ML.Tests.Evaluation;

public sealed class SearchTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly Cell[] _cells = CellViews.Additive(15, 10, 1);

    [Fact]
    public void The_lowest_validation_error_wins_and_is_trained_on_all_cells()
    {
        // Setting 0 is perfect on its training cells, and poor on any other.
        FakeTrainer[] trainers =
        [
            new(training => cell => training.Contains(cell) ? cell.Label : cell.Label + 0.5f),
            FakeTrainer.OffBy(0.125f),
            FakeTrainer.OffBy(0.25f),
        ];

        var result = _ml.Regression.SearchUnitMf(_cells.View(), [0, 1, 2], setting => trainers[setting]);

        Assert.Equal(1, result.Best.Setting);
        Assert.Equal(
            [0.5, 0.125, 0.25], result.Trials.Select(t => Math.Round(t.ValidationRootMeanSquaredError.Mean, 6)));
        Assert.Equal([120, 150], trainers[1].TrainingSets.Select(set => set.Count));
        Assert.Equal(
            0.125, _ml.Regression.EvaluateUnitMf(result.Model.Transform(_cells.View())).MeanAbsoluteError, 1e-6);
    }

    [Fact]
    public void In_a_comparison_the_choice_never_sees_a_test_cell()
    {
        var options = new UnitMfComparisonOptions { Protocol = SplitProtocol.MonteCarlo(1) };
        List<Cell> test = CellViews.Read(_ml.Data.SplitCells(_cells.View(), options.Protocol)[0].TestSet);
        var trainers = new Dictionary<string, FakeTrainer>
        {
            ["best on test cells"] = new(_ => cell => test.Contains(cell) ? cell.Label : cell.Label + 0.11f),
            ["best on the rest"] = new(_ => cell => test.Contains(cell) ? cell.Label + 1 : cell.Label + 0.1f),
        };

        var comparison = _ml.Regression.CompareUnitMf(
            _cells.View(), [UnitMfMethod.Search("Tuned", trainers.Keys, name => trainers[name])], options);

        FoldResult fold = Assert.Single(comparison["Tuned"].Folds);
        Assert.Equal("best on the rest", fold.Setting);
        Assert.Equal(1, fold.Test.RootMeanSquaredError, 1e-6);
        Assert.Empty(trainers.Values.SelectMany(one => one.TrainingSets).SelectMany(set => set).Intersect(test));
    }

    [Fact]
    public void A_failing_setting_is_recorded_and_passed_over()
    {
        var result = _ml.Regression.SearchUnitMf(
            _cells.View(), [true, false], fails => fails ? FakeTrainer.Failing("Too big.") : FakeTrainer.Constant(0));

        Assert.False(result.Best.Setting);
        Assert.Equal("Too big.", result.Trials[0].Error?.Message);
    }

    [Fact]
    public void A_search_with_no_setting_that_works_says_why()
    {
        var error = Assert.Throws<InvalidOperationException>(
            () => _ml.Regression.SearchUnitMf(_cells.View(), ["First.", "Second."], FakeTrainer.Failing));

        Assert.Equal("First.", error.Message);
        Assert.Throws<ArgumentException>(
            "settings", () => _ml.Regression.SearchUnitMf(_cells.View(), Array.Empty<string>(), FakeTrainer.Failing));
    }
}
