using System.CommandLine;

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
