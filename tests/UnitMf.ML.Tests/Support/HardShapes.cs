using System.Globalization;
using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Support;

/// <summary>The recipe of synthetic groups that share few cells, with rates from one planted model.</summary>
/// <param name="Sizes">Each group's users and items. Ids are numbers, group after group.</param>
internal sealed record PlantedGroups(params (int Users, int Items)[] Sizes)
{
    private const int MostUntried = 3000;

    /// <summary>Two studios of 100 people and 15 departments.</summary>
    public static PlantedGroups Two { get; } = new((100, 15), (100, 15));

    public int CellsPerUser { get; init; } = 7;

    /// <summary>The known cells across groups, as a share of those within.</summary>
    public double Crossing { get; init; }

    /// <summary>How many of the first items everybody may work with.</summary>
    public int CommonItems { get; init; }

    /// <summary>Draws the known cells, of 20 trials each, and some of the others across groups and within.</summary>
    public (PlantedCell[] Known, PlantedCell[] Across, PlantedCell[] Within) Draw(int seed)
    {
        int[] ofUser = [.. Sizes.SelectMany((size, group) => Enumerable.Repeat(group, size.Users))];
        int[] ofItem = [.. Sizes.SelectMany((size, group) => Enumerable.Repeat(group, size.Items))];
        ILookup<bool, PlantedCell> isWithin = new PlantedRates(ofUser.Length, ofItem.Length, ofItem.Length, [20])
            .Draw(seed).Known
            .ToLookup(cell => IsWithin(Number(cell.User), Number(cell.Item)));
        int within = ofUser.Length * CellsPerUser, across = (int)(Crossing * within);
        return (
            [.. isWithin[true].Take(within), .. isWithin[false].Take(across)],
            [.. isWithin[false].Skip(across).Take(MostUntried)],
            [.. isWithin[true].Skip(within).Take(MostUntried)]);

        bool IsWithin(int user, int item) => item < CommonItems || ofUser[user] == ofItem[item];

        static int Number(string id) => int.Parse(id, CultureInfo.InvariantCulture);
    }
}

/// <summary>Very sparse synthetic values, of 10 trials each. Where the cells lie says nothing of them.</summary>
internal static class SparseShapes
{
    /// <summary>Users with one cell each; the held-out cells are of other users.</summary>
    public static (PlantedCell[] Known, PlantedCell[] HeldOut) OneCellEach(int seed)
    {
        PlantedCell[] all = new PlantedRates(Users: 600, Items: 100, CellsPerUser: 10, [10]).Draw(seed).Known;
        PlantedCell[] known = [.. all.DistinctBy(cell => cell.User).Take(480)];
        HashSet<string> users = [.. known.Select(cell => cell.User)];
        return (known, [.. all.Where(cell => !users.Contains(cell.User))]);
    }

    /// <summary>About four cells a user, in two camps. A few ids have most, as in a music service.</summary>
    public static (PlantedCell[] Known, PlantedCell[] HeldOut) LongTails(int seed)
    {
        const int Ids = 1500;
        var random = new Random(seed);
        double[] levels = [.. Normal.Samples(random, 0, 0.35).Take(2 * Ids)];
        PlantedCell[] cells =
        [
            .. Enumerable.Range(0, 9000)
                .Select(_ => (User: Zipf.Sample(random, 0.7, Ids) - 1, Item: Zipf.Sample(random, 1.1, Ids / 2) - 1))
                .Select(pair => (pair.User, Item: (2 * pair.Item) + CampChosenBy(pair.User)))
                .Distinct()
                .Select(pair => PlantedCell.Draw(
                    $"{pair.User}",
                    $"{pair.Item}",
                    Normal.CDF(0, 1, Normal.Sample(random, 0.6 + levels[pair.User] + levels[Ids + pair.Item], 0.4)),
                    trials: 10,
                    random)),
        ];
        random.Shuffle(cells);
        return (cells[(cells.Length / 5)..], cells[..(cells.Length / 5)]);

        int CampChosenBy(int user) => (user % 5 == 0) == (random.Next(20) > 0) ? 1 : 0;
    }
}
