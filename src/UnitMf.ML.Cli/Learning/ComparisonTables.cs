using UnitMf.ML.Cli.Output;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cli.Learning;

/// <summary>A comparison's figures as tables, best method first, for the terminal and the report alike.</summary>
internal static class ComparisonTables
{
    public static double RmseOf(UnitMfMetrics metrics) => metrics.RootMeanSquaredError;

    /// <summary>The methods that did not fail, by test RMSE.</summary>
    public static MethodResult[] Ranked(this UnitMfComparison comparison) =>
        [.. comparison.Methods.Where(each => each.Error is null).OrderBy(each => each.Test(RmseOf).Mean)];

    /// <summary>One method's row as a message, for while the others still run.</summary>
    public static string Line(MethodResult method)
    {
        if (method.Error is not null)
        {
            return $"{method.Name}: failed.";
        }

        string[] row = Row(method, Digits.DecimalsFor(method.Test(RmseOf).Mean, least: 4));
        return $"{row[0]}: test RMSE {row[1]}, test MAE {row[2]}, train RMSE {row[3]}, {row[4]} outside 0-1, " +
            $"{row[5]} s a fit.";
    }

    public static TextGrid Errors(UnitMfComparison comparison)
    {
        MethodResult[] methods = comparison.Ranked();
        int decimals = Digits.DecimalsFor(methods[0].Test(RmseOf).Mean, least: 4);
        return new(
            ["Method", "Test RMSE", "Test MAE", "Train RMSE", "Outside 0-1", "Fit (s)"],
            [.. methods.Select(method => Row(method, decimals))])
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

    private static string[] Row(MethodResult method, int decimals) =>
    [
        method.Name,
        WithError(method.Test(RmseOf), 1, decimals),
        WithError(method.Test(metrics => metrics.MeanAbsoluteError), 1, decimals),
        Words.Fixed(method.Training(RmseOf).Mean, decimals),
        Words.Whole(method.Folds.Sum(fold => fold.Test.OutOfRangeScoreCount)),
        Words.Fixed(method.MeanFitTime.TotalSeconds, 2),
    ];

    private static string WithError(Estimate estimate, double scale, int decimals) =>
        Words.Fixed(scale * estimate.Mean, decimals)
        + (double.IsNaN(estimate.StandardError) ? "" : $" ±{Words.Fixed(scale * estimate.StandardError, decimals)}");
}
