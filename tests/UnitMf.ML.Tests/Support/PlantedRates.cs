using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Support;

/// <summary>A share of successes in some trials, beside the rate that they were drawn from.</summary>
internal sealed record PlantedCell(string User, string Item, float Label, float Trials, double Rate)
{
    public static PlantedCell Draw(string user, string item, double rate, int trials, Random random) =>
        new(user, item, (float)DrawSuccesses(rate, trials, random) / trials, trials, rate);

    /// <summary>1 if the model's interval for these trials holds the value, or else 0.</summary>
    public int ValueIsHeld(UnitMfModelParameters model, double level) =>
        Holds(model.PredictInterval(User, Item, level, Trials), Label);

    public int RateIsHeld(UnitMfModelParameters model, double level) =>
        Holds(model.PredictRateInterval(User, Item, level), Rate);

    /// <summary>MathNet tosses a coin for each trial. Many are halved first, by drawing the median toss.</summary>
    private static int DrawSuccesses(double rate, int trials, Random random, int mostTossed = 5000)
    {
        if (trials <= mostTossed)
        {
            return Binomial.Sample(random, rate, trials);
        }

        int below = trials / 2;
        double median = Beta.Sample(random, below + 1, trials - below);
        return median < rate
            ? below + 1 + DrawSuccesses((rate - median) / (1 - median), trials - below - 1, random, mostTossed: 16)
            : DrawSuccesses(rate / median, below, random, mostTossed: 16);
    }

    private static int Holds(ScoreInterval range, double value) => range.Lower <= value && value <= range.Upper ? 1 : 0;
}

/// <summary>The recipe of a synthetic matrix with known rates.</summary>
/// <param name="Users">The number of users.</param>
/// <param name="Items">The number of items.</param>
/// <param name="CellsPerUser">The mean number of known cells, which lie at random.</param>
/// <param name="Trials">What each cell's trials are drawn from.</param>
internal sealed record PlantedRates(int Users, int Items, int CellsPerUser, int[] Trials)
{
    private const int MostUntried = 6000;

    public int Factors { get; init; } = 3;

    /// <summary>Whether the rates are skills weighted by needs, as in EMF, or Φ of an affinity, as in SMF.</summary>
    public bool IsLinear { get; init; }

    /// <summary>What is added to each rate's probit.</summary>
    public double Level { get; init; }

    /// <summary>The deviation of a pair's own part of that probit, which no factor can explain.</summary>
    public double Quirk { get; init; }

    /// <summary>Draws the known cells, and some of the others.</summary>
    public (PlantedCell[] Known, PlantedCell[] Untried) Draw(int seed)
    {
        var random = new Random(seed);
        (double[][] users, double[][] items) = (DrawSide(Users), DrawSide(Items));
        PlantedCell[] cells = [.. from user in users.Index() from item in items.Index() select Observe(user, item)];
        random.Shuffle(cells);
        return (cells[..(Users * CellsPerUser)], [.. cells.Skip(Users * CellsPerUser).Take(MostUntried)]);

        // A bias, and then factors that give the inner product a variance of a half.
        double[][] DrawSide(int count) =>
        [
            .. Enumerable.Range(0, count).Select(_ => (double[])
            [
                Normal.Sample(random, 0, 0.4),
                .. Normal.Samples(random, 0, Math.Pow(0.5 / Factors, 0.25)).Take(Factors),
            ]),
        ];

        PlantedCell Observe((int Index, double[] Row) user, (int Index, double[] Row) item)
        {
            double probit = IsLinear ? Expertise(user.Row, item.Row) : Survival(user.Row, item.Row);
            double rate = Normal.CDF(0, 1, Normal.Sample(random, Level + probit, Quirk));
            return PlantedCell.Draw($"{user.Index}", $"{item.Index}", rate, Trials[random.Next(Trials.Length)], random);
        }
    }

    private static double Survival(double[] user, double[] item) =>
        user[0] + item[0] + user.Zip(item, (w, z) => w * z).Skip(1).Sum();

    private static double Expertise(double[] user, double[] item)
    {
        double[] skills = Array.ConvertAll(user, w => Normal.CDF(0, 0.6, w));
        double[] needs = Array.ConvertAll(item, z => Math.Exp(3 * z));
        return Normal.InvCDF(0, 1, skills.Zip(needs, (skill, need) => skill * need).Sum() / needs.Sum());
    }
}
