using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _user = Flags.Text("--user", "ID", "The user.");
    private readonly Option<string> _item = Flags.Text("--item", "ID", "The item.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly ForecastFlags _forecast = new();

    public ExplainCommand()
        : base("explain", "Take one score apart, and say how many cells it rests on.")
    {
        _user.Required = _item.Required = true;
        AddAll(_model, _user, _item, _forecast.At, _json);
    }

    public override string[] Examples => ["explain --model model.zip --user Ana --item lighting"];

    public override void Run(Invocation call)
    {
        UnitMfModelParameters model = _forecast.Apply(call, ModelFile.Load(call.Require(_model)).Model);
        ScoreExplanation why = model.Explain(call.Require(_user), call.Require(_item));
        if (call.Get(_json))
        {
            Json.Write(call.Terminal.Output, why);
            return;
        }

        foreach (string line in why.ToString().Split('\n'))
        {
            call.Terminal.Print(line);
        }
    }
}
