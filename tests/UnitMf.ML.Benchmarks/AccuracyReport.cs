using System.Globalization;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>Test RMSE with default options on the real sets, beside the best peer's.</summary>
internal static class AccuracyReport
{
    private const int Seeds = 3, HighRank = 128, SweepFactor = 3;

    public static OrderedDictionary<string, Action> Parts { get; } = new()
    {
        ["plain"] = () => PrintCases("plain"),
        ["attributes"] = () => PrintCases("attributes"),
        ["newcomers"] = () => PrintCases("new_users", "new_items"),
        ["benchpress"] = HardReport.PrintBenchpress,
        ["hard"] = HardReport.Print,
        ["intervals"] = () => IntervalReport.PrintReal(Sets()),
        ["planted"] = IntervalReport.PrintPlanted,
        ["trials"] = () => TrialsReport.Print(Sets()),
        ["records"] = () => RecordReport.PrintHalves(Sets()),
        ["rates"] = RecordReport.PrintPlanted,
        ["updates"] = () => UpdateReport.PrintGain(Sets()),
        ["fold-in"] = () => UpdateReport.PrintNewcomers(Sets()),
        ["logs"] = TimeReport.PrintReal,
        ["drift"] = TimeReport.PrintPlanted,
        ["plans"] = PlanReport.PrintWorth,
        ["toss-ups"] = PlanReport.PrintTossUps,
        ["regret"] = LoopReport.PrintRegret,
        ["moves"] = LoopReport.PrintMoves,
        ["suggestions"] = () => SuggestionReport.Print(Sets()),
        ["untried"] = UntriedReport.PrintBias,
        ["noise"] = UntriedReport.PrintCostOfNoise,
        ["settings"] = PrintSettings,
    };

    public static string[] Sets() => [.. Cases().Select(each => each.Set).Distinct()];

    private static void PrintCases(params string[] kinds)
    {
        Markdown.Table(
            $"{string.Join(" and ", kinds)}: test RMSE, mean of {Seeds} seeds",
            [
                "Set",
                "Case",
                "Best peer",
                .. Contenders.Methods.SelectMany(method => new[] { method, "Over best peer" }),
            ]);
        var ratios = new List<double[]>();
        foreach ((string set, string kind, double peer) in Cases().Where(each => kinds.Contains(each.Kind)))
        {
            var problem = Problem.Load(set, kind);
            double[] errors = Array.ConvertAll(
                Contenders.Methods, method =>
                    Enumerable.Range(1, Seeds).Average(seed => problem.Rmse(problem.Fit(method, seed))));
            ratios.Add(Array.ConvertAll(errors, error => error / peer));
            Markdown.Row(
                [
                    set,
                    kind,
                    $"{peer:F4}",
                    .. errors.SelectMany(error => new[] { $"{error:F4}", $"{error / peer:F3}" }),
                ]);
        }

        Summarise("Geometric mean", Statistics.GeometricMean);
        Summarise("Worst", Enumerable.Max);

        void Summarise(string name, Func<IEnumerable<double>, double> figure) => Markdown.Row(
        [
            name, "", "",
            .. Contenders.Methods.SelectMany(
                (_, method) => new[] { "", $"{figure(ratios.Select(row => row[method])):F3}" }),
        ]);
    }

    /// <summary>How the plain case's error moves with seed, rank and sweeps.</summary>
    private static void PrintSettings()
    {
        string[] columns = ["Seeds", $"Rank {HighRank}", $"{SweepFactor}× sweeps"];
        Markdown.Table(
            $"plain: the rank found, the range over {Seeds} seeds, and the change with other settings",
            ["Set", .. Contenders.Methods.SelectMany(method => columns.Prepend($"{method}: rank"))]);
        foreach ((string set, string kind, _) in Cases().Where(each => each.Kind == "plain"))
        {
            var problem = Problem.Load(set, kind);
            Markdown.Row([set, .. Contenders.Methods.SelectMany(method => Vary(problem, method))]);
        }

        static string[] Vary(Problem problem, string method)
        {
            UnitMfModelParameters[] models = [.. Enumerable.Range(1, Seeds).Select(seed => problem.Fit(method, seed))];
            double[] errors = Array.ConvertAll(models, problem.Rmse);
            return
            [
                $"{models[0].Rank}",
                $"{(errors.Max() / errors.Min()) - 1:0.0%}",
                Markdown.Change(problem.Rmse(problem.Fit(method, seed: 1, rank: HighRank)), errors[0]),
                Markdown.Change(
                    problem.Rmse(problem.Fit(method, seed: 1, sweeps: SweepFactor * models[0].LossPerIteration.Count)),
                    errors[0]),
            ];
        }
    }

    private static IEnumerable<(string Set, string Kind, double BestPeer)> Cases() =>
        from line in File.ReadLines(Path.Combine(CellSet.Folder, "cases.csv")).Skip(1)
        let fields = line.Split(',')
        select (fields[0], fields[1], double.Parse(fields[^1], CultureInfo.InvariantCulture));
}
