namespace UnitMf.ML.Evaluation;

/// <summary>Lays out a Markdown table that also reads well as plain text.</summary>
internal static class MarkdownTable
{
    /// <summary>Each column starts with its heading. The first is aligned left, and the others right.</summary>
    public static string Write(IEnumerable<string[]> columns)
    {
        string[][] laidOut = [.. columns.Select((column, index) => LayOut(column, alignLeft: index == 0))];
        var lines = laidOut[0].Select((_, row) => $"| {string.Join(" | ", laidOut.Select(column => column[row]))} |");
        return string.Join('\n', lines);
    }

    private static string[] LayOut(string[] column, bool alignLeft)
    {
        string[] cells = Array.ConvertAll(column, Escape);
        int width = cells.Max(cell => cell.Length);
        cells = Array.ConvertAll(cells, cell => alignLeft ? cell.PadRight(width) : cell.PadLeft(width));
        return [cells[0], (alignLeft ? "-" : ":").PadLeft(width, '-'), .. cells[1..]];
    }

    private static string Escape(string cell) =>
        cell.ReplaceLineEndings(" ").Replace("|", @"\|", StringComparison.Ordinal);
}
