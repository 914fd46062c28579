namespace UnitMf.ML.Cli.Reading;

/// <summary>Finds the column of a wide sheet that names its lines.</summary>
internal sealed class WideIds(Header header)
{
    /// <summary>Where a smaller share of the ids differ, they repeat by design, and not as namesakes do.</summary>
    private const double LeastVariety = 0.6;

    /// <summary>The column with a usual name; or else the first in use, unless that only numbers the rows.</summary>
    public int Find(Role role)
    {
        int[] used = [.. header.Columns.Where(
            column => header.HasName(column) || header.Sample.Any(row => row[column].Length > 0))];

        // The name is not enough: an item may be called "Customer".
        return used.FirstOrDefault(
            column => ColumnNames.Suits(header.Names[column], role) && IsVaried(column),
            used is [int first, int second, ..] && NumbersRows(first) && HoldsNames(second)
                ? second
                : used.FirstOrDefault());
    }

    /// <summary>Whether the sample has ids, and each of them once.</summary>
    public bool AreUnique(int column) => Ids(column) is [_, ..] ids && ids.Distinct().Count() == ids.Length;

    /// <summary>Whether the sample has most of its ids once.</summary>
    public bool AreMostlyUnique(int column) =>
        Ids(column) is var ids && ids.Distinct().Count() > LeastVariety * ids.Length;

    /// <summary>The other columns that say who a line is about, such as a given name or an address.</summary>
    public int[] Beside(int ids) =>
    [
        .. header.Columns.Where(column => column != ids && AreMostlyUnique(column) && !header.HoldsFractions(column)
            && (HoldsAddresses(column) || Vocabulary.IsId(header.Names[column]))
            && !Vocabulary.IsEvent(header.Names[column])),
    ];

    /// <summary>
    /// Of those, the one that is best at telling namesakes apart; null if none has each line's own id.
    /// </summary>
    public int? BetterThan(int ids) => Beside(ids)
        .Where(column => AreUnique(column) && Ids(column).Length >= Ids(ids).Length)
        .OrderByDescending(HoldsAddresses)
        .ThenBy(column => header.Names[column].EndsWith("name", StringComparison.OrdinalIgnoreCase))
        .Cast<int?>().FirstOrDefault();

    private string[] Ids(int column) =>
    [
        .. header.Sample.Select(row => row[column])
            .Where(id => id.Length > 0 && TotalWords.Judge(id) < Wording.Plain && !Vocabulary.IsFullMarks(id)),
    ];

    private bool HoldsAddresses(int column) =>
        header.Known(column).Any() && header.Known(column).All(id => id.Contains('@'));

    private bool IsVaried(int column) =>
        2 * header.Known(column).Distinct().Count() > header.Sample.Length && !header.HoldsFractions(column);

    private bool NumbersRows(int column) => Vocabulary.IsLineNumber(header.Names[column])
        && Numeral.CountUp(header.Known(column).Where(text => TotalWords.Judge(text) < Wording.Plain));

    private bool HoldsNames(int column) => IsVaried(column) && (Vocabulary.IsId(header.Names[column])
        || 2 * header.Sample.Count(row => !Vocabulary.IsMissing(row[column]) && Vocabulary.IsValue(row[column]))
        < header.Known(column).Count());
}
