using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Report;

/// <summary>The comparison's tables, and its errors as charts with error bars.</summary>
internal static class MethodsSection
{
    public static Html Errors(UnitMfComparison comparison)
    {
        MethodResult[] methods = comparison.Ranked();
        PlotModel errors = Intervals(methods, "RMSE on held-out cells", method =>
            (method.Test(ComparisonTables.RmseOf).Mean, method.Test(ComparisonTables.RmseOf).StandardError));
        PlotModel gains = Intervals(methods, "RMSE of biases minus RMSE of the method", method =>
            (comparison.GetVerdict(method).Gain, comparison.GetVerdict(method).Noise));
        gains.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Vertical, X = 0, Color = Chart.Muted });

        TextGrid figures = ComparisonTables.Errors(comparison);
        var table = new TextGrid(
            [figures.Headings[0], "In short", .. figures.Headings.Skip(1)],
            [.. figures.Rows.Select(row => (string[])[row[0], Method.Find(row[0])!.Summary, .. row[1..]])])
        { TextColumns = 2, BestRow = figures.BestRow };

        int height = 70 + (21 * methods.Length);
        Html errorChart = Html.Figure(
            "Error", errors.ToHtml("Error", height: height), "Lower is better. Bars span one standard error each way.");
        Html gainChart = Html.Figure(
            "Gain over simple biases",
            gains.ToHtml("Gain", height: height),
            "Higher is better. A bar wholly right of the dashed line is more than noise (95%).");
        var failures = comparison.Methods.Except(methods)
            .Select(method => Html.Of($"<p>{method.Name} is left out. {method.Error?.Message}</p>"));
        return Html.Of($"""
            <section><h2>How the methods compare</h2>
            <p class="note">Each method predicted cells that were hidden from it, by {comparison.Protocol}.</p>
            <div class="side">{errorChart}{gainChart}</div>
            {Html.Table(table)}
            <p class="note">Means over the folds, ± one standard error. MAE is the average miss; RMSE counts large
            misses for more. A training error far below the test error shows a method that fits noise.
            “Outside 0-1” counts impossible scores.</p>
            {failures}</section>
            """);
    }

    public static Html Rankings(UnitMfComparison comparison)
    {
        Html precision = Html.Figure(
            "Precision, in percent",
            Html.Table(ComparisonTables.Ranking(comparison, m => m.PrecisionAt, m => m.RandomPrecisionAt)),
            "Of the N users that a method puts first for an item, the share who truly are among its N best.");
        Html recall = Html.Figure(
            "Recall, in percent",
            Html.Table(ComparisonTables.Ranking(comparison, m => m.RecallAt, m => m.RandomRecallAt)),
            "The same hits, as a share of all the item’s held-out cells.");
        return Html.Of($"""
            <section><h2>Does it pick the right users?</h2>
            <p class="note">Each item’s held-out cells, ranked by score. Higher is better. A dash means that no item
            has more than N such cells.</p>
            <div class="side">{precision}{recall}</div></section>
            """);
    }

    private static PlotModel Intervals(
        MethodResult[] methods, string title, Func<MethodResult, (double Centre, double Reach)> interval)
    {
        var names = new CategoryAxis { StartPosition = 1, EndPosition = 0 };
        names.Labels.AddRange(methods.Select(method => method.Name));
        PlotModel plot = Chart.Create(
            new LinearAxis { Title = title, MinimumPadding = 0.05, MaximumPadding = 0.05, IntervalLength = 70 }, names);
        foreach (var (row, method) in methods.Index())
        {
            var (centre, reach) = interval(method);
            OxyColor colour = row == 0 ? Chart.Accent : Chart.Muted;
            plot.AddPoint(new DataPoint(centre, row), new(centre - reach, row), new(centre + reach, row), colour);
        }

        return plot;
    }
}
