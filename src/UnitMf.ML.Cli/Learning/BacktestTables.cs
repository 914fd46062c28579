using UnitMf.ML.Cli.Output;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cli.Learning;

/// <summary>A back-test's figures as tables, for the terminal and the report alike.</summary>
internal sealed class BacktestTables(Backtest backtest)
{
    private readonly BacktestMethod _dated = backtest.Methods[0];
    private readonly int _decimals = Digits.DecimalsFor(backtest.Methods[0].All.Rmse, least: 4);

    /// <summary>Each period's RMSE for every method, and then that of all periods.</summary>
    public TextGrid ErrorByPeriod => ByPeriod(
        [.. backtest.Methods.Select(method => method.Name)],
        pick => backtest.Methods.Select(method => Write(pick(method).Rmse)));

    /// <summary>Each period's cells, and the mean error and coverage of the method with dates.</summary>
    public TextGrid HonestyByPeriod => ByPeriod(
        ["Cells", "Mean error", "Coverage"],
        pick => [Words.Whole(pick(_dated).Cells), Signed(pick(_dated).MeanError), Share(pick(_dated).Coverage)]);

    /// <summary>Every method's figures on one part of the cells.</summary>
    public TextGrid ByMethod(Func<BacktestMethod, Errors> part) => new(
        ["Method", "RMSE", "Mean error", "Coverage"],
        [
            .. from method in backtest.Methods
               let errors = part(method)
               select (string[])[method.Name, Write(errors.Rmse), Signed(errors.MeanError), Share(errors.Coverage)],
        ])
    { BestRow = backtest.Methods.Index().MinBy(method => part(method.Item).Rmse).Index };

    public TextGrid Changes(string role, ChangedId[] ids) => new(
        [role, "Long run", "Now", "Last active"],
        [
            .. ids.Select(each => (string[])
            [
                each.Id,
                Words.Fixed(each.Trend.LongRunScore, _decimals - 1),
                Words.Fixed(each.Trend.Score, _decimals - 1),
                each.Trend.LastActive is { } last ? Words.Date(last) : "-",
            ]),
        ]);

    private static string Share(double share) => double.IsNaN(share) ? "-" : $"{Words.Fixed(100 * share, 1)}%";

    private TextGrid ByPeriod(string[] headings, Func<Func<BacktestMethod, Errors>, IEnumerable<string>> figures)
    {
        IEnumerable<string[]> periods = _dated.Periods.Select((period, index) =>
            (string[])[Words.Date(period.From!.Value), .. figures(method => method.Periods[index])]);
        return new(["From", .. headings], [.. periods, ["All", .. figures(method => method.All)]])
        {
            BestRow = _dated.Periods.Length,
        };
    }

    private string Write(double error) => Words.Fixed(error, _decimals);

    private string Signed(double error) => (error > 0 ? "+" : "") + Write(error);
}
