using System.Globalization;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>Forecasts one period ahead: their error and coverage, and what they cost.</summary>
internal static class TimeReport
{
    private const int Seeds = 8, TestedWeeks = 6, Rounds = 15;

    public static void PrintReal()
    {
        string[] columns = ["RMSE", "Over best peer", "Without dates", "90% hold"];
        var headings = Contenders.Methods.SelectMany(_ => columns, (method, column) => $"{method}: {column}");
        Markdown.Table("logs: one period ahead, trained once and then updated", ["Log", "Best peer", .. headings]);
        List<double[]> ratios = [];
        foreach (string[] fields in File.ReadLines(PathOf("cases.csv")).Skip(1).Select(line => line.Split(',')))
        {
            LogRow[] rows = Logs.Read(PathOf(fields[0], "log.csv"));
            int periods = int.Parse(fields[1], CultureInfo.InvariantCulture);
            double peer = double.Parse(fields[^1], CultureInfo.InvariantCulture);
            Forecasts[] results = Array.ConvertAll(Contenders.Methods, method => rows.ForecastLast(periods, method));
            ratios.Add(Array.ConvertAll(results, result => result.Rmse / peer));
            Markdown.Row([fields[0], $"{peer:F4}", .. results.Zip(Contenders.Methods).SelectMany(Describe)]);

            string[] Describe((Forecasts Dated, string Method) each) =>
            [
                $"{each.Dated.Rmse:F4}",
                $"{each.Dated.Rmse / peer:F3}",
                $"{rows.ForecastLast(periods, each.Method, time: null).Rmse / peer:F3}",
                $"{each.Dated.ValuesHeld:F3}",
            ];
        }

        Summarise("Geometric mean", Statistics.GeometricMean);
        Summarise("Worst", Enumerable.Max);

        void Summarise(string name, Func<IEnumerable<double>, double> figure) => Markdown.Row(
        [
            name, "",
            .. Contenders.Methods.SelectMany(
                (_, method) => new[] { "", $"{figure(ratios.Select(row => row[method])):F3}", "", "" }),
        ]);
    }

    public static void PrintPlanted()
    {
        string[] columns = ["RMSE over undated", "Worst seed", "Drift found", "Rates held", "Values held"];
        Markdown.Table(
            $"Synthetic logs: the last {TestedWeeks} weeks, one week ahead; {Seeds} seeds, 90% intervals",
            ["Log", "Method", .. columns]);
        PlantedLog small = new(Users: 30, Items: 8, Weeks: 16), large = new(Users: 200, Items: 20, Weeks: 40);
        (string Name, PlantedLog Log)[] logs =
        [
            ("No drift", new()),
            ("No drift, small", small),
            ("No drift, large", large),
            ("No drift, single trials", large with { Trials = [1] }),
            ("No drift, many trials", new() { Trials = [200, 1000] }),
            ("Learning curves", new() { Learning = 1 }),
            ("Learning curves, small", small with { Learning = 1 }),
            ("Learning curves, large", large with { Learning = 1 }),
            ("Learning curves, single trials", large with { Learning = 1, Trials = [1] }),
            ("Learning curves, many trials", new() { Learning = 1, Trials = [200, 1000] }),
            ("Random walks", new() { Wandering = 0.15 }),
            ("Random walks, rare rates", new() { Wandering = 0.1, Level = -3, Trials = [2000, 20_000] }),
        ];
        foreach ((string name, PlantedLog log) in logs)
        {
            Array.ForEach(Contenders.Methods, method => Markdown.Row([name, method, .. Measure(log, method)]));
        }
    }

    public static void PrintSpeed()
    {
        LogRow[] votes = Logs.Read(PathOf("un-votes", "log.csv"));
        DateTime lastYear = votes.Max(row => row.Date);
        UnitMfOutcome[] news = [.. votes.Where(row => row.Date == lastYear).Select(row => row.ToOutcome())];
        IDataView view = Cache(votes);
        Markdown.Table(
            $"un-votes: medians of {Rounds} rounds",
            "Method", "Undated fit (ms)", "Dated fit over that", "Update with the last year, over the dated fit");
        foreach (string method in Contenders.Methods)
        {
            UnitMfModelParameters earlier = votes.Where(row => row.Date < lastYear).Fit(method);
            double[] times = Trial.Time(
                Rounds,
                () => Logs.Trainer(method, time: null).Fit(view),
                () => Logs.Trainer(method).Fit(view),
                () => earlier.Update(news));
            Markdown.Row(method, $"{1e3 * times[0]:F0}", $"{times[1] / times[0]:F2}", $"{times[2] / times[1]:F3}");
        }

        Markdown.Table("Ten times the rows, in a dated SMF fit: medians of 5 rounds", "Log", "Time", "Peak memory");
        var copies = Enumerable.Range(0, 10).SelectMany(_ => votes, (n, row) => row with { User = $"{row.User} {n}" });
        PrintGrowth("un-votes, each country ten times", votes, [.. copies]);
        var log = new PlantedLog(Users: 600, Items: 20, Weeks: 40) { Learning = 1 };
        PrintGrowth("Synthetic, ten times the users", log.Draw(1), (log with { Users = 6000 }).Draw(1));
        PrintGrowth("Synthetic, ten times the weeks", log.Draw(1), (log with { Weeks = 400 }).Draw(1));
    }

    private static string PathOf(params string[] names) => Path.Combine([CellSet.Folder, "logs", .. names]);

    private static IDataView Cache(LogRow[] rows) =>
        new MLContext().Data.Cache(rows.ToView(), "User", "Item", "Label", "Trials", Logs.Date);

    private static string[] Measure(PlantedLog log, string method)
    {
        (Forecasts Dated, double Ratio)[] runs =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let rows = log.Draw(seed)
               let dated = rows.ForecastLast(TestedWeeks, method)
               select (dated, dated.Rmse / rows.ForecastLast(TestedWeeks, method, time: null).Rmse),
        ];
        return
        [
            $"{runs.Average(run => run.Ratio):F3}",
            $"{runs.Max(run => run.Ratio):F3}",
            $"{runs.Count(run => run.Dated.Model.Drift is not null)}",
            $"{runs.Average(run => run.Dated.RatesHeld):F3}",
            $"{runs.Average(run => run.Dated.ValuesHeld):F3}",
        ];
    }

    private static void PrintGrowth(string name, params LogRow[][] logs)
    {
        Action[] fits = [.. logs.Select(Cache).Select(view => (Action)(() => Logs.Trainer().Fit(view)))];
        double[] times = Trial.Time(rounds: 5, fits);
        double[] peaks = Array.ConvertAll(
            fits, fit => Enumerable.Range(0, 5).Select(_ => (double)ScaleReport.PeakGrowth(fit)).Median());
        Markdown.Row(
            $"{name}: {logs[0].Length:N0} to {logs[1].Length:N0} rows",
            $"{times[1] / times[0]:F1}",
            $"{peaks[1] / peaks[0]:F1}");
    }
}
