using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>How well scores and intervals follow each pair's own record.</summary>
internal static class RecordReport
{
    private const int Seeds = 3, PlantedSeeds = 8;
    private const double Level = 0.9;

    private static readonly int[] s_trials = [10, 100, 10_000];

    /// <summary>The m that hindsight chooses from: 2^(k/2) from ¼ to 65,536, and the pure score.</summary>
    private static readonly double[] s_worths =
        [.. Enumerable.Range(-4, 37).Select(k => Math.Pow(2, k / 2.0)), double.MaxValue];

    /// <summary>Each cell's trials are halved at random; one half is trained on, and the other tested on.</summary>
    public static void PrintHalves(string[] sets)
    {
        string[] columns = ["pure over best blend", "ours over best blend", "values held"];
        Markdown.Table(
            $"RMSE on the other half of each cell's trials, and its {Level:0%} intervals; mean of {Seeds} seeds",
            ["Set", .. Contenders.Methods.SelectMany(_ => columns, (method, column) => $"{method}: {column}")]);
        var rows = new List<double[]>();
        foreach ((string name, NamedCell[] cells) in sets.Select(set => (set, Problem.Read(set, "train.csv")))
            .Where(set => set.Item2[0].Trials > 0).Concat(SummedLogs()))
        {
            rows.Add([.. Contenders.Methods
                .SelectMany(method => Runs.Mean(Seeds, seed => Measure(Halve(cells, seed), method, seed)))]);
            Markdown.Row([name, .. rows[^1].Select(figure => $"{figure:F3}")]);
        }

        IEnumerable<double> means = rows[0].Select((_, column) => rows.Select(row => row[column]).GeometricMean());
        Markdown.Row(["Geometric mean", .. means.Select(mean => $"{mean:F3}")]);
    }

    public static void PrintPlanted()
    {
        Markdown.Table(
            $"Synthetic: percent of rates within {Level:0%} intervals at 0, {string.Join(", ", s_trials)} trials",
            ["Rates", .. Contenders.Methods]);
        foreach (bool isLinear in (bool[])[false, true])
        {
            foreach (double ownPart in (double[])[0, 0.1, 0.25])
            {
                var recipe = new PlantedRates(400, 60, 24, s_trials) { IsLinear = isLinear, Quirk = ownPart };
                Markdown.Row(
                [
                    $"{(isLinear ? "EMF" : "SMF")}'s kind, own parts of {ownPart}",
                    .. Contenders.Methods.Select(method => string.Join(", ", Runs
                        .Mean(PlantedSeeds, seed => Cover(recipe, method, seed)).Select(share => $"{100 * share:F1}"))),
                ]);
            }
        }
    }

    private static double[] Cover(PlantedRates recipe, string method, int seed)
    {
        (PlantedCell[] known, PlantedCell[] untried) = recipe.Draw(100 + seed);
        UnitMfModelParameters model =
            new Problem([.. known.Select(cell => new NamedCell(cell.User, cell.Item, cell.Label, cell.Trials))], [])
                .Fit(method, seed);
        return
        [
            .. s_trials.Select(trials => known.Where(cell => cell.Trials == trials)).Prepend(untried)
                .Select(cells => cells.Average(cell => cell.RateIsHeld(model, Level))),
        ];
    }

    private static IEnumerable<(string Name, NamedCell[] Cells)> SummedLogs() =>
        from folder in Directory.GetDirectories(Path.Combine(CellSet.Folder, "logs")).Order(StringComparer.Ordinal)
        select (Path.GetFileName(folder), (
            from line in File.ReadLines(Path.Combine(folder, "log.csv")).Skip(1)
            let fields = line.Split(',')
            group fields by (User: fields[0], Item: fields[1]) into pair
            let trials = pair.Sum(fields => float.Parse(fields[4], CultureInfo.InvariantCulture))
            let successes = pair.Sum(fields => float.Parse(fields[3], CultureInfo.InvariantCulture))
            select new NamedCell(pair.Key.User, pair.Key.Item, successes / trials, trials)).ToArray());

    /// <summary>Each success and each failure goes to either half, by the toss of a coin.</summary>
    private static Problem Halve(NamedCell[] cells, int seed)
    {
        var random = new Random(seed);
        List<NamedCell> first = [], second = [];
        foreach (NamedCell cell in cells)
        {
            int successes = (int)Math.Round((double)cell.Label * cell.Trials), failures = (int)cell.Trials - successes;
            (int won, int lost) = (Binomial.Sample(random, 0.5, successes), Binomial.Sample(random, 0.5, failures));
            Add(first, won, lost);
            Add(second, successes - won, failures - lost);

            void Add(List<NamedCell> half, float good, float bad) =>
                half.AddRange(good + bad > 0 ? [cell with { Label = good / (good + bad), Trials = good + bad }] : []);
        }

        return new([.. first], [.. second]);
    }

    private static double[] Measure(Problem halves, string method, int seed)
    {
        UnitMfModelParameters model = halves.Fit(method, seed);
        Dictionary<(string, string), NamedCell> records = halves.Train.ToDictionary(cell => (cell.User, cell.Item));
        (float Pure, NamedCell? Record, float Label)[] tested = Array.ConvertAll(halves.Test, cell => (
            model.Explain(cell.User, cell.Item).PureScore,
            records.GetValueOrDefault((cell.User, cell.Item)),
            cell.Label));
        (double best, double held) = (s_worths.Min(Blend), halves.Evaluate(Level, model).IntervalCoverage);
        return [Blend(double.MaxValue) / best, halves.Rmse(model) / best, held];

        double Blend(double worth) => tested.Select(cell => cell.Label - (cell.Record is { } record
            ? double.Lerp(cell.Pure, record.Label, record.Trials / (record.Trials + worth))
            : cell.Pure)).RootMeanSquare();
    }
}
