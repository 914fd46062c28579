using System.Globalization;
using System.Net;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Report;

/// <summary>A piece of a page. Text gets into one only by being encoded, so an id can never become markup.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>Keeps the template's own markup and any <see cref="Html"/> in it, and encodes all else.</summary>
    public static Html Of(FormattableString template) => new(string.Format(
        CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Encode)]));

    /// <summary>Wraps markup that holds none of the user's text, or that an XML writer has encoded.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Table(TextGrid grid)
    {
        Html Cells(string tag, IEnumerable<string> texts) => Of($"{texts.Select((text, column) =>
            Of($"<{tag} class=\"{(column < grid.TextColumns ? "text" : "number")}\">{text}</{tag}>"))}");

        var rows = grid.Rows.Select((row, index) =>
            Of($"<tr class=\"{(index == grid.BestRow ? "best" : "")}\">{Cells("td", row)}</tr>\n"));
        return Of($"""
            <div class="scroll"><table class="figures">
            <thead><tr>{Cells("th", grid.Headings)}</tr></thead>
            <tbody>{rows}</tbody></table></div>
            """);
    }

    public static Html Tiles(IEnumerable<(string Name, string Figure)> tiles)
    {
        IEnumerable<Html> entries = tiles.Select(tile => Of($"<div><dt>{tile.Name}</dt><dd>{tile.Figure}</dd></div>"));
        return Of($"<dl class=\"tiles\">{entries}</dl>");
    }

    public static Html Figure(string title, Html picture, string caption) =>
        Of($"<figure><h3>{title}</h3>{picture}<figcaption>{caption}</figcaption></figure>\n");

    public override string ToString() => _markup;

    private static object? Encode(object? value) => value switch
    {
        Html or int or double => value,
        IEnumerable<Html> pieces => string.Concat(pieces),
        _ => WebUtility.HtmlEncode(Words.Printable(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };
}
