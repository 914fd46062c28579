using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>
/// What patterns gain on pairs that nobody chose, and what they and attributes cost where they say nothing.
/// </summary>
internal static class UntriedReport
{
    private const int Seeds = 8;

    private static readonly string[] s_smallSets = ["coat", "ctrp-ec50", "flights-ontime", "llm-benchmarks", "statics"];

    private static readonly (string, Func<int, Problem>) s_studio = ("Synthetic studio", seed => OfStudio(seed, 4));

    public static void PrintBias()
    {
        Markdown.Table(
            $"Untried pairs: mean of score less value, and RMSE, over {Seeds} seeds",
            "Set", "Method", "No patterns: mean error", "RMSE", "Patterns: mean error", "RMSE");
        foreach ((string name, Func<int, Problem> create) in new[] { Real("coat"), s_studio })
        {
            foreach (string method in Contenders.Methods)
            {
                (double biasWithout, double rmseWithout) =
                    Measure(method, seed => create(seed) with { UsePatterns = false });
                (double bias, double rmse) = Measure(method, create);
                Markdown.Row(
                    name,
                    method,
                    $"{biasWithout:+0.000;-0.000}",
                    $"{rmseWithout:F4}",
                    $"{bias:+0.000;-0.000}",
                    $"{rmse:F4}");
            }
        }
    }

    public static void PrintCostOfNoise()
    {
        Markdown.Table($"The change in test RMSE, over {Seeds} seeds", ["Set", "From", .. Contenders.Methods]);
        foreach ((string name, Func<int, Problem> create) in s_smallSets.Select(Real).Append(s_studio))
        {
            Compare(name, "attributes of noise", create, seed => WithNoise(create(seed), seed));
        }

        (string, Func<int, Problem>)[] placedAtRandom =
        [
            ("Synthetic studio, cells at random", seed => OfStudio(seed, 1)),
            ("Synthetic, 2,000 × 200, 20 cells a user", _ => OfRandomCells()),
        ];
        foreach ((string name, Func<int, Problem> create) in placedAtRandom)
        {
            Compare(name, "patterns", seed => create(seed) with { UsePatterns = false }, create);
        }

        static void Compare(string name, string cause, Func<int, Problem> without, Func<int, Problem> with)
        {
            string Change(string method) => Markdown.Change(Measure(method, with).Rmse, Measure(method, without).Rmse);
            Markdown.Row([name, cause, .. Contenders.Methods.Select(Change)]);
        }
    }

    private static (double MeanError, double Rmse) Measure(string method, Func<int, Problem> create)
    {
        (double Mean, double Rmse)[] runs =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let problem = create(seed)
               let model = problem.Fit(method, seed)
               select (problem.MeanError(model), problem.Rmse(model)),
        ];
        return (runs.Average(run => run.Mean), runs.Average(run => run.Rmse));
    }

    private static (string, Func<int, Problem>) Real(string set) => (set, _ => Problem.Load(set, "plain"));

    private static Problem OfStudio(int seed, double preference) => Problem.Of(Studio.Create(seed, preference));

    private static Problem OfRandomCells()
    {
        CellSet cells = Synthetic.Create(userCount: 2000, cellsPerUser: 20, itemCount: 200);
        return new Problem(Array.ConvertAll(cells.Train, Name), Array.ConvertAll(cells.Test, Name));

        static NamedCell Name(Cell cell) => new($"{cell.User}", $"{cell.Item}", cell.Value, cell.Trials);
    }

    private static Problem WithNoise(Problem problem, int seed) => problem with
    {
        UserAttributes = Synthetic.Attributes("User", problem.Train.Select(cell => cell.User).Distinct(), seed),
        ItemAttributes = Synthetic.Attributes("Item", problem.Train.Select(cell => cell.Item).Distinct(), -1 - seed),
    };
}
