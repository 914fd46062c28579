using System.Globalization;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>Synthetic shapes of data on which a factorization is easily wrong, and sure of itself.</summary>
internal static class HardReport
{
    private const int Seeds = 8;
    private const double Level = 0.9;

    public static void Print()
    {
        Markdown.Table($"Hard shapes, mean of {Seeds} seeds", ["Shape", "Figure", .. Contenders.Methods]);
        PrintGroups("Two groups, from the file", _ => ReadFile("separate-groups"));
        (string, PlantedGroups)[] groups =
        [
            ("Two groups that share nothing", PlantedGroups.Two),
            ("One cell in 200 crosses", PlantedGroups.Two with { Crossing = 0.005 }),
            ("One in 50", PlantedGroups.Two with { Crossing = 0.02 }),
            ("They share one item", PlantedGroups.Two with { CommonItems = 1 }),
            ("Five groups", new([.. Enumerable.Repeat((100, 15), 5)])),
        ];
        foreach ((string name, PlantedGroups recipe) in groups)
        {
            PrintGroups(name, seed =>
            {
                (PlantedCell[] known, PlantedCell[] across, _) = recipe.Draw(seed);
                return (known, across);
            });
        }

        Print("Rank 40, from the file", "RMSE", (method, seed) => [Rates(ReadFile("rank-40")).RmseOf(method, seed)]);
        Print("No click in 60 impressions", "Upper bound for an unknown user", (method, seed) =>
            [NoClicks().Fit(method, seed).PredictRateInterval("new", "0", Level).Upper]);
        PrintPatterns("One cell a user", SparseShapes.OneCellEach);
        PrintPatterns("Four cells a user, with long tails", SparseShapes.LongTails);
        Print("20 warm starts, each 7% larger", "RMSE over a cold fit's: at the end; at worst", WarmStarts);
        Print("16,000 × 20 at rank 8", "Share that converges; sweeps", (method, seed) =>
        {
            var recipe = new PlantedRates(Users: 16_000, Items: 20, CellsPerUser: 11, [100]) { Factors = 8 };
            UnitMfModelParameters model = Rates(recipe.Draw(seed)).Fit(method, seed);
            return [model.Converged ? 1 : 0, model.LossPerIteration.Count];
        });
        PrintLabels("4,000 labels, 4 a user", new(1000, 50, 4, [1]));
        PrintLabels("60,000 labels near 0.03", new(2000, 200, 30, [1]) { Level = -2.4, Factors = 2 });
    }

    /// <summary>The 30 folds that the authors of benchpress published: 3 under each of their 10 seeds.</summary>
    public static void PrintBenchpress()
    {
        string[][] lines = [.. Lines(Path.Combine(CellSet.Folder, "benchpress", "folds.csv"))];
        Problem[] folds =
        [
            .. from column in Enumerable.Range(3, lines[0].Length - 3)
               from fold in lines.Select(fields => fields[column]).Distinct()
               let isTest = lines.ToLookup(fields => fields[column] == fold, ToCell)
               select new Problem([.. isTest[false]], [.. isTest[true]]),
        ];
        Markdown.Table(
            $"benchpress: the test cells of all {folds.Length} folds", "Method", "Median absolute error", "RMSE");
        foreach (string method in Contenders.Methods)
        {
            double[] errors = [.. folds.SelectMany(fold => fold.Errors(fold.Fit(method, seed: 1)))];
            Markdown.Row(method, $"{errors.Select(Math.Abs).Median():F4}", $"{errors.RootMeanSquare():F4}");
        }

        static NamedCell ToCell(string[] fields) => new(fields[0], fields[1], Number(fields[2]), Trials: 0);
    }

    private static void Print(string shape, string figure, Func<string, int, double[]> measure) => Markdown.Row(
    [
        shape,
        figure,
        .. from method in Contenders.Methods
           let means = Runs.Mean(Seeds, seed => measure(method, seed))
           select string.Join("; ", means.Select(mean => mean < 10 ? $"{mean:F3}" : $"{mean:F0}")),
    ]);

