using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>What an update costs: beside a model of another size, and beside training again.</summary>
internal static class UpdateSpeedReport
{
    private const int Items = 1000, Rounds = 15, Singles = 2000, Newcomers = 4000;

    public static void Print()
    {
        Markdown.Table(
            $"One outcome and the new score, synthetic, 8 cells a user; median of {Rounds} rounds",
            "Method", "10,000 users (µs)", "1,000,000 users (µs)", "Ratio");
        CellSet[] sizes = [Synthetic.Create(10_000, 8, Items), Synthetic.Create(1_000_000, 8, Items)];
        foreach (string method in Contenders.Methods)
        {
            double[] times = Trial.Time(
                Rounds, [.. sizes.Select(cells => UpdateOneAtATime(Fit(method, cells.ToCachedView())))]);
            Markdown.Row([method, .. times.Select(time => $"{1e6 * time / Singles:F1}"), $"{times[1] / times[0]:F2}"]);
        }

        Markdown.Table(
            $"{Newcomers:N0} newcomers, synthetic, 20 cells a user; median of {Rounds} rounds",
            "Method", "Known users", "Training again (ms)", "Update over that", "FoldIn over that");
        foreach (string method in Contenders.Methods)
        {
            PrintNewcomers(method, known: 4000);
            PrintNewcomers(method, known: 40_000);
        }
    }

    private static void PrintNewcomers(string method, int known)
    {
        CellSet all = Synthetic.Create(known + Newcomers, 20, Items);
        CellSet earlier = all with { Train = [.. all.Train.Where(cell => cell.User < known)], UserCount = known };
        UnitMfOutcome[] outcomes =
        [
            .. from cell in all.Train
               where cell.User >= known
               select new UnitMfOutcome($"{cell.User}", $"{cell.Item}", cell.Value),
        ];
        (UnitMfModelParameters model, IDataView view) = (Fit(method, earlier.ToCachedView()), all.ToCachedView());
        double[] times = Trial.Time(
            Rounds, () => Fit(method, view), () => model.Update(outcomes), () => model.FoldIn(outcomes));
        Markdown.Row(
            [method, $"{known:N0}", $"{1e3 * times[0]:F0}", .. times[1..].Select(time => $"{time / times[0]:F2}")]);
    }

    private static UnitMfModelParameters Fit(string method, IDataView view) =>
        Contenders.Create(method, trialsColumnName: null).Fit(view).GetUnitMfModel();

    /// <summary>Each update starts from the fitted model, and so pays for both ids' first covariances.</summary>
    private static Action UpdateOneAtATime(UnitMfModelParameters model)
    {
        var random = new Random(1);
        return () =>
        {
            for (int count = 0; count < Singles; count++)
            {
                string user = model.Users[random.Next(model.Users.Count)], item = model.Items[random.Next(Items)];
                model.Update([new UnitMfOutcome(user, item, random.Next(2))]).Predict(user, item);
            }
        };
    }
}
