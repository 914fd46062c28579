// What the notebooks share: reading a CSV file, and showing tables and plots that need no script to render.
using System.Globalization;
using System.IO;
using Microsoft.ML;
using Microsoft.ML.Data;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

OxyColor[] colors =
    [.. new[] { "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#333333", "#AAAAAA" }.Select(OxyColor.Parse)];

// The file that UNITMF_NOTEBOOK_FILE names, or null. One in UNITMF_DATA is refused: ignoring it would pass off results
// on synthetic data as the user's own.
string OwnFileFromEnvironment()
{
    string data = Environment.GetEnvironmentVariable("UNITMF_DATA");
    if (data is { Length: > 0 } && (File.Exists(data) || File.Exists(Path.Combine("..", "..", data))))
    {
        throw new InvalidOperationException(
            $"UNITMF_DATA is for the folder of the real data sets, but names the file {data}. "
            + "Unset it, and name your file in UNITMF_NOTEBOOK_FILE.");
    }

    return Environment.GetEnvironmentVariable("UNITMF_NOTEBOOK_FILE") is { Length: > 0 } path ? path : null;
}

string[] ColumnsOf(string path) => [.. File.ReadLines(path).First().Split(',').Select(name => name.Trim(' ', '"'))];

// Loads the named columns of a file with a header, in whatever order and letter case the header has them.
IDataView LoadCsv(MLContext ml, string path, params (string Name, DataKind Kind)[] columns)
{
    string[] header = ColumnsOf(path);
    return ml.Data.LoadFromTextFile(path, new TextLoader.Options
    {
        Columns = [.. columns.Select(column => new TextLoader.Column(column.Name, column.Kind, Find(column.Name)))],
        Separators = [','],
        HasHeader = true,
        AllowQuoting = true,
        MissingRealsAsNaNs = true,
    });

    int Find(string name) =>
        Array.FindIndex(header, other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? index
            : throw new InvalidDataException($"{path} has no column '{name}', only {string.Join(", ", header)}.");
}

void ShowTable(string[] header, IEnumerable<string[]> rows)
{
    IEnumerable<string[]> lines = [header, [.. header.Select(_ => "---")], .. rows];
    string.Join("\n", lines.Select(cells => $"| {string.Join(" | ", cells)} |")).DisplayAs("text/markdown");
}

PlotModel NewPlot(string title, params Axis[] axes)
{
    var plot = new PlotModel
    {
        Title = title,
        TitleFontSize = 14,
        DefaultFont = "Arial",
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.Gray,
        DefaultColors = colors,
    };
    Array.ForEach(axes, plot.Axes.Add);
    return plot;
}

LinearAxis Bottom(string title) => new() { Position = AxisPosition.Bottom, Title = title };

LinearAxis Left(string title) => new() { Position = AxisPosition.Left, Title = title, AxisTitleDistance = 10 };

CategoryAxis Categories(AxisPosition position, IEnumerable<string> labels)
{
    var axis = new CategoryAxis { Position = position, TickStyle = TickStyle.None };
    axis.Labels.AddRange(labels);
    return axis;
}

// OxyPlot's own measurer takes a font's size in pixels for one in points, which would cut off long labels.
class PixelMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string font, double size, double weight) =>
        base.MeasureText(text, font, size * 96 / 72, weight);
}

void Show(PlotModel plot, int width = 640, int height = 340) => SvgExporter
    .ExportToString(plot, width, height, false, new PixelMeasurer(), useVerticalTextAlignmentWorkaround: true)
    .DisplayAs("image/svg+xml");

void ShowHistogram(string title, string what, IEnumerable<float> values)
{
    const int Bins = 20;
    double width = Math.Max(values.Max(), 1e-6) / Bins;
    var bars = new HistogramSeries { FillColor = colors[0], StrokeColor = OxyColors.White, StrokeThickness = 1 };
    bars.Items.AddRange(values
        .GroupBy(value => Math.Min((int)(value / width), Bins - 1))
        .Select(bin => new HistogramItem(bin.Key * width, (bin.Key + 1) * width, bin.Count() * width, bin.Count())));
    PlotModel plot = NewPlot(title, Bottom(what), Left("Cells"));
    plot.Series.Add(bars);
    Show(plot, height: 280);
}

// One line for each name, with a value at each label.
void ShowLines(string title, string what, IEnumerable<string> labels, IEnumerable<(string Name, double[] Values)> lines)
{
    PlotModel plot = NewPlot(title, Categories(AxisPosition.Bottom, labels), Left(what));
    plot.Legends.Add(new OxyPlot.Legends.Legend { LegendPlacement = OxyPlot.Legends.LegendPlacement.Outside });
    foreach ((string name, double[] values) in lines)
    {
        plot.Series.Add(new LineSeries { Title = name, ItemsSource = values.Select((y, x) => new DataPoint(x, y)) });
    }

    Show(plot, width: 720);
}

// One row for each id and one column for each skill, with values in [0,1].
void ShowHeatMap(string title, string[] ids, IReadOnlyList<string> skills, Func<string, IReadOnlyList<float>> valuesOf)
{
    PlotModel plot = NewPlot(
        title,
        Categories(AxisPosition.Bottom, skills.Select(name => name.Replace(", ", ",\n"))),
        Categories(AxisPosition.Left, Enumerable.Reverse(ids)));
    OxyPalette shades = OxyPalette.Interpolate(101, OxyColors.White, colors[0]);
    for (int row = 0; row < ids.Length; row++)
    {
        foreach ((int column, float value) in valuesOf(ids[^(row + 1)]).Index())
        {
            plot.Annotations.Add(new OxyPlot.Annotations.RectangleAnnotation
            {
                MinimumX = column - 0.5,
                MaximumX = column + 0.5,
                MinimumY = row - 0.5,
                MaximumY = row + 0.5,
                Fill = shades.Colors[(int)Math.Round(100 * value)],
                Text = $"{value:F2}",
                TextColor = value > 0.6 ? OxyColors.White : OxyColors.Black,
            });
        }
    }

    Show(plot, width: Math.Max(440, 140 + (100 * skills.Count)), height: 110 + (20 * ids.Length));
}
