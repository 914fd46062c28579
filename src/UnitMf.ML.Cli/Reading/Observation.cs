namespace UnitMf.ML.Cli.Reading;

/// <summary>What one line, or one cell of a wide sheet, says about a user and an item.</summary>
/// <param name="User">The user's id.</param>
/// <param name="Item">The item's id.</param>
/// <param name="Amount">The value, successes, outcome (1 or 0) or usage count, as the layout has it.</param>
/// <param name="Trials">The number of trials. Where the file has none: 1 beside an amount, 0 for a pair.</param>
internal sealed record Observation(string User, string Item, double Amount = 0, double Trials = 1)
{
    /// <summary>When it happened; the default if no date was read.</summary>
    public DateTime Time { get; init; }
}
