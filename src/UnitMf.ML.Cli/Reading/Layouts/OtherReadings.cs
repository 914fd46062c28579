namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// The readings that fit what a table's columns hold, whatever they are called, as flags to paste. They are only ever
/// offered, since a guess from content alone could train the wrong model.
/// </summary>
/// <param name="header">The table.</param>
/// <param name="sheet">The table as a wide sheet.</param>
/// <param name="flagged">The columns that flags have named.</param>
/// <param name="options">What else the user has said.</param>
internal sealed class OtherReadings(
    Header header, WideSheet sheet, IReadOnlyDictionary<Role, int> flagged, ReadOptions options)
{
    private const int MostOffers = 4;

    /// <summary>Columns of counts are tried in pairs, as successes and trials, so only the first few are.</summary>
    private const int MostCounts = 16;

    /// <summary>
    /// Whether each line is one event, such as a ticket, with its user and item beside it. Such a log has an id once
    /// on each line, as a wide sheet has.
    /// </summary>
    public bool IsLog => IsPlainlyLog || (CouldBeLog && header.HasName(sheet.Down)
        && !Vocabulary.IsId(header.Names[sheet.Down]) && Repeating.Any(NamesPeople));

    /// <summary>
    /// Whether its lines are named as events are, or mix outcomes with amounts as no wide sheet does.
    /// </summary>
    public bool IsPlainlyLog => CouldBeLog && (Vocabulary.IsEvent(header.Names[sheet.Down])
        || (sheet.Values.Any(sheet.HoldsOutcomes) && !sheet.Values.All(header.HoldsShares)));

    /// <summary>Whether the flags leave room for a wide sheet, which has a header and names only its ids.</summary>
    public bool FlagsAllowWide => !options.NoHeader && flagged.Keys.All(role => role == Role.User);

    /// <summary>A sentence for each shape that fits, after a space.</summary>
    public string Offer() => OfferLines()
        + (FlagsAllowWide && AsWide() is { } wide ? $" If users run down and items across, add {wide}." : "")
        + (StartsWithData() ? " If there is no header line, add --no-header." : "");

    /// <summary>The sentence for one line a cell, after a space; empty if no such reading fits.</summary>
    public string OfferLines() => !StartsWithData() && AsLines() is [_, ..] readings
        ? $" If each line has one user and one item, add {string.Join("; or add ", readings)}."
        : "";

    private bool CouldBeLog =>
        !NamesPeople(sheet.Down) && !sheet.Values.All(header.HoldsFractions) && Repeating is [_, _, ..];

    /// <summary>The columns of words, or of numbers under an id's name, whose fields come again and again.</summary>
    private int[] Repeating => field ??=
        [.. header.Columns.Where(column => Rank(column) > 1 && header.Variety(column) <= 0.5 && CouldHoldIds(column))];

    private bool NamesPeople(int column) => Vocabulary.IsPerson(header.Names[column]);

    private bool StartsWithData() => header is { IsNamed: true, Table.Names: null } && header.Columns.Any(column =>
        Numeral.Parse(header.Names[column]).IsNumber
        || options.IsKnown(Role.User, header.Names[column]) || options.IsKnown(Role.Item, header.Names[column])
        || header.Sample.Any(row => header.HasName(column) && row[column] == header.Names[column]
            && !header.IsRepeatedBy(row)))
        && !(sheet.HasIdsAcross && sheet.Values.Length > 2);

    private string? AsWide()
    {
        // Ids that repeat by design suit a wide sheet only if it is plainly one of values.
        bool isOneEach = sheet.Ids.AreMostlyUnique(sheet.Down);
        bool fits = sheet is { HasIdsAcross: true, LacksIds: false } && !IsPlainlyLog && !StartsWithData()
            && (isOneEach ? sheet.Values.Length > 1 || AsLines() is [] : sheet.Values.Count(header.HoldsFractions) > 2);
        return !fits ? null
            : isOneEach && !sheet.Ids.AreUnique(sheet.Down) && flagged.Count == 0
                && sheet.Ids.BetterThan(sheet.Down) is int better ? $"--wide {header.Flag(Role.User.Flag(), better)}"
            : "--wide";
    }

    private string[] AsLines()
    {
        if (PickIds(Role.User, Role.Item, taken: -1) is not int user
            || PickIds(Role.Item, Role.User, user) is not int item)
        {
            return [];
        }

        // A whole file in which one side never comes twice has nothing to learn from.
        bool IsSettled(Role role, int column) =>
            flagged.ContainsKey(role) || ColumnNames.Suits(header.Names[column], role);
        bool Recurs(Role role, int column) => IsSettled(role, column) || header.Variety(column) < 1;
        if (header.IsSampledWhole
            ? !Recurs(Role.User, user) || !Recurs(Role.Item, item)
            : !Recurs(Role.User, user) && !Recurs(Role.Item, item))
        {
            return [];
        }

        string[] ids = [Flag(Role.User, user), Flag(Role.Item, item)];
        string[] measures = options.PairsOnly || flagged.Keys.Any(role => role is Role.Value or > Role.Trials)
            ? [""]
            : Measures([.. header.Columns.Except([user, item]).Where(column => header.Known(column).Any())]);
        return measures.Length > 2 && !IsLog && !(IsSettled(Role.User, user) && IsSettled(Role.Item, item)) ? [] :
        [
            .. measures.Take(MostOffers)
                .Select(measure => string.Join(' ', ids.Append(measure).Where(flag => flag is not "")))
                .Where(flags => flags is not ""),
        ];
    }

    /// <summary>The flags for each measure of the best kind that the columns have.</summary>
    private string[] Measures(int[] free)
    {
        string[] Each(Role role, Func<int, bool> fits) => [.. free.Where(fits).Select(column => Flag(role, column))];
        bool IsCalled(int column, Role role) => ColumnNames.Suits(header.Names[column], role);
        int[] counts = Array.FindAll(free, column => header.HasName(column) && !HoldsOutcomes(column)
            && !Vocabulary.IsDetail(header.Names[column])
            && header.Known(column).All(text => Numeral.Guess(text) is >= 0 and var count && double.IsInteger(count)));
        (int Successes, int Trials)[] ratios =
        [
            .. from successes in options.NoTrials ? [] : counts.Take(MostCounts)
               from trials in flagged.TryGetValue(Role.Trials, out int given) ? [given] : counts.Take(MostCounts)
               where successes != trials && !header.RowsExceeding(successes, trials).Any()
               select (successes, trials),
        ];
        string[] Ratios(Func<int, int, bool> fits) =>
        [
            .. from ratio in ratios
               where fits(ratio.Successes, ratio.Trials)
               select $"{Flag(Role.Successes, ratio.Successes)} {Flag(Role.Trials, ratio.Trials)}".TrimEnd(),
        ];

        // One column staying under another shows nothing if all its numbers are lower, as ratings are than seconds.
        bool Overlap(int low, int high) =>
            header.Known(low).Max(text => Numeral.Guess(text)) > header.Known(high).Min(text => Numeral.Guess(text));
        string[][] kinds =
        [
            Ratios((successes, trials) => IsCalled(successes, Role.Successes) && IsCalled(trials, Role.Trials)),
            Each(Role.Value, column => IsCalled(column, Role.Value)),
            Each(Role.Value, column => header.HoldsFractions(column) && header.HoldsShares(column)
                || header.Known(column).All(text => Numeral.Parse(text).IsPercent)),
            Each(Role.Outcome, column => HoldsOutcomes(column) && !flagged.ContainsKey(Role.Trials)),
            Ratios((successes, trials) => IsCalled(trials, Role.Trials) || flagged.ContainsKey(Role.Trials)
                || (counts.Length == 2 && (IsCalled(successes, Role.Successes) || Overlap(successes, trials)))),
            Each(Role.Count, column => IsCalled(column, Role.Count) && counts.Contains(column)),
            Each(Role.Value, column => free.Length == 1),
        ];
        return Array.Find(kinds, kind => kind.Length > 0) ?? [];
    }

    private string Flag(Role role, int column) => flagged.ContainsKey(role) ? "" : header.Flag(role.Flag(), column);

    /// <summary>
    /// A name decides, then how much the fields look like ids, then whether they repeat, then the order.
    /// </summary>
    private int? PickIds(Role role, Role other, int taken)
    {
        bool Names(Role side, int column) =>
            side == Role.User ? NamesPeople(column) : ColumnNames.Suits(header.Names[column], side);
        return flagged.TryGetValue(role, out int given) ? given : header.Columns
            .Except([taken, .. flagged.Values])
            .Where(column => ColumnNames.Suits(header.Names[column], role) || CouldHoldIds(column))
            .OrderByDescending(column => (
                Names(role, column),
                !Names(other, column),
                header.Variety(column) < 1 && header.Known(column).Distinct().Skip(1).Any(),
                Rank(column)))
            .Cast<int?>().FirstOrDefault();
    }

    /// <summary>2 for words or an id's name, and 1 for other whole numbers.</summary>
    private int Rank(int column) => Vocabulary.IsId(header.Names[column]) || NamesPeople(column)
        || !header.Known(column).Any(text => Numeral.Parse(text).IsNumber) ? 2 : 1;

    private bool CouldHoldIds(int column) => header.HasName(column) && header.Known(column).Any()
        && !HoldsOutcomes(column) && !Vocabulary.IsMeasure(header.Names[column])
        && !(Vocabulary.IsEvent(header.Names[column]) && header.Variety(column) == 1)
        && !sheet.Values.Any(each => each == column && Rank(column) == 2 && !Vocabulary.IsId(header.Names[column]))
        && header.Known(column).All(text => Numeral.Parse(text) is var number
            && (number.IsNumber ? !number.IsPercent && double.IsInteger(number.WithPoint) : !DateText.CouldBe(text)));

    private bool HoldsOutcomes(int column) =>
        sheet.HoldsOutcomes(column) || header.Known(column).All(text => text is "0" or "1");
}
