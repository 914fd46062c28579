using System.CommandLine;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The flags that say what a ranking or a plan goes by.</summary>
/// <param name="name">The name of the main one.</param>
/// <param name="lead">How its description starts.</param>
internal sealed class BasisFlags(string name, string lead)
{
    private static readonly double DefaultScale = new RecommendationOptions().DrawScale;

    private readonly Option<ScoreBasis?> _basis = Flags.Choice<ScoreBasis?>(
        name,
        $"{lead} the lower bound (safe), the upper one, or a draw (explores while it earns). [default: score]",
        ("score", ScoreBasis.Score),
        ("lower", ScoreBasis.LowerBound),
        ("upper", ScoreBasis.UpperBound),
        ("draw", ScoreBasis.Draw));

    private readonly Option<int?> _seed = Flags.Seed();

    private readonly Option<double?> _scale = Flags.Real(
        "--draw-scale",
        "SHARE",
        $"How much of the uncertainty a draw has. [default: {Words.Short(DefaultScale)}]",
        "from 0 to 1",
        scale => scale is >= 0 and <= 1);

    public IEnumerable<Option> Options => [_basis, _seed, _scale];

    public (ScoreBasis Basis, int Seed, double DrawScale) Read(Invocation call)
    {
        ScoreBasis basis = call.Get(_basis) ?? ScoreBasis.Score;
        return basis == ScoreBasis.Draw || (call.Get(_seed), call.Get(_scale)) is (null, null)
            ? (basis, call.Get(_seed) ?? 0, call.Get(_scale) ?? DefaultScale)
            : throw new UserException($"--seed and --draw-scale are for a draw. Add {name} draw, or leave them out.");
    }
}
