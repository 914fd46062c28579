using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Support;

/// <summary>A row of a dated log, under the library's default column names.</summary>
internal sealed record LogRow(string User, string Item, float Label, float Trials, DateTime Date)
{
    /// <summary>The rate that the row was drawn from, if it is synthetic.</summary>
    public double Rate { get; init; }

    public UnitMfOutcome ToOutcome() => new(User, Item, Label, Trials) { Time = Date };
}

/// <summary>The recipe of a synthetic log of weekly totals with known rates.</summary>
/// <param name="Users">The number of users, half of whom are there from the start.</param>
/// <param name="Items">The number of items, of which each user works in about half.</param>
/// <param name="Weeks">The number of weeks.</param>
internal sealed record PlantedLog(int Users = 60, int Items = 12, int Weeks = 30)
{
    private const double LearningWeeks = 10, Persistence = 0.9;

    /// <summary>The first week's Monday.</summary>
    public static DateTime Start { get; } = new(2026, 1, 5);

    /// <summary>The chance that a pair which is worked at all has a row in a given week.</summary>
    public double Density { get; init; } = 0.4;

    /// <summary>What each row's trials are drawn from.</summary>
    public int[] Trials { get; init; } = [2, 5, 10, 20];

    /// <summary>How far below their final probit users start, on average. The gap closes with their weeks.</summary>
    public double Learning { get; init; }

    /// <summary>The deviation of the weekly step that each user's and each item's probit takes.</summary>
    public double Wandering { get; init; }

    /// <summary>What is added to each rate's probit.</summary>
    public double Level { get; init; } = 0.3;

    public static DateTime Week(int number) => Start.AddDays(7 * number);

    /// <summary>Draws the rows, in order of time.</summary>
    public LogRow[] Draw(int seed)
    {
        var random = new Random(seed);
        (Member[] users, Member[] items) = (DrawSide(Users), DrawSide(Items));
        (int User, int Item, double Own)[] pairs =
        [
            .. from user in Enumerable.Range(0, Users)
               from item in Enumerable.Range(0, Items)
               where random.Next(2) == 0
               select (user, item, Normal.Sample(random, 0, 0.15)),
        ];
        return
        [
            .. from week in Enumerable.Range(0, Weeks)
               from pair in pairs
               let user = users[pair.User]
               let item = items[pair.Item]
               where random.NextDouble() < Density && week >= user.Joined
               let probit = Level + pair.Own + user.Levels[week] + item.Levels[week]
                   + user.Factors.Zip(item.Factors, (w, z) => w * z).Sum()
                   - (user.Gap * Math.Exp((user.Joined - week) / LearningWeeks))
               let trials = Trials[random.Next(Trials.Length)]
               let cell = PlantedCell.Draw($"u{pair.User}", $"i{pair.Item}", Normal.CDF(0, 1, probit), trials, random)
               select new LogRow(cell.User, cell.Item, cell.Label, cell.Trials, Week(week)) { Rate = cell.Rate },
        ];

        Member[] DrawSide(int count) => [.. Enumerable.Range(0, count).Select(_ => DrawMember())];

        Member DrawMember()
        {
            (double bias, double walk) = (Normal.Sample(random, 0, 0.4), 0);
            double[] steps = [.. Normal.Samples(random, 0, 1).Take(Weeks)];
            return new(
                [.. steps.Select(step => bias + (walk = (Persistence * walk) + (Wandering * step)))],
                [.. Normal.Samples(random, 0, 0.7).Take(2)],
                Joined: random.Next(-Weeks, Weeks),
                Gap: 2 * Learning * random.NextDouble());
        }
    }

    private sealed record Member(double[] Levels, double[] Factors, int Joined, double Gap);
}
