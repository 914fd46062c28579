using OxyPlot;

namespace UnitMf.ML.Cli.Report;

/// <summary>A heat map as a table, so that its labels are real text that can be searched and copied.</summary>
internal static class HeatMap
{
    private const int LongestLabel = 22;

    /// <summary>A row's label may wrap, and a skill's name holds several ids.</summary>
    private const int LongestRowLabel = 48;

    /// <summary>More columns than this may not fit a phone.</summary>
    private const int FewColumns = 12;

    private static readonly OxyPalette Colours = OxyPalette.Interpolate(
        101, [.. "#fdf6d8 #b8e0bd #4fb3a9 #1f7a8c #173a5e".Split(' ').Select(OxyColor.Parse)]);

    /// <param name="rows">The labels down the side.</param>
    /// <param name="columns">The labels across the top.</param>
    /// <param name="value">The number at a row and a column.</param>
    /// <param name="isMarked">Whether a cell gets a dot.</param>
    public static Html Draw(
        IReadOnlyList<string> rows,
        IReadOnlyList<string> columns,
        Func<int, int, double> value,
        Func<int, int, bool>? isMarked = null)
    {
        double[][] values = [.. rows.Select((_, row) => columns.Select((_, column) => value(row, column)).ToArray())];

        // The colours span the values shown, since click rates would otherwise all look alike.
        double low = values.Min(row => row.Min());
        double high = values.Max(row => row.Max());
        string Number(double number) => Words.Rate(number, beside: high - low, decimals: 2);

        Html Cell(int row, int column)
        {
            int shade = high > low ? (int)Math.Round(100 * (values[row][column] - low) / (high - low)) : 50;
            string kind = isMarked?.Invoke(row, column) != true ? "" : shade > 55 ? "dot light" : "dot";
            string tip = $"{Label(rows[row])}, {Label(columns[column])}: {Number(values[row][column])}";
            return Html.Of($"<td class=\"{kind}\" style=\"background:{Css(shade)}\" title=\"{tip}\"></td>");
        }

        var head = columns.Select(id => Html.Of($"<th scope=\"col\" title=\"{id}\"><span>{Label(id)}</span></th>"));
        var body = rows.Select((id, row) => Html.Of(
            $"""
            <tr><th scope="row" title="{id}">{Words.Shorten(id, LongestRowLabel)}</th>
            {columns.Select((_, column) => Cell(row, column))}</tr>

            """));
        string hint = columns.Count > FewColumns ? "Scroll sideways →" : "";
        string ramp = string.Join(',', Enumerable.Range(0, 5).Select(stop => Css(25 * stop)));
        return Html.Of($"""
            <div class="scroll"><table class="heat">
            <thead><tr><td></td>{head}</tr></thead>
            <tbody>{body}</tbody></table></div>
            <p class="ramp">{Number(low)}<i style="background:linear-gradient(90deg,{ramp})"></i>{Number(high)}
            <span class="hint">{hint}</span></p>
            """);
    }

    private static string Label(string id) => Words.Shorten(id, LongestLabel);

    private static string Css(int shade) =>
        $"#{Colours.Colors[shade].R:x2}{Colours.Colors[shade].G:x2}{Colours.Colors[shade].B:x2}";
}
