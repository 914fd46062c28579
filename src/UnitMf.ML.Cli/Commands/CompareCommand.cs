using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Report;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    // With fewer, the noise is measured so roughly that few real gains can be told from it.
    private const int DefaultFolds = 5;

    private const int ManyCells = 100_000;

    private readonly DataFlags _data = new();
    private readonly AttributeFlags _attributes;
    private readonly Option<string> _report = Flags.Report();
    private readonly Option<int?> _seed = Flags.Seed();
    private readonly Option<int?> _rank = Flags.Rank();
    private readonly Option<int?> _threads = Flags.Threads();
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<int?> _folds =
        Flags.Whole("--folds", 2, 100, $"The number of folds of cross-validation. [default: {DefaultFolds}]");

    private readonly Option<Func<int, SplitProtocol>?> _holdOut = Flags.Choice<Func<int, SplitProtocol>>(
        "--hold-out",
        "What a fold hides: single cells, or whole users or items to measure newcomers. [default: cells]",
        ("cells", SplitProtocol.KFold),
        ("users", SplitProtocol.NewUsers),
        ("items", SplitProtocol.NewItems));

    private readonly Option<Method[]?> _methods = Flags.Parsed(
        "--methods",
        "A,B",
        $"Some of {Method.List}. Biases always take part. [default: all]",
        $"a list of {Method.List}",
        text => text.Split(',', StringSplitOptions.TrimEntries).Select(Method.Find).ToArray() is var found
            && !found.Contains(null) ? (Method[]?)found! : null);

    public CompareCommand()
        : base("compare", "Find out which method predicts a file's values best.")
    {
        _attributes = new(_data.Input);
        Add(_data.Input.File);
        AddAll([_report, _methods, _folds, _holdOut, _seed, _rank, _threads, _json]);
        AddAll([.. _attributes.Options, .. _data.Options]);
    }

    public override string[] Examples =>
    [
        "compare claims.csv --report report.html",
        "compare events.csv --min-trials 3 --methods smf,emf,mf --json",
        "compare claims.csv --user-attributes artists.csv --hold-out users",
    ];

    public override void Run(Invocation call)
    {
        string input = _data.Input.Path(call);
        AtomicFile? page = ReportPage.Prepare(call.Get(_report), [input, .. _attributes.Paths(call)]);
        LoadedFile file = _data.Load(call, whyNoDates: "compare hides pairs, and unitmf backtest hides periods");
        (Dataset data, _, _, string account) = file;
        var settings = new FitSettings(call.Get(_seed) ?? 0, call.Cancellation)
        {
            Rank = call.Get(_rank),
            Threads = call.Get(_threads),
            Attributes = _attributes.Load(call, data, file.Layout),
        };

        if (data.List.Count > ManyCells && call.Get(_methods) is not [_, ..])
        {
            call.Terminal.Tell("On this many cells, all methods take a long time. --methods smf,emf is much quicker.");
        }

        if (settings.Attributes is not (null, null))
        {
            IEnumerable<string> others = Chosen(call).Where(each => !each.UsesAttributes).Select(each => each.Name);
            call.Terminal.Tell($"These cannot use attributes, and run without them: {string.Join(", ", others)}.");
        }

        UnitMfComparison comparison = call.Terminal.Track(
            "Comparing", (sink, tell) => Compare(call, data, settings, sink, tell));
        foreach (MethodResult failed in comparison.Methods.Where(method => method.Error is not null))
        {
            call.Terminal.Warn($"{failed.Name} is left out. {failed.Error!.Message}");
        }

        if (comparison[Method.Biases.Name].Error is not null)
        {
            throw new UserException("There is no verdict without the biases. Mend what the warnings name.");
        }

        // Held-out cells lie where the others do, so only a fit can tell what they say nothing about.
        Method judge = Method.BestWithIntervals(comparison);
        UnitMfModelParameters model =
            call.Terminal.Track($"Training {judge.Name}", _ => judge.Fit(data, settings).GetUnitMfModel());
        Print(call, comparison, model);
        call.Terminal.Caution(model);
        if (page is not null)
        {
            Findings findings =
                call.Terminal.Track("Drawing", sink => new Findings(data, comparison, model, settings, sink));

            Html html = ComparisonPage.Write(new(input, account), findings);
            page.WriteText(writer => writer.Write(html), call.Cancellation);
            call.Terminal.Tell($"Saved {page.Name}.");
        }
    }

    private static object Describe(MethodResult method) => new
    {
        method.Name,
        Error = method.Error?.Message,
        TestRmse = method.Test(ComparisonTables.RmseOf),
        TestMae = method.Test(metrics => metrics.MeanAbsoluteError),
        TrainingRmse = method.Training(ComparisonTables.RmseOf),
        FitSeconds = method.MeanFitTime.TotalSeconds,
        Folds = method.Folds.Select(fold => fold.Test),
    };

    private IEnumerable<Method> Chosen(Invocation call) =>
        (call.Get(_methods) is [_, ..] named ? named : Method.All).Union([Method.Biases]);

    private UnitMfComparison Compare(
        Invocation call, Dataset data, FitSettings settings, ProgressSink progress, Action<string> tell)
    {
        SplitProtocol protocol = (call.Get(_holdOut) ?? SplitProtocol.KFold)(call.Get(_folds) ?? DefaultFolds);

        // A small fit has too little work to share among threads; a large one takes too much memory to run several.
        int atOnce = data.List.Count > ManyCells ? 1 : settings.Threads ?? Environment.ProcessorCount;
        settings = atOnce > 1 ? settings with { Threads = 1 } : settings;
        UnitMfMethod[] methods =
            [.. Chosen(call).Select(method => new UnitMfMethod(method.Name, method.Create(data, settings)))];
        try
        {
            return data.Context.Regression.CompareUnitMf(data.View, methods, new UnitMfComparisonOptions
            {
                TrialsColumnName = data.TrialsColumn,
                Protocol = protocol,
                Seed = settings.Seed,
                CancellationToken = call.Cancellation,
                Progress = new Listener<ComparisonProgress>(
                    step => progress((double)step.CompletedSteps / step.TotalSteps, step.Name)),
                FitsAtOnce = atOnce,
                OnResult = result => tell(ComparisonTables.Line(result)),
            });
        }
        catch (ArgumentException tooFew)
        {
            throw new UserException(
                $"{_data.Input.Path(call)} has too few cells for {protocol.SplitCount} folds: " +
                $"{protocol.Requirement}. Add data, or lower --folds.",
                tooFew);
        }
    }

    private void Print(Invocation call, UnitMfComparison comparison, UnitMfModelParameters model)
    {
        ComparisonVerdict verdict = comparison.GetVerdict();
        Terminal terminal = call.Terminal;
        if (call.Get(_json))
        {
            Json.Write(terminal.Output, new
            {
                Verdict = verdict,
                model.Cautions,
                Cells = comparison.CellCount,
                Users = comparison.UserCount,
                Items = comparison.ItemCount,
                Folds = comparison.Protocol.SplitCount,
                Methods = comparison.Ranked().Union(comparison.Methods).Select(Describe),
            });
            return;
        }

        terminal.Print(
            $"{Words.Count(comparison.UserCount, "user")} × {Words.Count(comparison.ItemCount, "item")}, " +
            $"{comparison.Protocol}, mean ±standard error:");
        terminal.Print();
        terminal.Print(ComparisonTables.Errors(comparison));
        terminal.Print();
        terminal.Print(verdict.Headline);
        terminal.Print(verdict.Detail);
    }
}
