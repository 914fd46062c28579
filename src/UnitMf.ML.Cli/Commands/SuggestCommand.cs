using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class SuggestCommand : ToolCommand
{
    private const int DefaultCount = 5;

    /// <summary>Measuring is called futile where the other cells lose less than this share of the error.</summary>
    private const double Futile = 0.01;

    private static readonly ListColumn Cost = new("cost", "costs", "price");

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The pairs that could be measured: user,item, and optionally cost. Use - for standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _user = Flags.Text("--user", "ID", "Without a file: choose among all items for this user.");
    private readonly Option<string> _item = Flags.Text("--item", "ID", "Without a file: choose among all users for this item.");
    private readonly Option<int?> _count = Flags.Whole("--count", 1, int.MaxValue, $"How many for each. [default: {DefaultCount}]");
    private readonly IdsFlag _targets = new("--targets", "Lower the error of these ids, and not of all");
    private readonly OutputFlags _output = new();

    private readonly Option<Role?> _per = Flags.Choice<Role?>(
        "--per", "Learn about each user of the file, or each item. [default: user]", ("user", Role.User), ("item", Role.Item));

    public SuggestCommand()
        : base("suggest", "Choose the few cells to measure that teach the most about the rest of a user or an item.")
    {
        Add(_file);
        AddAll([_model, _count, _per, _user, _item, _targets.Option, .. _output.Options]);
    }

    public override string[] Examples =>
    [
        "suggest candidates.csv --model model.zip --count 5",
        "suggest --model model.zip --user \"new hire\" --count 3",
        "suggest candidates.csv --model model.zip --per item --output trials.xlsx",
    ];

    public override void Run(Invocation call)
    {
        (string? path, string? user, string? item) = (call.Parsed.GetValue(_file), call.Get(_user), call.Get(_item));
        if (new[] { path, user, item }.Count(given => given is not null) != 1 || (path is null && call.Get(_per) is not null))
        {
            throw new UserException("Give one of these: a file of candidate pairs with any --per, --user, or --item.");
        }

        string?[] inputs = [path, .. _targets.Texts(call)];
        InputFlags.RequireOnePipe(inputs);
        Action<Listing, Action<TextWriter>> write = _output.Prepare(call, [call.Require(_model), .. inputs]);
        var zip = ModelFile.Load(call.Require(_model), needsIntervals: true);
        Role per = call.Get(_per) ?? (item is null ? Role.User : Role.Item);
        Request[] requests = path is null ? [new(user ?? item!)] : Read(call, zip, path, per);
        string[]? targets = _targets.Read(call, zip, per == Role.User ? Role.Item : Role.User);
        TellOfIds(call, zip, requests, per, targets);

        IReadOnlyList<Suggestion>[] lists = call.Terminal.Track("Choosing", progress => requests.Select((request, done) =>
        {
            progress((double)done / requests.Length);
            var options = new SuggestionOptions { Costs = request.Costs, Targets = targets, CancellationToken = call.Cancellation };
            int count = call.Get(_count) ?? DefaultCount;
            return per == Role.User
                ? zip.Model.Suggest(request.Subject, count, options)
                : zip.Model.SuggestUsers(request.Subject, count, options);
        }).ToArray());

        var lines =
            from list in requests.Zip(lists)
            from each in list.Second
            let pair = PairOf(list.First.Subject, each.Id, per)
            select new { pair.User, pair.Item, each.Gain, each.GainElsewhere, each.ErrorBefore, each.ErrorAfter };
        write(
            new(["user", "item", "gain"], lines.Select(line => (object[])[line.User, line.Item, (float)line.Gain])),
            writer => Json.WriteAll(writer, lines));
        Summarise(call.Terminal, [.. requests.Select(request => request.Subject).Zip(lists)], per);
    }

    private static (string User, string Item) PairOf(string subject, string partner, Role per) =>
        per == Role.User ? (subject, partner) : (partner, subject);

    private static Request[] Read(Invocation call, ModelFile zip, string path, Role per)
    {
        ListFile list = IdsFlag.Open(call, path, zip, [Role.User, Role.Item], Cost);
        OrderedDictionary<string, Request> requests = [];
        foreach (Row row in list.Rows)
        {
            (string subject, string partner) = PairOf(list.Id(row), list.Id(row, side: 1), per);
            double cost = list.NameOf(Cost) is null ? 1
                : list.Number(row, Cost) ?? throw list.Fail(row, Cost, "the cost is missing. If it is free, write 0.");
            requests.TryAdd(subject, new(subject, []));
            if (requests[subject].Costs is { } costs && !costs.TryAdd(partner, cost) && costs[partner] != cost)
            {
                throw list.Fail(row, Cost, "this pair has another cost on an earlier line. Keep one.");
            }
        }

        return [.. requests.Values];
    }

    private static void TellOfIds(Invocation call, ModelFile zip, Request[] requests, Role per, string[]? targets)
    {
        UnitMfModelParameters model = zip.Model;
        var strangers = new Strangers(model);
        long tried = 0;
        foreach ((string subject, Dictionary<string, double>? costs) in requests)
        {
            foreach (string partner in (targets ?? []).Union(costs?.Keys.AsEnumerable() ?? []))
            {
                (string user, string item) = PairOf(subject, partner, per);
                strangers.Check(per == Role.User ? null : user, per == Role.User ? item : null);
                tried += costs?.ContainsKey(partner) == true && model.HasSeenPairs && model.WasTried(user, item) ? 1 : 0;
            }
        }

        strangers.Warn(call.Terminal);
        if (requests.Select(request => request.Subject).Where(id => !zip.Knows(per, id)).ToArray() is [_, ..] unknown)
        {
            call.Terminal.Tell($"New to the model, and taken for a typical {per.Word()}: {Words.QuoteAll(unknown)}.");
        }

        if (tried > 0)
        {
            call.Terminal.Tell($"Left out {Words.Count(tried, "pair")} that the model has a cell for already.");
        }
    }

    private static void Summarise(Terminal terminal, (string Subject, IReadOnlyList<Suggestion> List)[] all, Role per)
    {
        if (all.Where(each => each.List is []).Select(each => each.Subject).ToArray() is [_, ..] complete)
        {
            terminal.Tell($"There is nothing left to measure for {Words.QuoteAll(complete)}.");
        }

        IReadOnlyList<Suggestion>[] lists = [.. all.Select(each => each.List).Where(list => list is not [])];
        if (lists is not [])
        {
            double before = lists.Average(list => list[0].ErrorBefore), after = lists.Average(list => list[^1].ErrorAfter);
            terminal.Tell(
                $"Measuring these should lower the error (RMSE) of {(lists.Length == 1 ? "the" : "an average")} " +
                $"{per.Word()}'s untried cells from {Words.Rate(before)} to {Words.Rate(after)}. " +
                "Give the model the values with unitmf update --assigned.");
        }

        if (Array.FindAll(all, each => each.List is [var first, ..] && each.List[^1].ErrorAfter > 0
            && each.List.Sum(step => step.GainElsewhere) < Futile * first.ErrorBefore) is [_, ..] futile)
        {
            terminal.Warn(
                $"For {Words.QuoteAll(futile.Select(each => each.Subject))}, these cells will say next to nothing " +
                "about any others. Measure only those that you need for their own sake.");
        }
    }

    /// <summary>A user or an item to learn about, with its candidates and their costs; null for all.</summary>
    private sealed record Request(string Subject, Dictionary<string, double>? Costs = null);
}
