using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>The places of a plan: a line for each item, with any rules for it.</summary>
internal sealed class PlacesFile
{
    private static readonly ListColumn
        People = new(
            "places", "seats", "slots", "capacity", "openings", "vacancies", "positions", "headcount", "count"),
        Minimum = new("minimum", "min", "least", "min places", "minimum places", "min days", "minimum days"),
        Priority = new("priority"),
        Untried = new("untried", "max untried", "newcomers", "max newcomers");

    /// <param name="open">Reads the list with the given columns.</param>
    /// <param name="isPartTime">Whether a flag has said that places are in units.</param>
    /// <param name="warn">Hears of a column that is left out.</param>
    public PlacesFile(Func<ListColumn[], ListFile> open, bool isPartTime, Action<string> warn)
    {
        ListColumn places = isPartTime ? Units.Or(People) : People.Or(Units);
        ListFile list = open([places, Minimum, Priority, Untried]);
        string? name = list.Has(places) ? list.HeadingOf(places) : throw list.Lacks(places);
        Unit = name is not null && Units.IsCalled(name) ? ColumnNames.Simplify(name) : isPartTime ? Units.Name : null;
        if (list.HeadingOf(Priority) is { } words && !list.HasNumbers(Priority))
        {
            warn($"The column {Words.Quote(words)} has no numbers, and was left out. At 2, an item counts double.");
        }

        bool hasPriorities = list.HasNumbers(Priority);
        foreach (Row row in list.Rows)
        {
            string item = list.Id(row);
            int count = list.Whole(row, places)
                ?? throw list.Fail(row, places, "the places are missing. For none, write 0.");
            if (!Places.TryAdd(item, count))
            {
                throw list.Fail(row, column: null, $"{Words.Quote(item)} is on an earlier line too. Keep one.");
            }

            Keep(Minimums, item, list.Whole(row, Minimum));
            Keep(Priorities, item, hasPriorities ? list.Number(row, Priority) : null);
            Keep(UntriedCaps, item, list.Whole(row, Untried));
        }
    }

    /// <summary>A column that counts parts of people's time, in a list of places or of users.</summary>
    public static ListColumn Units { get; } = new("units", "days", "hours", "shifts");

    /// <summary>What the places count, such as "days"; null if they count people.</summary>
    public string? Unit { get; }

    public OrderedDictionary<string, int> Places { get; } = [];

    public Dictionary<string, int> Minimums { get; } = [];

    public Dictionary<string, double> Priorities { get; } = [];

    public Dictionary<string, int> UntriedCaps { get; } = [];

    private static void Keep<T>(Dictionary<string, T> rule, string item, T? value)
        where T : struct
    {
        if (value is T given)
        {
            rule[item] = given;
        }
    }
}
