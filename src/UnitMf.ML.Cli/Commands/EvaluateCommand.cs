using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

internal sealed class EvaluateCommand : ToolCommand
{
    private readonly DataFlags _data = new();
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<bool> _json = Flags.Json();
    private readonly Option<double?> _interval = Flags.Interval("Also measure intervals of this level.");

    public EvaluateCommand()
        : base("evaluate", "Measure a model on cells that it was not trained on.")
    {
        Add(_data.Input.File);
        AddAll([_model, _interval, _json, .. _data.Options]);
    }

    public override string[] Examples =>
        ["evaluate test.csv --model model.zip", "evaluate test.csv --model model.zip --interval 0.9"];

    public override void Run(Invocation call)
    {
        double? level = call.Get(_interval);
        var zip = ModelFile.Load(call.Require(_model), needsIntervals: level is not null);
        UnitMfModelParameters model = zip.Model;
        Dataset data = _data.Load(call, zip).Data;
        var strangers = new Strangers(model);
        Array.ForEach(data.Cells, cell => strangers.Check(cell.User, cell.Item));
        strangers.Warn(call.Terminal);

        // A pair that the model knows is a fair test once it comes with a date that the model has not reached.
        bool MayBeKnown(Cell cell) => !(cell.Date > model.LatestDate) && model.WasTried(cell.User, cell.Item);
        if (model.HasSeenPairs && data.Cells.Count(MayBeKnown) is > 0 and int trained)
        {
            call.Terminal.Tell(
                $"Warning: the model was trained on the pairs of {Words.Whole(trained)} of these " +
                $"{Words.Count(data.Cells.Length, "cell")}, so the figures may flatter it. " +
                (model.LatestDate is { } latest
                    ? $"Test on dates after {Words.Date(latest)}, or use unitmf backtest."
                    : "With only one file, use unitmf compare."));
        }

        UnitMfMetrics m = data.Measure(model, level);
        if (call.Get(_json))
        {
            Json.Write(call.Terminal.Output, m);
            return;
        }

        call.Terminal.Print(
            $"{model.Method} on {Words.Count(m.CellCount, "cell")}: RMSE {Words.Rate(m.RootMeanSquaredError)}, " +
            $"MAE {Words.Rate(m.MeanAbsoluteError)}, {Words.Count(m.OutOfRangeScoreCount, "score")} outside 0 to 1.");
        if (level is double share)
        {
            call.Terminal.Print(
                $"Its {Words.Percent(share)} intervals hold {Words.Percent(m.IntervalCoverage)} of the values: mean " +
                $"width {Words.Rate(m.MeanIntervalWidth)}, interval score {Words.Rate(m.IntervalScore)}.");
        }

        call.Terminal.Print();
        call.Terminal.Print(new TextGrid(
            ["Top N", "Precision", "If random", "Recall", "If random", "Items ranked"],
            [
                .. m.PrecisionAt.Keys.Select(n => (string[])
                [
                    Words.Whole(n),
                    .. new[] { m.PrecisionAt, m.RandomPrecisionAt, m.RecallAt, m.RandomRecallAt }
                        .Select(figure => Words.Fixed(figure[n], 3)),
                    Words.Whole(m.RankedGroupCountAt[n]),
                ]),
            ]));
    }
}
