using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using UnitMf.ML.Cli.Learning;

namespace UnitMf.ML.Cli.Report;

/// <summary>The report of <c>unitmf backtest</c>.</summary>
internal sealed class BacktestPage(Backtest backtest)
{
    /// <summary>So many dates fit along a chart at a phone's width.</summary>
    private const int MostLabels = 3;

    private readonly BacktestTables _tables = new(backtest);
    private readonly BacktestMethod _dated = backtest.Methods[0];

    public Html Write(ReportPage page, int seed) => page.Around("backtest", seed, Html.Of($"""
        <section class="verdict{(backtest.IsBest ? " clear" : "")}"><h2>{backtest.Headline}</h2>
        <p>{backtest.Detail}</p>
        <p class="note">Each period was forecast by models that were trained on the earlier ones alone.
        {page.Account}</p></section>
        {ByPeriod()}
        <section><h2>Tried and untried pairs</h2>
        <p class="note">A pair is tried if it had an outcome before the period. An untried pair has no last rate, and
        gets the overall mean in its place.</p>
        <div class="side">{Part("Tried", method => method.Tried)}{Part("Untried", method => method.Untried)}</div>
        </section>
        <section><h2>Who has changed most</h2><p class="note">{DescribeDrift()}</p>
        <div class="side">{Changes("User", backtest.ChangedUsers)}{Changes("Item", backtest.ChangedItems)}</div>
        </section>
        """));

    private static string Describe(TimeSpan time) =>
        time.TotalDays >= 730 ? Words.Count((long)(time.TotalDays / 365), "year")
        : time.TotalDays >= 2 ? Words.Count((long)time.TotalDays, "day")
        : Words.Count((long)Math.Ceiling(time.TotalHours), "hour");

    private Html ByPeriod()
    {
        Html error = Html.Figure(
            "Error", Lines("RMSE", errors => errors.Rmse), "Lower is better. RMSE counts large misses for more.");
        Html bias = Html.Figure(
            "Mean error",
            Lines("Score minus value", errors => errors.MeanError, mark: 0),
            "Above the dashed line, the forecasts were too high on the whole.");
        Html coverage = Html.Figure(
            "Coverage",
            Lines("Percent held", errors => 100 * errors.Coverage, mark: 100 * Backtest.Level),
            "The share of values that fell within their intervals. The dashed line is the promise.");
        Html errors = Html.Figure(
            "RMSE of each method", Html.Table(_tables.ErrorByPeriod), "In the last line, every cell counts alike.");
        Html honesty = Html.Figure(
            $"{_dated.Name} with dates",
            Html.Table(_tables.HonestyByPeriod),
            "Coverage can be above the promise where many values are exactly 0 or 1.");
        return Html.Of($"""
            <section><h2>Period by period</h2>
            <div class="side">{error}{bias}{coverage}</div><div class="side">{errors}{honesty}</div></section>
            """);
    }

    private Html Lines(string title, Func<Errors, double> figure, double? mark = null)
    {
        Errors[] periods = _dated.Periods;
        double[] all = [.. backtest.Methods.SelectMany(method => method.Periods).Select(figure).Where(double.IsFinite)];
        (double low, double high) = (Math.Min(all.Min(), mark ?? all[0]), Math.Max(all.Max(), mark ?? all[0]));
        double margin = Math.Max(0.08 * (high - low), 1e-9);
        PlotModel plot = Chart.Create(
            new LinearAxis
            {
                Minimum = -0.5,
                Maximum = periods.Length - 0.5,
                MajorStep = Math.Ceiling((double)periods.Length / MostLabels),
                LabelFormatter = x => periods.ElementAtOrDefault((int)x)?.From is { } date ? Words.Date(date) : "",
            },
            new LinearAxis { Title = title, Minimum = low - margin, Maximum = high + margin, IntervalLength = 40 });
        if (mark is { } level)
        {
            plot.Annotations.Add(
                new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = level, Color = Chart.Muted });
        }

        foreach ((int index, BacktestMethod method) in backtest.Methods.Index())
        {
            if (double.IsFinite(figure(method.All)))
            {
                OxyColor colour = index < Chart.Palette.Length ? Chart.Palette[index] : Chart.Muted;
                plot.Series.Add(Chart.Line(method.Name, colour, [.. method.Periods.Select(figure).Index()]));
            }
        }

        return plot.ToHtml($"{title} by period");
    }

    private Html Part(string name, Func<BacktestMethod, Errors> part) => part(_dated).Cells is > 0 and long cells
        ? Html.Figure($"{name} pairs", Html.Table(_tables.ByMethod(part)), $"{Words.Count(cells, "cell")}.")
        : Html.Figure($"{name} pairs", Html.Empty, "These periods have none.");

    private string DescribeDrift() => backtest.Drift is { } drift
        ? "The mean score over all partners: from all outcomes, and as forecast for " +
            $"{Words.Date(backtest.ForecastDate!.Value)}. Half of a lasting change is left after " +
            $"{Describe(drift.SlowHalfLife)}, and half of a passing one after {Describe(drift.FastHalfLife)}."
        : "The log as a whole shows no drift.";

    private Html Changes(string role, ChangedId[] ids) => Html.Figure(
        $"{role}s",
        ids is [] ? Html.Empty : Html.Table(_tables.Changes(role, ids)),
        ids is [] ? "No change stands out from the noise." : "Only changes that stand out from the noise are listed.");
}
