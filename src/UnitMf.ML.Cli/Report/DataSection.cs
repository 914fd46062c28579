using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using UnitMf.ML.Cli.Learning;

namespace UnitMf.ML.Cli.Report;

/// <summary>The data's shape and distribution.</summary>
internal static class DataSection
{
    private const int Bars = 20;

    /// <summary>Round numbers from 10⁻⁹ to 1.</summary>
    private static readonly double[] AxisEnds =
        [.. from power in Enumerable.Range(-9, 9) from step in new[] { 1, 2, 5 } select step * Math.Pow(10, power), 1];

    public static Html Tiles(Findings findings)
    {
        Cell[] cells = findings.Data.Cells;
        UnitMfComparison sizes = findings.Comparison;
        double pairs = cells.DistinctBy(cell => (cell.User, cell.Item)).Count();
        (string Name, string Figure)[] tiles =
        [
            ("Users", Words.Whole(sizes.UserCount)),
            ("Items", Words.Whole(sizes.ItemCount)),
            ("Known cells", Words.Whole(cells.Length)),
            ("Share of the matrix", Words.Percent(pairs / sizes.UserCount / sizes.ItemCount)),
            ("Mean value", Figure(cells.Average(cell => (double)cell.Label))),
            ("Exactly 0 or 1", Words.Percent((double)cells.Count(cell => cell.Label is 0 or 1) / cells.Length)),
        ];
        return Html.Tiles(tiles);
    }

    public static Html Write(Findings findings, string account)
    {
        Cell[] cells = findings.Data.Cells;
        float[] values = [.. cells.Select(cell => cell.Label).Order()];

        // Click rates crowd near 0, where bars a twentieth wide would show nothing.
        float high = values[(int)(0.99 * values.Length)];
        double top = AxisEnds.First(end => (high > 0 ? high : values[^1] > 0 ? values[^1] : 1) <= end);
        string caption = $"The median is {Figure(values[values.Length / 2])}."
            + (values[^1] > top ? $" The last bar takes in the few values up to {Figure(values[^1])}." : "");
        Html distribution = Histogram(values.Select(value => (double)value), 0, top / Bars, Bars, "Value", "Cells");
        return Html.Of($"""
            <section><h2>The data</h2>
            <p class="note">{account}</p>
            <div class="side">
            {Html.Figure("Values", distribution, caption)}
            {CellsPer("user", "Users", cells.CountBy(cell => cell.User))}
            {CellsPer("item", "Items", cells.CountBy(cell => cell.Item))}
            </div></section>
            """);
    }

    private static string Figure(double value) => Words.Rate(value, decimals: 3);

    private static Html CellsPer(string noun, string axis, IEnumerable<KeyValuePair<string, int>> groups)
    {
        int[] counts = [.. groups.Select(group => group.Value).Order()];
        int width = ((counts[^1] - counts[0]) / Bars) + 1;
        int bars = ((counts[^1] - counts[0]) / width) + 1;
        return Html.Figure(
            $"Cells per {noun}",
            Histogram(counts.Select(count => (double)count), counts[0] - 0.5, width, bars, "Known cells", axis),
            $"From {Words.Whole(counts[0])} to {Words.Whole(counts[^1])}; " +
            $"the median is {Words.Whole(counts[counts.Length / 2])}.");
    }

    private static Html Histogram(IEnumerable<double> values, double start, double width, int bars, string x, string y)
    {
        var series = new RectangleBarSeries { FillColor = Chart.Accent, StrokeThickness = 0 };
        foreach (var (bar, count) in values.CountBy(value => Math.Min((int)((value - start) / width), bars - 1)))
        {
            double left = start + (bar * width);
            series.Items.Add(new RectangleBarItem(left + (0.05 * width), 0, left + (0.95 * width), count));
        }

        PlotModel plot = Chart.Create(
            new LinearAxis
            {
                Title = x,
                Minimum = start,
                Maximum = start + (bars * width),
                MinimumMajorStep = width < 1 ? 0 : 1,
                IntervalLength = 42,
            },
            new LinearAxis { Title = y, Minimum = 0, MinimumMajorStep = 1, IntervalLength = 35, StringFormat = "N0" });
        plot.Series.Add(series);
        return plot.ToHtml($"{y} by {x.ToLowerInvariant()}", 340, 220);
    }
}
