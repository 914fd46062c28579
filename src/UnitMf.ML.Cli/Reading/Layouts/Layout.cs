using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Where a table keeps its users, items and measurements.</summary>
/// <param name="Header">The table and its column names.</param>
/// <param name="User">The column of users; in a wide sheet, of whichever ids run down.</param>
/// <param name="Item">The column of items, or null for a wide sheet, whose other ids are in the header.</param>
/// <param name="Measure">What the measurements are, or null where only pairs are read.</param>
/// <param name="Measured">The column of measurements; in a wide sheet, one for each id across.</param>
/// <param name="Trials">The column of trials, if any.</param>
/// <param name="SuccessesToCheck">A column of successes that the values must agree with, if any.</param>
internal sealed record Layout(
    Header Header,
    int User,
    int? Item,
    Role? Measure,
    int[] Measured,
    int? Trials = null,
    int? SuccessesToCheck = null)
{
    public bool IsWide => Item is null;

    /// <summary>Whether a wide sheet's users run across.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>What the values are out of, if the table says.</summary>
    public FullMarks? FullMarks { get; init; }

    /// <summary>The column that says when each line happened, if one is used.</summary>
    public int? Time { get; init; }

    /// <summary>A sentence on why none is used, if the table has dates.</summary>
    public string? DateRemark { get; init; }

    public bool HasPoints => Measure == Role.Value && FullMarks is not null;

    /// <summary>What the column <see cref="User"/> holds.</summary>
    public Role Down => IsTransposed ? Role.Item : Role.User;

    /// <summary>The name of each role's column, for those that have one of their own.</summary>
    public Dictionary<Role, string> Names => new (Role? Role, int? Column)[]
        {
            (Down, User),
            (Role.Item, Item),
            (Measure, IsWide ? null : Measured.FirstOrDefault()),
            (Role.Trials, Trials),
        }
        .Where(part => part is (not null, not null))
        .ToDictionary(part => part.Role!.Value, part => Header.Names[part.Column!.Value]);

    /// <summary>The columns that play no part, and have a name or something in them.</summary>
    public IEnumerable<int> Unused => Enumerable
        .Range(0, Header.Sample.Select(row => row.FilledCount).Append(Header.Names.Length).Max())
        .Except([User, Item ?? User, Trials ?? User, SuccessesToCheck ?? User, Time ?? User, .. Measured])
        .Except(FullMarks?.Columns ?? [])
        .Where(column => Header.HasName(column) || Header.Sample.Any(row => row[column].Length > 0));

    /// <summary>The labels of a measured field, as they are written.</summary>
    public (string User, string Item) Ids(Row row, int column) => Item is int item ? (row[User], row[item])
        : IsTransposed ? (Header.Names[column], row[User])
        : (row[User], Header.Names[column]);

    public override string ToString()
    {
        string points = HasPoints ? $", each over its points in {FullMarks!.Place}" : "";
        if (IsWide)
        {
            (string down, string across) = IsTransposed ? ("items", "user") : ("users", "item");
            return $"a wide sheet{(Measure == Role.Count ? " of usage counts" : "")} with {down} down and " +
                $"{Words.Count(Measured.Length, across)} across{points}";
        }

        string shape = Measure switch
        {
            Role.Value => "one line a cell",
            Role.Successes => "successes out of trials",
            Role.Outcome => "a log of outcomes",
            Role.Count => "usage counts",
            _ => "pairs",
        };
        string dates = Time is int time ? $", date {Header.Quote(time)}" : "";
        return $"{shape} with " +
            string.Join(", ", Names.Select(column => $"{column.Key.Word()} {Words.Quote(column.Value)}")) +
            dates + points;
    }
}
