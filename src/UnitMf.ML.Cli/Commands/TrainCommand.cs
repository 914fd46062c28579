using System.CommandLine;
using Microsoft.ML;
using Microsoft.ML.Runtime;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class TrainCommand : ToolCommand
{
    private readonly DataFlags _data = new();
    private readonly AttributeFlags _attributes;
    private readonly PositionFlag _position = new();
    private readonly Option<string> _model = Flags.Model("The model zip to write.");
    private readonly Option<int?> _seed = Flags.Seed();
    private readonly Option<int?> _rank = Flags.Rank();
    private readonly Option<int?> _threads = Flags.Threads();
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<bool> _noSeenPairs = Flags.Switch(
        "--no-seen-pairs", "Save no list of the tried pairs, which own records, --tried and --exclude-seen need.");

    private readonly Option<bool> _noOwnRecord =
        Flags.Switch("--no-own-record", "Give the paper's pure score, which does not go to a tried pair's own rate.");

    private readonly Option<string> _warmStart =
        Flags.Text("--warm-start", "ZIP", "Start from this model, which is quicker. Name all files, old and new.");

    private readonly Option<Method?> _method = Flags.Parsed(
        "--method", "NAME", $"One of {Method.List}. [default: smf]", $"one of {Method.List}", Method.Find);

    public TrainCommand()
        : base("train", "Train a model on one file or several, and save it as an ML.NET zip.")
    {
        _attributes = new(_data.Input);
        Add(_data.Input.File);
        Add(_data.Input.MoreFiles);
        AddAll([_model, _method, _seed, _rank, _threads, _warmStart, _noOwnRecord, _noSeenPairs, _json]);
        AddAll([_position.Option, .. _attributes.Options, .. _data.Options]);
    }

    public override string[] Examples =>
    [
        "train claims.csv --model model.zip",
        "train weekly.csv --model model.zip --time week",
        "train claims.csv --model model.zip --user-attributes artists.csv",
        "train claims.csv next-week.csv --model model.zip --warm-start model.zip",
        "train ads.tsv.gz --model model.zip --successes Clicks --trials Shown",
        "train stars.xlsx --model model.zip --method emf --scale 1-5",
    ];

    public override void Run(Invocation call)
    {
        UnitMfModelParameters? earlier = call.Get(_warmStart) is { } start ? ModelFile.LoadParameters(start) : null;
        Method method = ChooseMethod(call, earlier);
        var zip = AtomicFile.Prepare(call.Require(_model), [.. _data.Input.Paths(call), .. _attributes.Paths(call)]);
        TemporaryFolder.Require();
        Task warmUp = call.Get(_threads) == 1 ? Task.CompletedTask : JitWarmUp.Start(method, _data.Input.Path(call));
        LoadedFile file;
        try
        {
            file = _data.Load(call, whyNoDates: method.UsesDates ? null : $"--method {method.Word} cannot use dates");
        }
        finally
        {
            // A failure of its own would come up again in earnest.
            Task.WaitAny(warmUp);
        }

        if (file.FindRepeat(model: null) is { } repeat)
        {
            call.Terminal.Warn($"{repeat.Name} has the same cells as a file before it, so they count twice.");
        }

        Dataset data = file.Data;
        List<string> warnings = [];
        data.Context.Log += (_, entry) =>
            warnings.AddRange(entry.Kind == ChannelMessageKind.Warning ? [entry.RawMessage] : []);
        (IDataView?, IDataView?) attributes = _attributes.Load(call, data, file.Layout);
        ITransformer fitted = call.Terminal.Track($"Training {method.Name}", progress => method.FitOnce(
            data,
            new FitSettings(call.Get(_seed) ?? 0, call.Cancellation)
            {
                Rank = call.Get(_rank),
                Threads = call.Get(_threads),
                Attributes = attributes,
                KeepSeenPairs = !call.Get(_noSeenPairs),
                UseOwnRecord = !call.Get(_noOwnRecord),
                Earlier = earlier,
                MustBeSaved = true,
                Progress = new Listener<UnitMfProgress>(step => progress(null, $"(iteration {step.Iteration})")),
            }));
        warnings.ForEach(call.Terminal.Warn);
        UnitMfModelParameters model = _position.Mark(call, file.RememberedBy(fitted.GetUnitMfModel()));
        call.Terminal.Caution(model);

        // Saving makes several copies of the model, and should do so in the memory that the cells had.
        GC.Collect();
        zip.Write(stream => ModelFile.Save(model, data.SavedSchema, stream), call.Cancellation);

        _attributes.TellImportances(call, model);
        if (call.Get(_json))
        {
            Json.Write(call.Terminal.Output, new
            {
                Model = zip.Name,
                Method = method.Name,
                Cells = data.List.Count,
                Users = model.Users.Count,
                Items = model.Items.Count,
                model.Rank,
                Iterations = model.LossPerIteration.Count,
                model.Converged,
                model.Cautions,
                model.ForecastDate,
                model.Drift,
                model.UserAttributeImportances,
                model.ItemAttributeImportances,
            });
            return;
        }

        call.Terminal.Print(
            $"Saved {zip.Name}: {method.Name}{(method.HasRank ? $" of rank {model.Rank}" : "")} for " +
            $"{Words.Count(model.Users.Count, "user")} and {Words.Count(model.Items.Count, "item")}" +
            $"{Words.Forecasts(model)}.");
    }

    private Method ChooseMethod(Invocation call, UnitMfModelParameters? earlier)
    {
        Method method = call.Get(_method) ?? Method.Find(earlier?.Method ?? Method.Smf.Name)!;
        if (!method.HasRank && call.Get(_rank) is not null)
        {
            throw new UserException($"--method {method.Word} has no factors. Leave out --rank.");
        }

        if (!method.UsesAttributes && _attributes.Paths(call) is [_, ..])
        {
            throw new UserException(
                $"--method {method.Word} cannot use attributes. Choose smf or emf, or leave the attribute files out.");
        }

        if (earlier is not null && !(method.CanWarmStart && method.Name == earlier.Method))
        {
            throw new UserException(
                $"A warm start takes smf or emf from a model of the same method, and not {method.Word} from " +
                $"{earlier.Method}. Leave out --warm-start, or choose the model's own method.");
        }

        return method;
    }
}
