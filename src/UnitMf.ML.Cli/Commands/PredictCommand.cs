using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private readonly InputFlags _input = new(pairsOnly: true);
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<bool> _ownScale = Flags.OwnScale();
    private readonly ScoreFlags _scores = new();
    private readonly ForecastFlags _forecast = new();

    private readonly Option<double?> _interval =
        Flags.Interval("Add bounds that hold this share of observed values, for the file's trials if it has any.");

    private readonly Option<bool> _longRun =
        Flags.Switch("--long-run", "Make the bounds those of the long-run rate, which are narrower.");

    private readonly Option<double?> _above = Flags.Real(
        "--above", "MARK", "Add the chance of a long-run rate above this.", "from 0 to 1", x => x is >= 0 and <= 1);

    public PredictCommand()
        : base("predict", "Score each user and item in a file, as CSV: user,item,score.")
    {
        Add(_input.File);
        AddAll([_model, _interval, _longRun, _above, _forecast.At, _ownScale]);
        AddAll([.. _scores.Options, .. _input.Options]);
    }

    public override string[] Examples =>
    [
        "predict pairs.csv --model model.zip",
        "predict pairs.csv --model model.zip --interval 0.9",
        "predict pairs.csv --model model.zip --interval 0.9 --long-run --above 0.8",
        "predict sheet.xlsx --model model.zip --output completed.csv",
    ];

    public override void Run(Invocation call)
    {
        (double? level, bool longRun, double? mark) = (call.Get(_interval), call.Get(_longRun), call.Get(_above));
        if (longRun && level is null)
        {
            throw new UserException("--long-run needs a level. Add --interval 0.9, say.");
        }

        using InputFile file = _input.Open(call);
        var zip = ModelFile.Load(call.Require(_model), needsIntervals: (level ?? mark) is not null);
        UnitMfModelParameters model = _forecast.Apply(call, zip.Model);
        Action<ScoreList> write = _scores.Prepare(call, model, _input.Path(call), call.Require(_model));
        var scales = call.Get(_ownScale) ? zip.Memory.OwnScales() : null;
        bool needsTrials = level is not null && !longRun;
        var reader = new ObservationReader(file, _input.Bind(call, zip, withTrials: needsTrials && model.UsesTrials));

        // A first pass finds any mistake, so that a pipe gets all the scores or none.
        var strangers = new Strangers(model);
        long withoutTrials = 0, past = 0;
        string account = call.Terminal.Track($"Reading {Path.GetFileName(file.Name)}", progress =>
        {
            foreach (Observation pair in reader.Read(() => progress(file.Progress)))
            {
                strangers.Check(pair.User, pair.Item);
                withoutTrials += pair.Trials == 0 ? 1 : 0;
                past += pair.Time != default && pair.Time <= model.LatestDate ? 1 : 0;
            }

            return reader.Describe(Words.Count(reader.Count, "pair"));
        });
        call.Terminal.Tell(account);
        strangers.Warn(call.Terminal);
        if (past > 0)
        {
            call.Terminal.Tell($"In the past: {Words.Count(past, "pair")}. {ForecastFlags.DescribePast(model)}");
        }

        if (needsTrials && withoutTrials > 0)
        {
            call.Terminal.Tell(model.UsesTrials
                ? $"For {Words.Count(withoutTrials, "pair")} without trials, the bounds are those of a typical cell."
                : "The model was trained without trials, so the bounds are those of a typical cell.");
        }

        // The dates of one period share a model, and with it what the model has worked out for unknown ids.
        Dictionary<DateTime, UnitMfModelParameters> byPeriod = [];
        write(new ScoreList(reader.Read().Select(Score), HasBounds: level is not null, HasChances: mark is not null)
            .On(scales));

        ScoredPair Score(Observation pair)
        {
            (string user, string item, _, double trials) = pair;
            UnitMfModelParameters then = pair.Time == default ? model : At(pair.Time);
            ScoredPair scored = level switch
            {
                null => new(user, item, then.Predict(user, item)),
                double share when longRun => new(user, item, then.PredictRateInterval(user, item, share)),
                double share => new(user, item, then.PredictInterval(user, item, share, trials > 0 ? trials : null)),
            };
            return mark is double rate
                ? scored with { Chance = (float)then.PredictChanceAbove(user, item, rate) }
                : scored;
        }

        UnitMfModelParameters At(DateTime date)
        {
            UnitMfModelParameters then = model.At(date);
            return byPeriod.TryAdd(then.ForecastDate!.Value, then) ? then : byPeriod[then.ForecastDate.Value];
        }
    }
}
