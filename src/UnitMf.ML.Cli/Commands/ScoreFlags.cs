using System.CommandLine;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

internal sealed record ScoredPair(string User, string Item, float Score);

/// <summary>Where a list of scores goes, and in what form.</summary>
internal sealed class ScoreFlags
{
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<string> _output =
        Flags.Text("--output", "FILE", "Write the scores to this file, whole or not at all.");

    public IEnumerable<Option> Options => [_output, _json];

    /// <param name="call">The command's run.</param>
    /// <param name="scores">The scores, which are written as they come.</param>
    /// <param name="inputs">The files that the command reads.</param>
    public void Write(Invocation call, IEnumerable<ScoredPair> scores, params string[] inputs)
    {
        if (call.Get(_output) is { } path)
        {
            AtomicFile.Prepare(path, inputs).WriteText(writer => Write(writer, isScreen: false), call.Cancellation);
        }
        else
        {
            Write(call.Terminal.Output, call.Terminal.OutputIsScreen);
        }

        void Write(TextWriter writer, bool isScreen)
        {
            IEnumerable<ScoredPair> untilStopped = scores.Select(pair =>
            {
                call.Cancellation.ThrowIfCancellationRequested();
                return pair;
            });
            if (call.Get(_json))
            {
                Json.WriteAll(writer, untilStopped);
            }
            else
            {
                var rows = untilStopped.Select(pair => new object[] { pair.User, pair.Item, pair.Score });
                Csv.Write(writer, ["user", "item", "score"], rows, isScreen);
            }
        }
    }
}
