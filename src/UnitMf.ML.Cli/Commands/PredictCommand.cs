using System.CommandLine;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private readonly InputFlags _input = new(pairsOnly: true);
    private readonly Option<string> _model = Flags.Model();
    private readonly ScoreFlags _scores = new();

    public PredictCommand()
        : base("predict", "Score each user and item in a file, as CSV: user,item,score.")
    {
        Add(_input.File);
        AddAll([_model, .. _scores.Options, .. _input.Options]);
    }

    public override string[] Examples =>
    [
        "predict pairs.csv --model model.zip",
        "predict sheet.xlsx --model model.zip --output completed.csv",
    ];

    public override void Run(Invocation call)
    {
        using InputFile file = _input.Open(call);
        var zip = ModelFile.Load(call.Require(_model));
        UnitMfModelParameters model = zip.Model;
        var reader = new ObservationReader(file, _input.Bind(call, zip));

        // A first pass finds any mistake, so that a pipe gets all the scores or none.
        var strangers = new Strangers(model);
        string account = call.Terminal.Track($"Reading {Path.GetFileName(file.Name)}", progress =>
        {
            foreach (Observation pair in reader.Read(() => progress(file.Progress)))
            {
                strangers.Check(pair.User, pair.Item);
            }

            return $"{reader.Describe()}; found {Words.Count(reader.Count, "pair")}.";
        });
        call.Terminal.Tell(account);
        strangers.Warn(call.Terminal);
        _scores.Write(
            call,
            reader.Read().Select(pair => new ScoredPair(pair.User, pair.Item, model.Predict(pair.User, pair.Item))),
            _input.Path(call),
            call.Require(_model));
    }
}
