using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class FoldInCommand : ToolCommand
{
    private readonly DataFlags _data = new();
    private readonly AttributeFlags _attributes;
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _output = Flags.Text("--output", "ZIP", "The model zip to write.");
    private readonly Option<bool> _json = Flags.Json();

    public FoldInCommand()
        : base("fold-in", "Add new users or items from their cells or attributes, and change no other score.")
    {
        _attributes = new(_data.Input);
        (_output.Required, _data.Input.File.Arity) = (true, ArgumentArity.ZeroOrOne);
        Add(_data.Input.File);
        AddAll([_model, _output, _json, .. _attributes.Options, .. _data.Options]);
    }

    public override string[] Examples =>
    [
        "fold-in first-claims.csv --model model.zip --output updated.zip",
        "fold-in --user-attributes hires.csv --model model.zip --output updated.zip",
    ];

    public override void Run(Invocation call)
    {
        string? cells = call.Parsed.GetValue(_data.Input.File);
        string?[] inputs = [cells, .. _attributes.Paths(call)];
        if (inputs is [null])
        {
            throw new UserException(
                "Name the newcomers' cells as FILE, or give --user-attributes or --item-attributes.");
        }

        InputFlags.RequireOnePipe(inputs);
        var output = AtomicFile.Prepare(call.Require(_output), [call.Require(_model), .. inputs]);
        var zip = ModelFile.Load(call.Require(_model));
        UserException.Relay(() => zip.Model.FoldIn([]));
        Action<UnitMfModelParameters, Stream> save = zip.CreateSaver();

        LoadedFile? file = cells is null ? null : _data.Load(call, zip);
        file?.RequireComparableCounts(zip, isUsed: cell => !zip.Model.ContainsItem(cell.Item));
        Dataset? data = file?.Data;
        var options = new UnitMfUpdateOptions { CancellationToken = call.Cancellation };
        (options.UserAttributes, options.ItemAttributes) = _attributes.LoadFor(call, zip, data);
        Newcomers newcomers = call.Terminal.Track(
            "Folding in", _ => UserException.Relay(() => Newcomers.FoldIn(zip.Model, data?.Outcomes ?? [], options)));
        Check(call.Terminal, newcomers, unusedCells: (data?.Cells.Length ?? 0) - newcomers.UsedCells);
        UnitMfModelParameters model = file?.RememberedBy(newcomers.Model, zip.Memory) ?? newcomers.Model;
        output.Write(stream => save(model, stream), call.Cancellation);
        if (call.Get(_json))
        {
            Json.Write(
                call.Terminal.Output,
                new
                {
                    Model = output.Name,
                    newcomers.Users,
                    newcomers.Items,
                    Cells = newcomers.UsedCells,
                    newcomers.LeftOut,
                    newcomers.Starters,
                });
            return;
        }

        IEnumerable<string> added = Newcomers.Describe(newcomers.Users, newcomers.Items);
        if (newcomers.Starters is not [])
        {
            added = added.Append($"the first cells of {Words.QuoteAll(newcomers.Starters)}");
        }

        call.Terminal.Print($"Saved {output.Name}, with {string.Join(" and ", added)}.");
    }

    private static void Check(Terminal terminal, Newcomers newcomers, int unusedCells)
    {
        string? leftOut = newcomers.LeftOut is [_, ..] ids
            ? $"{Words.Count(ids.Length, "new id")} ({Words.QuoteAll(ids)}) cannot be added, for want of an " +
                "attribute or of a cell with an id that the model has."
            : null;
        if (newcomers.Users.Length + newcomers.Items.Length + newcomers.Starters.Length == 0)
        {
            throw new UserException(leftOut is null
                ? "The model has all of these ids already. To give them more cells, use unitmf update."
                : $"{leftOut} Check the ids and the columns, or train again on all cells.");
        }

        if (leftOut is not null)
        {
            terminal.Warn(leftOut);
        }

        if (unusedCells > 0)
        {
            terminal.Tell(
                $"Warning: left out {Words.Count(unusedCells, "cell")} of no added id. " +
                "To use them too, run unitmf update in place of fold-in.");
        }
    }
}
