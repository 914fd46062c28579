using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Report;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class BacktestCommand : ToolCommand
{
    private const int DefaultPeriods = 8;

    private readonly DataFlags _data = new();
    private readonly AttributeFlags _attributes;
    private readonly Option<string> _report = Flags.Report();
    private readonly Option<int?> _seed = Flags.Seed();
    private readonly Option<int?> _rank = Flags.Rank();
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<int?> _periods = Flags.Whole(
        "--periods", 1, 1000, $"How many periods to forecast. [default: {DefaultPeriods}, or a third of a short log]");

    private readonly Option<PeriodLength?> _period = Flags.Choice(
        "--period",
        "The length of a period. [default: the log's own, but a week for over 100 days]",
        [.. Enum.GetValues<PeriodLength>().Select(length => ($"{length}".ToLowerInvariant(), (PeriodLength?)length))]);

    private readonly Option<Method?> _method = Flags.Choice(
        "--method", "One of those that can use dates. [default: smf]", ("smf", Method.Smf), ("emf", Method.Emf));

    public BacktestCommand()
        : base("backtest", "Find out how well a dated file's last periods could have been forecast.")
    {
        _attributes = new(_data.Input);
        Add(_data.Input.File);
        AddAll([_report, _periods, _period, _method, _seed, _rank, _json, .. _attributes.Options, .. _data.Options]);
    }

    public override string[] Examples =>
    [
        "backtest weekly.csv --report report.html",
        "backtest tickets.csv --time closed --period month --periods 3",
    ];

    public override void Run(Invocation call)
    {
        string input = _data.Input.Path(call);
        AtomicFile? page = ReportPage.Prepare(call.Get(_report), [input, .. _attributes.Paths(call)]);
        LoadedFile file = _data.Load(call);
        Dataset data = file.Data.List.HasDates ? file.Data : throw new UserException(
            $"A back-test needs a date for each line, and none was read from {file.Names}. Name their column with " +
            "--time; for a file without dates, use unitmf compare.");
        Method method = call.Get(_method) ?? Method.Smf;
        var settings = new FitSettings(call.Get(_seed) ?? 0, call.Cancellation)
        {
            Rank = call.Get(_rank),
            Attributes = _attributes.Load(call, data, file.Layout),
        };

        UnitMfComparison comparison =
            call.Terminal.Track("Back-testing", progress => Compare(call, data, method, settings, progress));
        if (comparison.Methods.FirstOrDefault(result => result.Error is not null) is { } failed)
        {
            throw new UserException($"{failed.Name} cannot train on the earlier periods. {failed.Error!.Message}");
        }

        Backtest backtest = call.Terminal.Track(
            $"Training {method.Name}", _ => new Backtest(comparison, method.Fit(data, settings).GetUnitMfModel()));
        Print(call, backtest);
        if (page is not null)
        {
            Html html = new BacktestPage(backtest).Write(new(input, file.Account), settings.Seed);
            page.WriteText(writer => writer.Write(html), call.Cancellation);
            call.Terminal.Tell($"Saved {page.Name}.");
        }
    }

    private UnitMfComparison Compare(
        Invocation call, Dataset data, Method method, FitSettings settings, ProgressSink progress)
    {
        int third = data.Cells.DistinctBy(cell => cell.Date).Count() / 3;
        var options = new UnitMfComparisonOptions
        {
            TrialsColumnName = data.TrialsColumn,
            Protocol = SplitProtocol.Backtest(
                data.TimeColumn!, call.Get(_periods) ?? Math.Clamp(third, 1, DefaultPeriods), call.Get(_period)),
            IntervalLevel = Backtest.Level,
            Cutoffs = [],
            Ranks = settings.Rank is int rank ? [rank] : [],
            UserAttributes = settings.Attributes.Users,
            ItemAttributes = settings.Attributes.Items,
            Seed = settings.Seed,
            CancellationToken = call.Cancellation,
            Progress = new Listener<ComparisonProgress>(
                step => progress((double)step.CompletedSteps / step.TotalSteps, step.Name)),
        };
        RegressionCatalog regression = data.Context.Regression;
        var all = regression.UnitMfMethods(options).ToDictionary(each => each.Name);
        try
        {
            return regression.CompareUnitMf(data.View, Backtest.NamesFor(method).Select(name => all[name]), options);
        }
        catch (ArgumentException tooFew)
        {
            throw new UserException($"{tooFew.Message} See --periods and --period.", tooFew);
        }
    }

    private void Print(Invocation call, Backtest backtest)
    {
        Terminal terminal = call.Terminal;
        if (call.Get(_json))
        {
            Json.Write(terminal.Output, backtest);
            return;
        }

        var tables = new BacktestTables(backtest);
        BacktestMethod dated = backtest.Methods[0];
        Show("RMSE of each period's forecast from the earlier ones:", tables.ErrorByPeriod);
        Show($"{dated.Name} with dates, and its {Words.Percent(Backtest.Level)} intervals:", tables.HonestyByPeriod);
        ShowPart("tried before", method => method.Tried);
        ShowPart("not tried before", method => method.Untried);
        Show("The users who have changed most:", tables.Changes("User", backtest.ChangedUsers));
        Show("The items that have changed most:", tables.Changes("Item", backtest.ChangedItems));
        terminal.Print(backtest.Headline);
        terminal.Print(backtest.Detail);

        void ShowPart(string name, Func<BacktestMethod, Errors> part)
        {
            if (part(dated).Cells is > 0 and long cells)
            {
                Show($"Pairs that were {name} ({Words.Count(cells, "cell")}):", tables.ByMethod(part));
            }
        }

        void Show(string title, TextGrid table)
        {
            if (table.Rows.Count > 0)
            {
                terminal.Print(title);
                terminal.Print();
                terminal.Print(table);
                terminal.Print();
            }
        }
    }
}
