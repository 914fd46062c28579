using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Report;

/// <summary>The cautions, the calibration plot, the intervals' coverage and the learning curves.</summary>
internal static class TrustSection
{
    public static Html Write(Findings findings) => Html.Of($"""
        <section><h2>How far to trust the scores</h2>
        <div class="side">{Calibration(findings)}{Intervals(findings)}</div>
        <div class="side">{MoreData(findings.Curves)}{Training(findings)}</div></section>
        """);

    public static Html Cautions(Findings findings) => findings.Cautions is [] ? Html.Empty : Html.Of($"""
        <section><h2>What this data cannot answer</h2>
        {findings.Cautions.Select(caution => Html.Of($"<p>{caution.Message}</p>"))}</section>
        """);

    private static Html Intervals(Findings findings) => Html.Figure(
        $"Intervals of {findings.WithIntervals.Name}",
        Html.Table(new TextGrid(
            ["Promised", "Held", "Mean width"],
            [
                .. findings.Coverage.Select(each => (string[])
                    [Words.Percent(each.Level), Words.Percent(each.Share), Words.Rate(each.Width, decimals: 3)]),
            ])),
        "The share of held-out values that fell within their intervals. Well below the promise, the model is too " +
        "sure of itself. It can be above where many values are exactly 0 or 1.");

    private static Html Calibration(Findings findings)
    {
        double[] ends = [.. findings.Calibration.SelectMany(bin => new[] { bin.Score, bin.Value })];
        double margin = Math.Max(0.1 * (ends.Max() - ends.Min()), (1e-4 * ends.Max()) + 1e-12);
        LinearAxis Axis(string title) =>
            new() { Title = title, Minimum = ends.Min() - margin, Maximum = ends.Max() + margin, IntervalLength = 45 };

        PlotModel plot = Chart.Create(Axis("Mean score"), Axis("Mean true value"));
        plot.Annotations.Add(new LineAnnotation { Slope = 1, Color = Chart.Muted });
        foreach (var (score, value, error) in findings.Calibration)
        {
            plot.AddPoint(new(score, value), new(score, value - error), new(score, value + error), Chart.Accent);
        }

        return Html.Figure(
            $"Calibration of {findings.Best.Name}",
            plot.ToHtml("Calibration"),
            "Held-out cells in groups of like score. On the dashed line, a score of 0.7 means 0.7 on average.");
    }

    private static Html MoreData(LearningCurve[] curves)
    {
        PlotModel plot = Lines("Training cells", "RMSE on held-out cells");
        foreach (var (index, curve) in curves.Index())
        {
            OxyColor colour = curve.Method == Method.Biases ? Chart.Muted : Chart.Palette[index % Chart.Palette.Length];
            plot.Series.Add(Chart.Line(curve.Method.Name, colour, curve.Points));
        }

        return Html.Figure(
            "Learning curve: more data",
            plot.ToHtml("Error by training cells"),
            "Error on the first fold. A curve that is still falling at the right says that more data would help.");
    }

    private static Html Training(Findings findings)
    {
        // The mean and the biases may take no iterations, but EMF is always there.
        UnitMfModelParameters model = findings.Best.HasRank ? findings.BestModel : findings.Skills;
        PlotModel plot = Lines("Iteration", "Training loss");
        (int, double)[] losses = [.. model.LossPerIteration.Select((loss, index) => (index + 1, loss))];
        plot.Series.Add(Chart.Line(model.Method, Chart.Accent, losses));
        return Html.Figure(
            "Learning curve: training",
            plot.ToHtml("Loss by iteration"),
            $"{model.Method} on all cells {(model.Converged ? "settled" : "reached its limit")} after " +
            $"{Words.Count(model.LossPerIteration.Count, "iteration")}.");
    }

    private static PlotModel Lines(string x, string y) => Chart.Create(
        new LinearAxis { Title = x, Minimum = 0, MaximumPadding = 0.04, MinimumMajorStep = 1, StringFormat = "N0" },
        new LinearAxis { Title = y, MinimumPadding = 0.06, MaximumPadding = 0.06, IntervalLength = 40 });
}
