using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class UpdateCommand : ToolCommand
{
    private readonly DataFlags _data = new();
    private readonly AttributeFlags _attributes;
    private readonly PositionFlag _position = new();
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<string> _output =
        Flags.Text("--output", "ZIP", "The model zip to write, which may be the one that is read.");

    private readonly Option<bool> _again =
        Flags.Switch("--again", "Take a file in even though the model has had the very same cells.");

    private readonly Option<bool> _assigned =
        Flags.Switch("--assigned", "The pairs were assigned and not chosen, so trying one says nothing in itself.");

    public UpdateCommand()
        : base("update", "Give a model new outcomes, for known ids and new ones, without training it again.")
    {
        (_attributes, _output.Required) = (new(_data.Input), true);
        Add(_data.Input.File);
        Add(_data.Input.MoreFiles);
        AddAll([_model, _output, _again, _assigned, _json, _position.Option, .. _attributes.Options, .. _data.Options]);
    }

    public override string[] Examples =>
    [
        "update next-week.csv --model model.zip --output updated.zip",
        "update next-week.csv --model model.zip --output model.zip --user-attributes hires.csv",
    ];

    public override void Run(Invocation call)
    {
        string[] inputs = [.. _data.Input.Paths(call), .. _attributes.Paths(call)];
        InputFlags.RequireOnePipe(inputs);
        var output = AtomicFile.Prepare(call.Require(_output), inputs);
        var zip = ModelFile.Load(call.Require(_model));

        // A model that cannot be updated says so before any file is read.
        UnitMfModelParameters before = UserException.Relay(() => zip.Model.Update([]));
        Action<UnitMfModelParameters, Stream> save = zip.CreateSaver();

        LoadedFile file = _data.Load(call, zip);
        file.RequireComparableCounts(zip);
        if (!call.Get(_again) && file.FindRepeat(before) is { } repeat)
        {
            throw new UserException(
                $"The model has already taken in the very cells of {repeat.Name}, and they would count twice. " +
                "Check the file's name; if these outcomes really happened once more, add --again.");
        }

        Array.ForEach([.. Doubts(file, zip)], call.Terminal.Warn);
        var options = new UnitMfUpdateOptions
        {
            UsePatterns = !call.Get(_assigned),
            CancellationToken = call.Cancellation,
        };
        (options.UserAttributes, options.ItemAttributes) = _attributes.LoadFor(call, zip, file.Data);
        UnitMfModelParameters model = file.RememberedBy(
            call.Terminal.Track("Updating", _ => UserException.Relay(() => before.Update(file.Data.Outcomes, options))),
            zip.Memory);
        output.Write(stream => save(_position.Mark(call, model), stream), call.Cancellation);
        Report(call, output.Name, before, model);
    }

    /// <summary>Where the file and the model do not count alike.</summary>
    private static IEnumerable<string> Doubts(LoadedFile file, ModelFile zip)
    {
        (Cell[] cells, UnitMfModelParameters model) = (file.Data.Cells, zip.Model);
        if (!model.UsesTrials && file.Data.List.HasTrials && Array.Exists(cells, cell => cell.Trials > 1))
        {
            yield return "the model was trained without trials, so each cell counts once, whatever its trials. " +
                "Train again on files that have them.";
        }

        if (model.LatestDate is { } latest && !file.Data.List.HasDates)
        {
            yield return "the model has dates and the file has none, so its cells count as being of " +
                $"{Words.Date(latest)}. Name a column of dates with --time.";
        }

        // A model that has learned from repeats alone could use trials, but does not miss them.
        bool hadTrials = model.UsesTrials
            && (!zip.Memory.IsKept || zip.Memory.Options.Columns.Keys.Any(role => role is Role.Trials or Role.Outcome));
        if (hadTrials && !file.Data.List.HasTrials && Array.Exists(cells, cell => cell.Label is not (0 or 1)))
        {
            yield return "the file has no trials, so each value but 0 and 1 counts as a typical training cell. " +
                "Name a column of them with --trials.";
        }

        if (file.Layout.Measure == Role.Count && model.HasSeenPairs
            && cells.Count(cell => model.WasTried(cell.User, cell.Item)) is > 0 and int known)
        {
            yield return $"the model has had a usage count for {Words.Count(known, "pair")} of these, and takes each " +
                "new count for a second measure of the total. To add counts up, train again on all files.";
        }
    }

    private void Report(Invocation call, string path, UnitMfModelParameters before, UnitMfModelParameters model)
    {
        string[] users = [.. model.Users.Skip(before.Users.Count)], items = [.. model.Items.Skip(before.Items.Count)];
        long cells = model.OutcomesSinceFit - before.OutcomesSinceFit;
        string growth = $"The data has grown by {Words.Percent(model.GrowthSinceFit)} since the model was trained";
        long late = model.LateOutcomesSinceFit - before.LateOutcomesSinceFit;
        if (late > 0)
        {
            call.Terminal.Warn(
                $"{Words.Count(late, "cell")} came late: the model had outcomes up to " +
                $"{Words.Date(before.LatestDate!.Value)}. They count in full towards long-run rates; in the " +
                "forecast, older ones count for less.");
        }

        if (model.IsRefitDue)
        {
            call.Terminal.Warn($"training again is due. {growth}: give unitmf train all files, old and new.");
        }

        if (call.Get(_json))
        {
            Json.Write(call.Terminal.Output, new
            {
                Model = path,
                Cells = cells,
                Users = users,
                Items = items,
                model.OutcomesSinceFit,
                model.GrowthSinceFit,
                model.IsRefitDue,
                LateCells = late,
                model.ForecastDate,
            });
            return;
        }

        string[] added = [Words.Count(cells, "new cell"), .. Newcomers.Describe(users, items)];
        call.Terminal.Print($"Saved {path}, with {string.Join(" and ", added)}{Words.Forecasts(model)}. {growth}.");
    }
}
