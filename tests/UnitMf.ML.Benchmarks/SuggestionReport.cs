using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>The error of a new user's row after a few suggested cells, over that after as many random ones.</summary>
internal static class SuggestionReport
{
    private const int Seeds = 3, Measured = 5, LeastCells = 12, MostUsers = 500, RandomDraws = 20;

    private static readonly string[] s_dense = ["llm-benchmarks", "oboe", "ctrp-ec50", "benchpress"];

    public static void Print(IEnumerable<string> sets)
    {
        foreach (string method in Contenders.Methods)
        {
            Markdown.Table(
                $"{method}: RMSE of new users' rows after {Measured} cells, over that after random ones; {Seeds} seeds",
                "Set", "At once", "One at a time", "At once, with the row as targets", "Promised RMSE over real");
            PrintSets(s_dense);
            PrintSets(sets.Except(s_dense));

            void PrintSets(IEnumerable<string> names)
            {
                List<double[]> rows = [];
                foreach (string set in names)
                {
                    Problem problem =
                        Problem.Load(set, "new_users") with { UserAttributes = null, ItemAttributes = null };
                    rows.Add(Across(
                        Enumerable.Range(1, Seeds).Select(seed => Measure(problem, method, seed)), Statistics.Mean));
                    Markdown.Row([set, .. rows[^1].Select(figure => $"{figure:F3}")]);
                }

                Markdown.Row(
                    ["Geometric mean", .. Across(rows, Statistics.GeometricMean).Select(figure => $"{figure:F3}")]);
            }
        }
    }

    /// <summary>Combines each column of some rows.</summary>
    private static double[] Across(IEnumerable<double[]> rows, Func<IEnumerable<double>, double> combine) =>
        rows.SelectMany(row => row.Index())
            .GroupBy(entry => entry.Index, entry => entry.Item, (_, column) => combine(column)).ToArray();

    private static double[] Measure(Problem problem, string method, int seed)
    {
        UnitMfModelParameters model = problem.Fit(method, seed);
        NamedCell[][] rows =
        [
            .. problem.Test.Where(cell => model.ContainsItem(cell.Item))
                .GroupBy(cell => cell.User, (_, row) => row.ToArray())
                .Where(row => row.Length >= LeastCells).Take(MostUsers),
        ];
        double[] sums = Across(
            rows.AsParallel().AsOrdered()
                .Select((row, user) => SquaredErrors(model, row, new Random((seed * MostUsers) + user))),
            Enumerable.Sum);
        return [.. sums[1..4].Select(sum => Math.Sqrt(sum / sums[0])), Math.Sqrt(sums[4] / sums[3])];
    }

    /// <summary>A row's squared error after random cells, after each kind of suggestion, and as promised.</summary>
    private static double[] SquaredErrors(UnitMfModelParameters model, NamedCell[] row, Random random)
    {
        (string user, string[] items) = (row[0].User, Array.ConvertAll(row, cell => cell.Item));
        var options = new SuggestionOptions { Candidates = items };
        IReadOnlyList<Suggestion> aimed = model.Suggest(user, Measured, new() { Candidates = items, Targets = items });
        UnitMfModelParameters stepwise = model;
        for (int step = 0; step < Measured; step++)
        {
            stepwise = Tell(stepwise, [stepwise.Suggest(user, 1, options)[0].Id]);
        }

        return
        [
            Enumerable.Range(0, RandomDraws)
                .Average(_ => Error(Tell(model, [.. items.OrderBy(_ => random.Next()).Take(Measured)]))),
            Error(Tell(model, [.. model.Suggest(user, Measured, options).Select(each => each.Id)])),
            Error(stepwise),
            Error(Tell(model, [.. aimed.Select(each => each.Id)])),
            Math.Pow(aimed[^1].ErrorAfter, 2) * row.Length,
        ];

        UnitMfModelParameters Tell(UnitMfModelParameters before, string[] measured) => before.Update(
            row.Where(cell => measured.Contains(cell.Item)).Select(cell => cell.ToOutcome()),
            new() { UsePatterns = false });

        // A measured cell counts as exact.
        double Error(UnitMfModelParameters after) => row.Where(cell => !after.WasTried(user, cell.Item))
            .Sum(cell => Math.Pow(after.Predict(user, cell.Item) - cell.Label, 2));
    }
}
