using System.CommandLine;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

/// <summary>One of the tool's commands. It reports failure by throwing, mostly <see cref="UserException"/>.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the help, without the leading "unitmf". The first is the most usual.</summary>
    public abstract string[] Examples { get; }

    public abstract void Run(Invocation call);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Add(option);
        }
    }
}

/// <summary>One run of a command: its arguments, its streams, and the signal to stop.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Require<T>(Option<T> option) => Parsed.GetRequiredValue(option);
}
