namespace UnitMf.ML.Tests.Evaluation;

public sealed class ErrorMetricTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Errors_match_a_worked_example()
    {
        // The errors are 0.25, -0.5 and 0, from 1, 4 and 5 trials.
        Cell[] cells = CellViews.OfItem("a", labels: [0.5f, 1, 0], scores: [0.75f, 0.5f, 0]);
        (cells[1].Trials, cells[2].Trials) = (4, 5);

        var metrics = _ml.Regression.EvaluateUnitMf(cells.View(), trialsColumnName: "Trials");

        Assert.Equal(Math.Sqrt((0.0625 + 0.25) / 3), metrics.RootMeanSquaredError, 12);
        Assert.Equal(0.75 / 3, metrics.MeanAbsoluteError, 12);
        Assert.Equal(Math.Sqrt((0.0625 + (4 * 0.25)) / 10), metrics.TrialWeightedRootMeanSquaredError, 12);
        Assert.Equal(3, metrics.CellCount);
    }

    [Fact]
    public void Errors_agree_with_the_stock_regression_evaluator()
    {
        var random = new Random(1);
        IDataView data =
            CellViews.Additive(20, 10, 0.5).Select(cell => cell with { Score = random.NextSingle() }).View();

        var ours = _ml.Regression.EvaluateUnitMf(data);
        var stock = _ml.Regression.Evaluate(data);

        Assert.Equal(stock.RootMeanSquaredError, ours.RootMeanSquaredError, 1e-7);
        Assert.Equal(stock.MeanAbsoluteError, ours.MeanAbsoluteError, 1e-7);
    }

    [Fact]
    public void Scores_outside_the_unit_interval_are_counted_and_not_clipped()
    {
        var metrics = _ml.Regression.EvaluateUnitMf(CellViews.OfItem("a", [0, 1, 0, 1], [-0.5f, 1.5f, 0, 1]).View());

        Assert.Equal(2, metrics.OutOfRangeScoreCount);
        Assert.Equal(0.25, metrics.MeanAbsoluteError);
    }

    [Theory]
    [InlineData(null, 1, 0.5)]
    [InlineData(0.75, 2, (0.5 + 0.25) / 2)]
    public void NaN_scores_are_counted_and_then_left_out_or_replaced(double? replacement, int cells, double mae)
    {
        IDataView data = CellViews.OfItem("a", [1, 1, float.NaN], [0.5f, float.NaN, 0]).View();

        var metrics = _ml.Regression.EvaluateUnitMf(
            data, new UnitMfEvaluationOptions { NaNScoreReplacement = replacement });

        Assert.Equal((1, 1, cells), (metrics.NaNScoreCount, metrics.NaNLabelCount, metrics.CellCount));
        Assert.Equal(mae, metrics.MeanAbsoluteError);
    }

    [Fact]
    public void Errors_need_no_id_columns()
    {
        IDataView data = CellViews.OfItem("a", [1, 0, 1], [0.5f, 0.5f, 0.5f]).View();

        var metrics = _ml.Regression.EvaluateUnitMf(
            _ml.Transforms.DropColumns("User", "Item").Fit(data).Transform(data));

        Assert.Equal(0.5, metrics.RootMeanSquaredError);
        Assert.Equal(double.NaN, metrics.PrecisionAt[2]);
        Assert.Equal(0, metrics.RankedGroupCountAt[2]);
    }

    [Fact]
    public void Columns_may_have_other_names_and_types()
    {
        IDataView data = new Typed[] { new(1, 7, true, 0.75), new(2, 7, true, 0.5), new(3, 7, false, 0.25) }.View();
        IDataView keyed = _ml.Transforms.Conversion.MapValueToKey("Department").Fit(data).Transform(data);

        Assert.All([data, keyed], view =>
        {
            var metrics = _ml.Regression.EvaluateUnitMf(
                view, "Approved", "Artist", "Department", scoreColumnName: "Guess");
            Assert.Equal(1.0 / 3, metrics.MeanAbsoluteError, 12);
            Assert.Equal(1, metrics.PrecisionAt[2]);
        });
    }

    [Theory]
    [InlineData("Rate", "User", "Item", "Score", "Rate")]
    [InlineData("Label", "Artist", "Item", "Score", "Artist")]
    [InlineData("Label", "User", "Department", "Score", "Department")]
    [InlineData("Label", "User", "Item", "Guess", "Guess")]
    public void A_missing_column_is_named(string label, string user, string item, string score, string missing)
    {
        IDataView data = CellViews.OfItem("a", [1], [1]).View();

        var error = Assert.ThrowsAny<ArgumentException>(
            () => _ml.Regression.EvaluateUnitMf(data, label, user, item, scoreColumnName: score));

        Assert.Contains($"'{missing}'", error.Message);
    }

    [Fact]
    public void An_infinite_label_and_data_without_labels_are_refused()
    {
        var infinite = Assert.ThrowsAny<ArgumentException>(
            () => _ml.Regression.EvaluateUnitMf(CellViews.OfItem("a", [1, float.PositiveInfinity], [1, 1]).View()));
        var empty = Assert.ThrowsAny<ArgumentException>(
            () => _ml.Regression.EvaluateUnitMf(Array.Empty<Cell>().View()));

        Assert.Contains("'Label'", infinite.Message);
        Assert.Contains("Infinity", infinite.Message);
        Assert.Contains("no row", empty.Message);
    }

    [Fact]
    public void Options_out_of_range_are_named()
    {
        Assert.All<(string Name, UnitMfEvaluationOptions Options)>(
            [
                ("Cutoffs", new() { Cutoffs = [2, 0] }),
                ("RankPer", new() { RankPer = (RankingGroup)7 }),
                ("RelevanceThreshold", new() { RelevanceThreshold = double.NaN }),
                ("NaNScoreReplacement", new() { NaNScoreReplacement = double.NaN }),
            ],
            bad => Assert.Throws<ArgumentOutOfRangeException>(
                bad.Name, () => _ml.Regression.EvaluateUnitMf(CellViews.OfItem("a", [1], [1]).View(), bad.Options)));
    }

    private sealed record Typed(long Artist, int Department, bool Approved, double Guess);
}
