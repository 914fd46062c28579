using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace UnitMf.ML.Tests.Evaluation;

public sealed class ComparisonTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly IDataView _data = CellViews.Additive(30, 12, 0.7).View();

    [Fact]
    public void A_stock_regressor_takes_part_and_recovers_an_additive_matrix()
    {
        var sdca = _ml.Transforms.Categorical.OneHotEncoding([new("User"), new InputOutputColumnPair("Item")])
            .Append(_ml.Transforms.Concatenate("Features", "User", "Item"))
            .Append(_ml.Regression.Trainers.Sdca(l2Regularization: 1e-4f, maximumNumberOfIterations: 50));

        var comparison = _ml.Regression.CompareUnitMf(
            _data, [new("Half", FakeTrainer.Constant(0.5f)), new("SDCA", sdca)]);

        Assert.Null(comparison["SDCA"].Error);
        Assert.Equal("SDCA", comparison.Best?.Name);
        Assert.InRange(comparison["SDCA"].Test(Rmse).Mean, 0, 0.05);
        Assert.InRange(comparison["SDCA"].Test(m => m.PrecisionAt[2]).Mean, 0.6, 1);
    }

    [Fact]
    public void Means_standard_errors_and_paired_differences_follow_from_the_folds()
    {
        // The errors in the three folds are 0.1, 0.2 and 0.3, with a standard deviation of 0.1; the rival's 0.05 more.
        var comparison = _ml.Regression.CompareUnitMf(_data, [new("A", Growing(0)), new("B", Growing(0.05f))]);

        Assert.Equal([0.1, 0.2, 0.3], comparison["A"].Folds.Select(fold => Math.Round(Rmse(fold.Test), 6)));
        AssertClose(new Estimate(0.2, 0.1 / Math.Sqrt(3)), comparison["A"].Test(Rmse));
        AssertClose(new Estimate(0.05, 0), comparison["B"].TestDifferenceFrom(comparison["A"], Rmse));

        static FakeTrainer Growing(float error) => new(_ =>
        {
            float now = error += 0.1f;
            return cell => cell.Label + now;
        });
    }

    [Fact]
    public void A_NaN_score_is_counted_and_measured_as_the_training_mean()
    {
        var memoriser = new FakeTrainer(training => cell => training.Contains(cell) ? cell.Label : float.NaN);

        MethodResult result = _ml.Regression.CompareUnitMf(_data, [new("Memory", memoriser)])["Memory"];

        Assert.Equal(0, result.Training(Rmse).Mean);
        Assert.Equal(3, result.Folds.Count);
        foreach (var (fold, training) in result.Folds.Zip(memoriser.TrainingSets))
        {
            double mean = training.Average(cell => (double)cell.Label);
            List<Cell> test = [.. CellViews.Read(_data).Except(training)];
            Assert.Equal((test.Count, test.Count), (fold.Test.NaNScoreCount, fold.Test.CellCount));
            Assert.Equal(test.Average(cell => Math.Abs(cell.Label - mean)), fold.Test.MeanAbsoluteError, 1e-12);
        }
    }

    [Fact]
    public void Every_method_gets_the_same_usable_rows_with_all_their_columns()
    {
        Cell[] cells = Array.ConvertAll(CellViews.Additive(6, 5, 1), cell => cell with { Trials = 7 });
        Cell[] unusable = [cells[0] with { Label = float.NaN }, cells[1] with { User = "" }];
        FakeTrainer first = FakeTrainer.Constant(0), second = FakeTrainer.Constant(1);

        var comparison = _ml.Regression.CompareUnitMf(
            unusable.Concat(cells).View(), [new("A", first), new("B", second)]);

        Assert.Equal(first.TrainingSets, second.TrainingSets);
        Assert.Equal(cells.ToHashSet(), [.. first.TrainingSets.SelectMany(set => set)]);
        Assert.Equal((30, 6, 5), (comparison.CellCount, comparison.UserCount, comparison.ItemCount));
        Assert.Equal(2, comparison.SkippedRowCount);
        Assert.Contains("Rows skipped for a NaN label, or a missing id or date: 2.", comparison.ToMarkdown());
    }

    [Fact]
    public void Scores_stay_with_their_rows_over_many_batches_and_overwritten_columns()
    {
        var copier = _ml.Transforms.CopyColumns("Score", "Label")
            .Append(_ml.Transforms.Conversion.Hash([new("User"), new HashingEstimator.ColumnOptions("Item")]))
            .Append(_ml.Transforms.CopyColumns("Label", "Trials"))
            .Append(_ml.Transforms.Conversion.ConvertType("Score", outputKind: DataKind.Double));

        MethodResult result =
            _ml.Regression.CompareUnitMf(CellViews.Additive(200, 100, 1).View(), [new("A", copier)])["A"];

        Assert.Equal(new Estimate(0, 0), result.Test(Rmse));
        Assert.Equal(1, result.Test(m => m.PrecisionAt[10]).Mean);
    }

    [Fact]
    public void A_failing_method_costs_no_other_result()
    {
        int fits = 0;
        var late = new FakeTrainer(_ => ++fits < 3 ? _ => 0.5f : throw new InvalidOperationException("Third fold."));
        var mute = _ml.Transforms.DropColumns("Score");

        var comparison = _ml.Regression.CompareUnitMf(
            _data, [new("Late", late), new("Mute", mute), new("Fine", FakeTrainer.OffBy(0.5f))]);

        Assert.Equal("Third fold.", comparison["Late"].Error?.Message);
        Assert.Equal(double.NaN, comparison["Late"].Test(Rmse).Mean);
        Assert.Contains("'Score'", comparison["Mute"].Error?.Message);
        Assert.Equal(0.5, comparison["Fine"].Test(Rmse).Mean, 1e-6);
        Assert.Equal("Fine", comparison.Best?.Name);
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_next_fit()
    {
        using var cancellation = new CancellationTokenSource();
        var reports = new List<ComparisonProgress>();
        var trainer = FakeTrainer.Constant(0);
        var options = new UnitMfComparisonOptions
        {
            Protocol = SplitProtocol.KFold(2),
            CancellationToken = cancellation.Token,
            Progress = new Listener(report =>
            {
                reports.Add(report);
                if (report.Name == "B")
                {
                    cancellation.Cancel();
                }
            }),
        };

        Assert.Throws<OperationCanceledException>(
            () => _ml.Regression.CompareUnitMf(_data, [new("A", trainer), new("B", trainer)], options));

        Assert.Equal([new("A", 0, 4), new("A", 1, 4), new("B", 2, 4)], reports);
        Assert.Equal(2, trainer.TrainingSets.Count);
    }

    [Fact]
    public void Mistakes_are_refused_before_any_method_is_trained()
    {
        var trainer = FakeTrainer.Constant(0);
        IDataView percentages = CellViews.OfItem("a", [1, 85], [0, 0]).View();

        Assert.Contains("at least one", Refusal(_data, []));
        Assert.Contains("'A'", Refusal(_data, [new("A", trainer), new("A", trainer)]));
        Assert.Contains("85", Refusal(percentages, [new("A", trainer)]));
        Assert.Empty(trainer.TrainingSets);

        string Refusal(IDataView data, UnitMfMethod[] methods) =>
            Assert.ThrowsAny<ArgumentException>(() => _ml.Regression.CompareUnitMf(data, methods)).Message;
    }

    [Fact]
    public void An_error_in_reading_the_data_reaches_the_caller_as_it_was_thrown()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(
            CellViews.Additive(5, 5, 1).Select((cell, row) => row < 9 ? cell : throw new FormatException("Bad line.")));

        Assert.Equal("Bad line.", Assert.Throws<FormatException>(() => _ml.Regression.CompareUnitMf(data)).Message);
    }

    private static double Rmse(UnitMfMetrics metrics) => metrics.RootMeanSquaredError;

    private static void AssertClose(Estimate expected, Estimate actual)
    {
        Assert.Equal(expected.Mean, actual.Mean, 1e-6);
        Assert.Equal(expected.StandardError, actual.StandardError, 1e-6);
    }

    private sealed class Listener(Action<ComparisonProgress> report) : IProgress<ComparisonProgress>
    {
        public void Report(ComparisonProgress value) => report(value);
    }
}
