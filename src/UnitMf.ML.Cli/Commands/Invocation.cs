using System.CommandLine;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

/// <summary>One run of a command: its arguments, its streams, and the signal to stop.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Require<T>(Option<T> option) => Parsed.GetRequiredValue(option);
}
