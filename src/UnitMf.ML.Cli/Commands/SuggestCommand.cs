using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class SuggestCommand : ToolCommand
{
    private const int DefaultCount = 5;

    /// <summary>Measuring is called futile where the other cells lose less than this share of the error.</summary>
    private const double Futile = 0.01;

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The pairs that could be measured: user,item, and optionally cost. Use - for standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _user = Flags.Text("--user", "ID", "With no file: choose items for this user.");
    private readonly Option<string> _item = Flags.Text("--item", "ID", "With no file: choose users for this item.");
    private readonly IdsFlag _targets = new("--targets", "Lower the error of these ids, and not of all");
    private readonly OutputFlags _output = new();

    private readonly Option<int?> _count =
        Flags.Whole("--count", 1, int.MaxValue, $"How many for each user or item. [default: {DefaultCount}]");

    private readonly Option<Role?> _per = Flags.Choice<Role?>(
        "--per", "Learn about the file's users or items. [default: user]", ("user", Role.User), ("item", Role.Item));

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
        if (new[] { path, user, item }.Count(given => given is not null) != 1
            || (path is null && call.Get(_per) is not null))
        {
            throw new UserException("Give one of these: a file of candidate pairs with any --per, --user, or --item.");
        }

        string?[] inputs = [path, .. _targets.Texts(call)];
        InputFlags.RequireOnePipe(inputs);
        Action<Listing, Action<TextWriter>> write = _output.Prepare(call, [call.Require(_model), .. inputs]);
        var zip = ModelFile.Load(call.Require(_model), needsIntervals: true);
        Role per = call.Get(_per) ?? (item is null ? Role.User : Role.Item);
        Inquiry[] inquiries = path is null
            ? [new(per, user ?? item!)]
            : Inquiry.Read(IdsFlag.Open(call, path, zip, [Role.User, Role.Item], Inquiry.Cost), per);
        string[]? targets = _targets.Read(call, zip, per == Role.User ? Role.Item : Role.User);
        TellOfIds(call.Terminal, zip, inquiries, targets ?? []);

        Answer[] answers = call.Terminal.Track("Choosing", progress => inquiries.Select((inquiry, done) =>
        {
            progress((double)done / inquiries.Length);
            int count = call.Get(_count) ?? DefaultCount;
            return new Answer(inquiry, inquiry.Ask(zip.Model, count, targets, call.Cancellation));
        }).ToArray());

        var lines =
            from answer in answers
            from each in answer.Steps
            let pair = answer.Inquiry.PairWith(each.Id)
            select new { pair.User, pair.Item, each.Gain, each.GainElsewhere, each.ErrorBefore, each.ErrorAfter };
        write(
            new(["user", "item", "gain"], lines.Select(line => (object[])[line.User, line.Item, (float)line.Gain])),
            writer => Json.WriteAll(writer, lines));
        Summarise(call.Terminal, answers, per);
    }

    /// <summary>A new subject is normal. A candidate that the model lacks may be misspelt.</summary>
    private static void TellOfIds(Terminal terminal, ModelFile zip, Inquiry[] inquiries, string[] targets)
    {
        var strangers = new Strangers(zip.Model);
        long tried = 0;
        foreach (Inquiry inquiry in inquiries)
        {
            string[] candidates = [.. inquiry.Costs?.Keys.AsEnumerable() ?? []];
            tried += candidates.Select(inquiry.PairWith)
                .Count(pair => zip.Model.HasSeenPairs && zip.Model.WasTried(pair.User, pair.Item));
            foreach (string id in candidates.Concat(targets))
            {
                strangers.Check(inquiry.Role == Role.Item ? id : null, inquiry.Role == Role.User ? id : null);
            }
        }

        strangers.Warn(terminal);
        if (Array.FindAll(inquiries, each => !zip.Knows(each.Role, each.Subject)) is [{ Role: var role }, ..] unknown)
        {
            terminal.Tell($"New to the model, and taken for a typical {role.Word()}: {List(unknown)}.");
        }

        if (tried > 0)
        {
            terminal.Tell($"Left out {Words.Count(tried, "pair")} that the model has a cell for already.");
        }
    }

    private static void Summarise(Terminal terminal, Answer[] answers, Role per)
    {
        if (Array.FindAll(answers, answer => answer.Steps is []) is [_, ..] complete)
        {
            terminal.Tell($"There is nothing left to measure for {List(complete.Select(answer => answer.Inquiry))}.");
        }

        if (Array.FindAll(answers, answer => answer.Steps is not []) is [_, ..] open)
        {
            terminal.Tell(
                $"Measuring these should lower the error (RMSE) of {(open.Length == 1 ? "the" : "an average")} " +
                $"{per.Word()}'s untried cells from {Words.Rate(open.Average(each => each.Steps[0].ErrorBefore))} " +
                $"to {Words.Rate(open.Average(each => each.Steps[^1].ErrorAfter))}. " +
                "Give the model the values with unitmf update --assigned.");
        }

        if (Array.FindAll(answers, answer => answer.IsFutile) is [_, ..] futile)
        {
            terminal.Warn(
                $"For {List(futile.Select(answer => answer.Inquiry))}, these cells will say next to nothing about " +
                "any others. Measure only those that you need for their own sake.");
        }
    }

    private static string List(IEnumerable<Inquiry> inquiries) =>
        Words.QuoteAll(inquiries.Select(each => each.Subject));

    private sealed record Answer(Inquiry Inquiry, IReadOnlyList<Suggestion> Steps)
    {
        public bool IsFutile => Steps is [.., { ErrorAfter: > 0 }]
            && Steps.Sum(step => step.GainElsewhere) < Futile * Steps[0].ErrorBefore;
    }
}
