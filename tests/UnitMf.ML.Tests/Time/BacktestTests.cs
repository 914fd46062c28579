using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Time.Workshop;

namespace UnitMf.ML.Tests.Time;

public class BacktestTests
{
    private static readonly string[] s_names = ["Biases", "SMF", "SMF-undated", "Last rate"];

    [Fact]
    public void Each_split_trains_on_all_rows_before_its_period_and_on_no_other()
    {
        var random = new Random(1);
        LogRow[] events = [.. Log.Select(row => row with { Date = row.Date.AddDays(7 * random.NextDouble()) })];
        random.Shuffle(events);

        var splits = new MLContext().Data.SplitCells(events.ToView(), SplitProtocol.Backtest(Logs.Date, 3));

        Assert.Equal(3, splits.Count);
        Assert.All(splits, (split, n) =>
        {
            (DateTime from, DateTime to) = (PlantedLog.Week(Weeks - 3 + n), PlantedLog.Week(Weeks - 2 + n));
            IEnumerable<DateTime> all = events.Select(row => row.Date);
            Assert.Equal(all.Where(date => date < from), split.TrainSet.GetColumn<DateTime>(Logs.Date));
            Assert.Equal(all.Where(date => date >= from && date < to), split.TestSet.GetColumn<DateTime>(Logs.Date));
        });
    }

    [Fact]
    public void No_forecast_changes_when_its_own_period_and_all_later_ones_do()
    {
        // A period's mean forecast is its mean error plus its mean value.
        DateTime changed = PlantedLog.Week(Weeks - 2);
        LogRow[] other = [.. Log.Select(row => row.Date >= changed ? row with { Label = 1 - row.Label } : row)];
        double MeanForecast(LogRow[] log, FoldResult fold) =>
            fold.Test.MeanError + log.Where(row => row.Date == fold.Period).Average(row => (double)row.Label);

        (UnitMfComparison first, UnitMfComparison second) = (Run(Log), Run(other));

        Assert.All(s_names, name =>
        {
            var (ours, theirs) = (first[name].Folds, second[name].Folds);
            Assert.Equal(changed, ours[1].Period);
            Assert.Equal(MeanForecast(Log, ours[1]), MeanForecast(other, theirs[1]), tolerance: 1e-12);
            Assert.Equal(ours[1].Test.MeanIntervalWidth, theirs[1].Test.MeanIntervalWidth);
            Assert.NotEqual(MeanForecast(Log, ours[2]), MeanForecast(other, theirs[2]), tolerance: 1e-3);
        });
        Assert.Equal("SMF", first.GetVerdict().Best);
        Assert.Contains("These cannot use dates, and ran without them: Biases.", first.ToMarkdown());
    }

    [Fact]
    public void The_last_rate_and_the_figures_of_tried_and_untried_pairs_match_a_hand_calculation()
    {
        LogRow Cell(string item, float label, float trials, int day) =>
            new("a", item, label, trials, Next.AddDays(day));
        LogRow[] log =
        [
            Cell("x", 0.5f, 1, 14), Cell("y", 1, 1, 15),
            Cell("x", 1, 3, 7), Cell("x", 0, 1, 9), Cell("x", 0.125f, 50, 0), Cell("z", 0.875f, 1, 0),
        ];

        FoldResult fold = Run(log, periods: 1)["Last rate"].Folds.Single();

        Assert.Equal((1, 0.75 - 0.5), (fold.TestTried!.CellCount, fold.TestTried.MeanError));
        Assert.Equal((1, 0.5 - 1), (fold.TestUntried!.CellCount, fold.TestUntried.MeanError));
        Views.AssertRefused(() => Run(log), "3 weeks", "last 3", "fewer periods");
    }

    private static UnitMfComparison Run(LogRow[] log, int periods = 3)
    {
        RegressionCatalog regression = new MLContext().Regression;
        var options = new UnitMfComparisonOptions
        {
            TrialsColumnName = "Trials",
            Protocol = SplitProtocol.Backtest(Logs.Date, periods, PeriodLength.Week),
            IntervalLevel = 0.9,
        };
        return regression.CompareUnitMf(
            log.ToView(), regression.UnitMfMethods(options).Where(method => s_names.Contains(method.Name)), options);
    }
}
