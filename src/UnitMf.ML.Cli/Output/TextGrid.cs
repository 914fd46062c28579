namespace UnitMf.ML.Cli.Output;

/// <summary>A small table of finished text, which the terminal and the report each draw in their own way.</summary>
internal sealed record TextGrid(IReadOnlyList<string> Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>How many columns, from the left, hold words. The others hold numbers.</summary>
    public int TextColumns { get; init; } = 1;

    /// <summary>The row to stress, if any.</summary>
    public int? BestRow { get; init; }
}
