using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>How well intervals keep their promise, on the real sets and on planted rates.</summary>
internal static class IntervalReport
{
    private const int Seeds = 3, PlantedSeeds = 8;
    private const double Level = 0.9;

    private static readonly double[] s_levels = [0.5, 0.8, 0.95];

    private static readonly OrderedDictionary<string, PlantedRates> s_recipes = new()
    {
        ["20 cells a user, 5 to 60 trials"] = new(600, 80, 20, [.. Enumerable.Range(5, 56)]),
        ["20 cells, 20 trials each"] = new(600, 80, 20, [20]),
        ["8 cells, 5 to 60 trials"] = new(1000, 50, 8, [.. Enumerable.Range(5, 56)]),
        ["Rates near 0.03, 100 to 3,000 trials"] = new(500, 80, 24, [100, 500, 3000]) { Level = -2.4, Factors = 2 },
        ["Pairs with a part of their own"] = new(400, 60, 24, [5, 20, 100]) { Quirk = 0.25 },
    };

    public static void PrintReal(string[] sets)
    {
        string[] columns = ["Coverage", "Score over constant"];
        Markdown.Table(
            $"{Level:0%} intervals on the test cells, mean of {Seeds} seeds",
            ["Set", .. Contenders.Methods.SelectMany(_ => columns, (method, column) => $"{method}: {column}")]);
        var rows = new List<double[]>();
        foreach (string set in sets)
        {
            var problem = Problem.Load(set, "plain");
            rows.Add([.. Contenders.Methods
                .SelectMany(method => Runs.Mean(Seeds, seed => Measure(problem, problem.Fit(method, seed))))]);
            Markdown.Row([set, .. rows[^1].Select(figure => $"{figure:F3}")]);
        }

        Markdown.Row(
        [
            "Least coverage; geometric mean",
            .. rows[0].Select((_, column) => rows.Select(row => row[column]))
                .Select((figures, column) => $"{(column % 2 == 0 ? figures.Min() : figures.GeometricMean()):F3}"),
        ]);
    }

    public static void PrintPlanted()
    {
        Markdown.Table(
            $"Synthetic: percent covered at levels of 50, 80 and 95, mean of {PlantedSeeds} seeds",
            ["Rates", .. Contenders.Methods.SelectMany(method => new[] { $"{method}: values", "Rates" })]);
        foreach (bool isLinear in new[] { false, true })
        {
            foreach ((string name, PlantedRates recipe) in s_recipes)
            {
                Print($"{(isLinear ? "EMF" : "SMF")}'s kind: {name}", (recipe with { IsLinear = isLinear }).Draw);
            }
        }

        Print("Studio, untried pairs", OfStudio);

        static void Print(string name, Func<int, (PlantedCell[] Known, PlantedCell[] Untried)> draw) => Markdown.Row(
        [
            name,
            .. Contenders.Methods
                .SelectMany(method => Runs.Mean(PlantedSeeds, seed => Cover(method, seed, draw(100 + seed)))
                    .Chunk(s_levels.Length))
                .Select(shares => string.Join(", ", shares.Select(share => $"{100 * share:F1}"))),
        ]);
    }

    /// <summary>
    /// The coverage, and the interval score over that of the constant width which holds the level's share of the test
    /// errors. That one is cut off at 0 and 1, which only helps it.
    /// </summary>
    private static double[] Measure(Problem problem, UnitMfModelParameters model)
    {
        float reach = (float)problem.Test
            .Select(cell => (double)Math.Abs(model.Predict(cell.User, cell.Item) - cell.Label)).Quantile(Level);
        UnitMfMetrics ours = problem.Evaluate(Level, model);
        UnitMfMetrics constant = problem.Evaluate(Level, cell => Around(model.Predict(cell.User, cell.Item)));
        return [ours.IntervalCoverage, ours.IntervalScore / constant.IntervalScore];

        ScoreInterval Around(float score) => new(score, Math.Max(0, score - reach), Math.Min(1, score + reach));
    }

    /// <summary>The shares of values that each level covers, and then those of rates.</summary>
    private static double[] Cover(string method, int seed, (PlantedCell[] Known, PlantedCell[] Untried) cells)
    {
        NamedCell[] known =
            [.. cells.Known.Select(cell => new NamedCell(cell.User, cell.Item, cell.Label, cell.Trials))];
        UnitMfModelParameters model = new Problem(known, []).Fit(method, seed);
        return
        [
            .. s_levels.Select(level => cells.Untried.Average(cell => cell.ValueIsHeld(model, level))),
            .. s_levels.Select(level => cells.Untried.Average(cell => cell.RateIsHeld(model, level))),
        ];
    }

    /// <summary>The studio, with 10 claims drawn for each pair that nobody chose.</summary>
    private static (PlantedCell[], PlantedCell[]) OfStudio(int seed)
    {
        var (studio, random) = (Studio.Create(seed), new Random(seed));
        return (
            [.. studio.Tried.Select(cell =>
                new PlantedCell(cell.User, cell.Item, cell.Label, cell.Trials, double.NaN))],
            [.. studio.Untried.Select(cell => PlantedCell.Draw(cell.User, cell.Item, cell.Label, trials: 10, random))]);
    }
}
