using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>What a trials column gains and costs.</summary>
internal static class TrialsReport
{
    private const int Seeds = 3;
    private const double Level = 0.9;

    private static readonly OrderedDictionary<string, Func<UnitMfMetrics, double>> s_figures = new()
    {
        ["RMSE"] = metrics => metrics.RootMeanSquaredError,
        ["Trial-weighted"] = metrics => metrics.TrialWeightedRootMeanSquaredError,
        ["Interval score"] = metrics => metrics.IntervalScore,
    };

    public static void Print(string[] sets)
    {
        Markdown.Table(
            $"The change in each error when the trials are given, mean of {Seeds} seeds",
            ["Set", .. Contenders.Methods.SelectMany(_ => s_figures.Keys, (method, figure) => $"{method}: {figure}")]);
        foreach (string set in sets)
        {
            PrintRow(set, Problem.Load(set, "plain"));
        }

        PrintRow("Synthetic, 2, 10 or 100 trials", Plant([2, 10, 100]));
        PrintRow("Synthetic, 20 trials each", Plant([20]));
    }

    private static void PrintRow(string name, Problem problem)
    {
        if (problem.UseTrials)
        {
            Markdown.Row([name, .. Contenders.Methods.SelectMany(Compare)]);
        }

        IEnumerable<string> Compare(string method)
        {
            UnitMfMetrics[] given = Measure(problem, method);
            UnitMfMetrics[] withheld = Measure(problem with { UseTrials = false }, method);
            return s_figures.Values.Select(figure => Markdown.Change(given.Average(figure), withheld.Average(figure)));
        }
    }

    private static UnitMfMetrics[] Measure(Problem problem, string method) =>
        [.. Enumerable.Range(1, Seeds).Select(seed => problem.Evaluate(Level, problem.Fit(method, seed)))];

    /// <summary>Here a cell's trials say nothing of its rate, whereas in real data they may.</summary>
    private static Problem Plant(int[] trials)
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(600, 80, 20, trials).Draw(seed: 1);
        return new(Array.ConvertAll(known, Name), Array.ConvertAll(untried, Name));

        static NamedCell Name(PlantedCell cell) => new(cell.User, cell.Item, cell.Label, cell.Trials);
    }
}