    private static void PrintGroups(string shape, Func<int, (PlantedCell[] Known, PlantedCell[] Across)> draw) =>
        Print(shape, "Across groups: RMSE over biases'; rates held", (method, seed) =>
        {
            (PlantedCell[] Known, PlantedCell[] Across) cells = draw(seed);
            (Problem problem, MLContext ml) = (Rates(cells), new(seed));
            UnitMfModelParameters model = problem.Fit(method, seed);
            UnitMfModelParameters biases =
                ml.Regression.Trainers.Biases().Fit(ml.Data.LoadFromEnumerable(problem.Train)).Model;
            return [problem.Rmse(model) / problem.Rmse(biases), Held(model, cells.Across)];
        });

    private static void PrintPatterns(string shape, Func<int, (PlantedCell[] Known, PlantedCell[] HeldOut)> draw) =>
        Print(shape, "RMSE with patterns, over without", (method, seed) =>
        {
            (PlantedCell[] known, PlantedCell[] heldOut) = draw(seed);
            var problem = new Problem(Name(known), Name(heldOut)) { UseTrials = false };
            return [problem.RmseOf(method, seed) / (problem with { UsePatterns = false }).RmseOf(method, seed)];
        });

    private static void PrintLabels(string shape, PlantedRates recipe) => Print(shape, "Rates held", (method, seed) =>
    {
        (PlantedCell[] Known, PlantedCell[] Untried) cells = recipe.Draw(seed);
        return [Held((Rates(cells) with { UseTrials = false }).Fit(method, seed), cells.Untried)];
    });

    private static double[] WarmStarts(string method, int seed)
    {
        Problem whole = Rates(new PlantedRates(1000, 100, 20, [100]) { Factors = 5 }.Draw(seed));
        UnitMfModelParameters? model = null;
        List<double> ratios = [];
        for (int left = 20; left >= 0; left--)
        {
            Problem part = whole with { Train = whole.Train[..(int)(whole.Train.Length / Math.Pow(1.07, left))] };
            model = part.Fit(method, seed, earlier: model);
            ratios.Add(part.Rmse(model) / part.RmseOf(method, seed));
        }

        return [ratios[^1], ratios.Max()];
    }

    private static double RmseOf(this Problem problem, string method, int seed) =>
        problem.Rmse(problem.Fit(method, seed));

    private static double Held(UnitMfModelParameters model, PlantedCell[] cells) =>
        cells.Average(cell => cell.RateIsHeld(model, Level));

    private static Problem NoClicks() =>
        new([.. Enumerable.Range(0, 12).Select(cell => new NamedCell($"{cell / 3}", $"{cell % 3}", 0, 5))], []);

    /// <summary>Trains on the known values, and tests on the other pairs' true rates.</summary>
    private static Problem Rates((PlantedCell[] Known, PlantedCell[] Untried) cells) =>
        new(Name(cells.Known), Name([.. cells.Untried.Select(cell => cell with { Label = (float)cell.Rate })]));

    private static NamedCell[] Name(PlantedCell[] cells) =>
        Array.ConvertAll(cells, cell => new NamedCell(cell.User, cell.Item, cell.Label, cell.Trials));

    /// <summary>Reads a shape from the folder <c>hard</c>, which stands beside that of the real data.</summary>
    private static (PlantedCell[] Known, PlantedCell[] Untried) ReadFile(string shape)
    {
        return (Read("train.csv"), Read("truth.csv"));

        PlantedCell[] Read(string file) =>
        [
            .. from fields in Lines(Path.Combine(CellSet.Folder, "..", "hard", shape, file))
               let value = Number(fields[2])
               select new PlantedCell(fields[0], fields[1], value, fields.Length > 3 ? Number(fields[3]) : 0, value),
        ];
    }

    private static IEnumerable<string[]> Lines(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split(','));

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
}
