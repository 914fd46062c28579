namespace UnitMf.ML.Cli.Learning;

/// <summary>What a back-test found: a method with dates beside its rivals, and the ids that changed most.</summary>
internal sealed class Backtest
{
    public const double Level = 0.9;

    private const int MostChanged = 5;

    /// <param name="comparison">The methods that <see cref="NamesFor"/> gives, in that order; none has failed.</param>
    /// <param name="model">The first of them, trained on the whole log.</param>
    public Backtest(UnitMfComparison comparison, UnitMfModelParameters model)
    {
        Methods = [.. comparison.Methods.Select(method => new BacktestMethod(method))];
        ChangedUsers = Changed(model.Users, model.GetUserTrend);
        ChangedItems = Changed(model.Items, model.GetItemTrend);
        (ForecastDate, Drift) = (model.ForecastDate, model.Drift);
    }

    /// <summary>The method with dates, the same without, the pair's last rate, and biases.</summary>
    public BacktestMethod[] Methods { get; }

    public ChangedId[] ChangedUsers { get; }

    public ChangedId[] ChangedItems { get; }

    /// <summary>The date for which the changes hold.</summary>
    public DateTime? ForecastDate { get; }

    public DriftSummary? Drift { get; }

    /// <summary>Whether no rival has less error than the method with dates.</summary>
    public bool IsBest => Methods.All(rival => rival.All.Rmse >= Dated.All.Rmse);

    public string Headline => Gain(Methods[1]) switch
    {
        > 0.005 and var gain => $"With dates, {Dated.Name} has {Words.Percent(gain)} less error than without.",
        < -0.005 and var gain => $"With dates, {Dated.Name} has {Words.Percent(-gain)} more error than without.",
        _ => $"Dates make next to no difference to the error of {Dated.Name}.",
    };

    public string Detail =>
        $"Its RMSE is {Words.Rate(Dated.All.Rmse)}, against {Against(Methods[1], "without dates")}, " +
        $"{Against(Methods[2], "for each pair's last rate")} and {Against(Methods[3], "for biases")}. " +
        $"Its {Words.Percent(Level)} intervals held {Words.Percent(Dated.All.Coverage)} of the values.";

    private BacktestMethod Dated => Methods[0];

    /// <summary>The names that the library's comparison has for a method and its rivals.</summary>
    public static string[] NamesFor(Method method) =>
        [method.Name, $"{method.Name}-undated", "Last rate", Method.Biases.Name];

    private static ChangedId[] Changed(IEnumerable<string> ids, Func<string, Trend?> trendOf) =>
    [
        .. ids.Select(id => new ChangedId(id, trendOf(id)!))
            .Where(each => each.Trend.Direction != TrendDirection.Steady)
            .OrderByDescending(each => Math.Abs(each.Trend.Score - each.Trend.LongRunScore)).Take(MostChanged),
    ];

    private double Gain(BacktestMethod rival) => 1 - (Dated.All.Rmse / rival.All.Rmse);

    private string Against(BacktestMethod rival, string name)
    {
        int wins = Dated.Periods.Zip(rival.Periods).Count(period => period.First.Rmse < period.Second.Rmse);
        return $"{Words.Rate(rival.All.Rmse, beside: Dated.All.Rmse)} {name} " +
            $"(beaten in {wins} of {Words.Count(Dated.Periods.Length, "period")})";
    }
}

/// <summary>A user or an item that is rising or falling.</summary>
internal sealed record ChangedId(string Id, Trend Trend);

/// <summary>One method's errors in a back-test. Over several periods, every cell counts alike.</summary>
internal sealed class BacktestMethod(MethodResult result)
{
    public string Name => result.Name;

    public Errors All { get; } = Errors.Of(result.Folds.Select(fold => fold.Test));

    public Errors Tried { get; } = Errors.Of(result.Folds.Select(fold => fold.TestTried!));

    public Errors Untried { get; } = Errors.Of(result.Folds.Select(fold => fold.TestUntried!));

    public Errors[] Periods { get; } =
        [.. result.Folds.Select(fold => Errors.Of([fold.Test]) with { From = fold.Period })];
}

/// <summary>The errors on some cells. A figure that is undefined is NaN.</summary>
internal sealed record Errors(long Cells, double Rmse, double MeanError, double Coverage)
{
    /// <summary>The earliest date among the cells, if they are one period's.</summary>
    public DateTime? From { get; init; }

    public static Errors Of(IEnumerable<UnitMfMetrics> parts)
    {
        UnitMfMetrics[] filled = [.. parts.Where(part => part.CellCount > 0)];
        long cells = filled.Sum(part => part.CellCount);
        double Mean(Func<UnitMfMetrics, double> figure) => filled.Sum(part => part.CellCount * figure(part)) / cells;
        return new(
            cells,
            Math.Sqrt(Mean(part => part.RootMeanSquaredError * part.RootMeanSquaredError)),
            Mean(part => part.MeanError),
            Mean(part => part.IntervalCoverage));
    }
}
