using UnitMf.ML.Cli.Output;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cli.Learning;

/// <summary>A comparison's figures as tables, best method first, for the terminal and the report alike.</summary>
internal static class ComparisonTables
{
    /// <summary>The methods that did not fail, by test RMSE.</summary>
    public static MethodResult[] Ranked(this UnitMfComparison comparison) =>
        [.. comparison.Methods.Where(each => each.Error is null).OrderBy(each => each.Test(Verdict.RmseOf).Mean)];

    public static TextGrid Errors(UnitMfComparison comparison)
    {
        MethodResult[] methods = comparison.Ranked();
        int decimals = Digits.DecimalsFor(methods[0].Test(Verdict.RmseOf).Mean, least: 4);
        string[] Line(MethodResult method) =>
        [
            method.Name,
            WithError(method.Test(Verdict.RmseOf), 1, decimals),
            WithError(method.Test(metrics => metrics.MeanAbsoluteError), 1, decimals),
            Words.Fixed(method.Training(Verdict.RmseOf).Mean, decimals),
            Words.Whole(method.Folds.Sum(fold => fold.Test.OutOfRangeScoreCount)),
            Words.Fixed(method.MeanFitTime.TotalSeconds, 2),
        ];

        return new(
            ["Method", "Test RMSE", "Test MAE", "Train RMSE", "Outside 0-1", "Fit (s)"], [.. methods.Select(Line)])
        {
            BestRow = 0,
        };
    }

    /// <summary>One ranking figure at each N, in percent, with what random scores would get.</summary>
    public static TextGrid Ranking(
        UnitMfComparison comparison,
        Func<UnitMfMetrics, IReadOnlyDictionary<int, double>> figure,
        Func<UnitMfMetrics, IReadOnlyDictionary<int, double>> ofRandom)
    {
        MethodResult[] methods = comparison.Ranked();
        int[] cutoffs = [.. figure(methods[0].Folds[0].Test).Keys];
        string[] Line(string label, MethodResult method, Func<UnitMfMetrics, IReadOnlyDictionary<int, double>> at) =>
            [label, .. cutoffs.Select(n => WithError(method.Test(metrics => at(metrics)[n]), 100, 2))];

        return new TextGrid(
            ["Method", .. cutoffs.Select(n => $"Top {n}")],
            [.. methods.Select(method => Line(method.Name, method, figure)), Line("Random", methods[0], ofRandom)]);
    }

    private static string WithError(Estimate estimate, double scale, int decimals) =>
        Words.Fixed(scale * estimate.Mean, decimals)
        + (double.IsNaN(estimate.StandardError) ? "" : $" ±{Words.Fixed(scale * estimate.StandardError, decimals)}");
}
