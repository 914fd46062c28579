using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>What updates gain beside training again, and how well newcomers' intervals hold.</summary>
internal static class UpdateReport
{
    private const int Seeds = 3, Updates = 5, FoldedCells = 3;
    private const double Level = 0.9;

    /// <summary>Two thirds of the training cells are trained on, and the rest arrive in updates.</summary>
    public static void PrintGain(string[] sets)
    {
        string[] columns = ["before", "updated", "trained again", "share of the gain"];
        Markdown.Table(
            $"Test RMSE when a third of the cells arrives in {Updates} updates, mean of {Seeds} seeds",
            ["Set", .. Contenders.Methods.SelectMany(_ => columns, (method, column) => $"{method}: {column}")]);
        var shares = new List<double[]>();
        foreach (string set in sets)
        {
            var problem = Problem.Load(set, "plain");
            double[][] errors =
                [.. Contenders.Methods.Select(method => Runs.Mean(Seeds, seed => MeasureGain(problem, method, seed)))];
            shares.Add([.. errors.Select(error => (error[0] - error[1]) / (error[0] - error[2]))]);
            Markdown.Row(
            [
                set,
                .. errors.Zip(shares[^1], (three, share) => three.Select(error => $"{error:F4}").Append($"{share:F2}"))
                    .SelectMany(cells => cells),
            ]);
        }

        Markdown.Row(
        [
            "Mean",
            .. Contenders.Methods.SelectMany(
                (_, method) => new[] { "", "", "", $"{shares.Average(row => row[method]):F2}" }),
        ]);
    }

    /// <summary>A fifth of the ids are left out of training, folded in from a few cells, and then tested.</summary>
    public static void PrintNewcomers(string[] sets)
    {
        string[] columns = ["users held", "RMSE over unknown", "items held", "RMSE over unknown"];
        Markdown.Table(
            $"Newcomers with {FoldedCells} cells: the share of their other values within {Level:0%} intervals",
            ["Set", .. Contenders.Methods.SelectMany(_ => columns, (method, column) => $"{method}: {column}")]);
        var rows = new List<double[]>();
        foreach (string set in sets)
        {
            var problem = Problem.Load(set, "plain");
            rows.Add(
            [
                .. from method in Contenders.Methods
                   from areUsers in (bool[])[true, false]
                   from figure in Runs.Mean(Seeds, seed => MeasureNewcomers(problem, method, areUsers, seed))
                   select figure,
            ]);
            Markdown.Row([set, .. rows[^1].Select(figure => $"{figure:F3}")]);
        }

        Markdown.Row(
        [
            "Least; geometric mean",
            .. rows[0].Select((_, column) => rows.Select(row => row[column]))
                .Select((figures, column) => $"{(column % 2 == 0 ? figures.Min() : figures.GeometricMean()):F3}"),
        ]);
    }

    private static double[] MeasureGain(Problem problem, string method, int seed)
    {
        NamedCell[] cells = [.. problem.Train];
        new Random(seed).Shuffle(cells);
        int first = cells.Length * 2 / 3;
        UnitMfModelParameters before = (problem with { Train = cells[..first] }).Fit(method, seed);
        UnitMfModelParameters updated = cells[first..].Chunk(1 + ((cells.Length - first - 1) / Updates))
            .Aggregate(before, (model, batch) => model.Update(batch.Select(cell => cell.ToOutcome())));
        return [problem.Rmse(before), problem.Rmse(updated), problem.Rmse(problem.Fit(method, seed))];
    }

    private static double[] MeasureNewcomers(Problem problem, string method, bool areUsers, int seed)
    {
        var random = new Random(seed);
        NamedCell[] cells = [.. problem.Train, .. problem.Test];
        random.Shuffle(cells);
        NamedCell[][] byId = [.. cells.GroupBy(cell => areUsers ? cell.User : cell.Item).Select(id => id.ToArray())];
        random.Shuffle(byId);
        int count = byId.Length / 5;
        UnitMfModelParameters model =
            (problem with { Train = [.. byId[count..].SelectMany(id => id)] }).Fit(method, seed);
        NamedCell[][] newcomers =
        [
            .. byId[..count].Select(id => Array.FindAll(
                id, cell => areUsers ? model.ContainsItem(cell.Item) : model.ContainsUser(cell.User))),
        ];
        UnitMfModelParameters folded =
            model.FoldIn(newcomers.SelectMany(id => id.Take(FoldedCells)).Select(cell => cell.ToOutcome()));
        Problem rest = problem with { Test = [.. newcomers.SelectMany(id => id.Skip(FoldedCells))] };
        return [rest.Evaluate(Level, folded).IntervalCoverage, rest.Rmse(folded) / rest.Rmse(model)];
    }
}
