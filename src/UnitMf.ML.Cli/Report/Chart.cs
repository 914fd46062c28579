using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace UnitMf.ML.Cli.Report;

/// <summary>The look that all of the report's charts share, and their way into the page.</summary>
internal static class Chart
{
    public static OxyColor Accent { get; } = OxyColor.Parse("#0f766e");

    public static OxyColor Muted { get; } = OxyColor.Parse("#64748b");

    /// <summary>Colours that stay apart for colour-blind readers.</summary>
    public static OxyColor[] Palette { get; } = [Accent, OxyColor.Parse("#d97706"), OxyColor.Parse("#4f46e5")];

    public static PlotModel Create(Axis horizontal, Axis vertical)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,

            // OxyPlot makes room for text by Helvetica's widths, which the other two share.
            DefaultFont = "Helvetica, Arial, 'Liberation Sans', sans-serif",
            DefaultFontSize = 13,
            TextColor = OxyColor.Parse("#334155"),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            PlotAreaBorderColor = OxyColor.Parse("#94a3b8"),
            Padding = new OxyThickness(6, 10, 18, 6),
        };
        (horizontal.Position, vertical.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[horizontal, vertical])
        {
            axis.TickStyle = TickStyle.None;
            axis.MajorGridlineStyle = axis is CategoryAxis ? LineStyle.None : LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse("#e8edf2");
            axis.AxisTitleDistance = 10;
            plot.Axes.Add(axis);
        }

        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopRight,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 2,
        });
        return plot;
    }

    /// <summary>Adds a dot with an error bar, in either direction.</summary>
    public static void AddPoint(this PlotModel plot, DataPoint centre, DataPoint low, DataPoint high, OxyColor colour)
    {
        plot.Series.Add(new LineSeries { Color = colour, Points = { low, high } });
        plot.Series.Add(new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            MarkerSize = 4,
            Points = { new ScatterPoint(centre.X, centre.Y) },
        });
    }

    public static LineSeries Line(string name, OxyColor colour, (int X, double Y)[] points) => new()
    {
        Title = name,
        Color = colour,
        MarkerType = points.Length > 20 ? MarkerType.None : MarkerType.Circle,
        MarkerFill = colour,
        ItemsSource = points.Select(point => new DataPoint(point.X, point.Y)).ToArray(),
    };

    /// <summary>Draws a plot as inline SVG that scales with the page.</summary>
    /// <param name="plot">What to draw.</param>
    /// <param name="name">Read out by screen readers. No two charts of a page may share one.</param>
    /// <param name="width">The width at which the text has its natural size; by default, about a phone's.</param>
    /// <param name="height">The height at that width.</param>
    public static Html ToHtml(this PlotModel plot, string name, int width = 380, int height = 280)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextRuler()));

        // Every chart numbers its clip paths from 1, but a page has one set of ids.
        string prefix = string.Concat(name.Where(char.IsAsciiLetter));
        var references = svg.Descendants().Attributes().Where(each => each.Name.LocalName is "id" or "clip-path");
        foreach (XAttribute reference in references)
        {
            reference.Value = reference.Value.Replace("clipPath", prefix, StringComparison.Ordinal);
        }

        svg.ReplaceAttributes(
            new XAttribute("viewBox", $"0 0 {width} {height}"),
            new XAttribute("role", "img"),
            new XAttribute("aria-label", name));
        return Html.Trusted(svg.ToString(SaveOptions.DisableFormatting));
    }

    /// <summary>OxyPlot's own ruler gives points where a page needs pixels, which cuts labels short.</summary>
    private sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, fontSize * 96 / 72, fontWeight);
    }
}
