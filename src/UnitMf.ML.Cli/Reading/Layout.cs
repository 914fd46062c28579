namespace UnitMf.ML.Cli.Reading;

/// <summary>Where a table keeps its users, items and measurements.</summary>
/// <param name="Header">The table and its column names.</param>
/// <param name="User">The column of users.</param>
/// <param name="Item">The column of items, or null for a wide sheet, whose items are in the header.</param>
/// <param name="Measure">What the measurements are, or null where only pairs are read.</param>
/// <param name="Measured">The column of measurements; in a wide sheet, one for each item.</param>
/// <param name="Trials">The column of trials, if any.</param>
/// <param name="Witness">A column of successes that the values must agree with, if any.</param>
internal sealed record Layout(
    Header Header, int User, int? Item, Role? Measure, int[] Measured, int? Trials = null, int? Witness = null)
{
    public bool IsWide => Item is null;

    /// <summary>The named columns that play no part.</summary>
    public IEnumerable<int> Unused => Header.Columns
        .Except([User, Item ?? User, Trials ?? User, Witness ?? User, .. Measured])
        .Where(column => Header.Names[column].Length > 0);

    public override string ToString()
    {
        if (Item is not int item)
        {
            return $"a wide sheet{(Measure == Role.Count ? " of usage counts" : "")} with users down and " +
                $"{Words.Count(Measured.Length, "item")} across";
        }

        string shape = Measure switch
        {
            Role.Value => "one line a cell",
            Role.Successes => "successes out of trials",
            Role.Outcome => "a log of outcomes",
            Role.Count => "usage counts",
            _ => "pairs",
        };
        (Role? Role, int? Column)[] parts =
            [(Role.User, User), (Role.Item, item), (Measure, Measured.FirstOrDefault()), (Role.Trials, Trials)];
        return $"{shape} with " + string.Join(", ", parts
            .Where(part => part is (not null, not null))
            .Select(part => $"{part.Role!.Value.Word()} {Header.Quote(part.Column!.Value)}"));
    }
}
