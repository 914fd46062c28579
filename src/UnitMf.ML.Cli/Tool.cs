using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using UnitMf.ML.Cli.Commands;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli;

/// <summary>Parses the arguments, runs one command, and turns failures into messages.</summary>
internal static class Tool
{
    public const int Failed = 1;
    public const int Misused = 2;
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        ToolCommand[] commands =
        [
            new CompareCommand(), new BacktestCommand(), new TrainCommand(), new PredictCommand(),
            new RecommendCommand(), new AssignCommand(), new SuggestCommand(), new ExplainCommand(),
            new UpdateCommand(), new FoldInCommand(), new EvaluateCommand(), new ExportCommand(),
        ];
        var root = new Command("unitmf", "Predicts the unknown cells of a user × item table of values from 0 to 1.")
        {
            new HelpOption { Action = new HelpWithExamples(commands) },
            new VersionOption(),
        };
        foreach (ToolCommand command in commands)
        {
            // Off the calling thread, so that Ctrl-C ends the process even while a read is blocked.
            command.SetAction((parsed, token) => Task.Run(
                () => Run(command, new Invocation(parsed, terminal, token)), CancellationToken.None));
            root.Add(command);
        }

        // An id such as @ana is not a file of more arguments.
        ParseResult result = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (result.Action is ParseErrorAction)
        {
            foreach (string message in result.Errors.Select(error => error.Message).Distinct())
            {
                terminal.Tell($"Error: {message}");
            }

            Command named = result.CommandResult.Command;
            terminal.Tell($"See unitmf {(named == root ? "" : named.Name + " ")}--help");
            return Misused;
        }

        var streams = new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error };
        return await result.InvokeAsync(streams, cancellation);
    }

    private static int Run(ToolCommand command, Invocation call)
    {
        try
        {
            command.Run(call);
            return 0;
        }
        catch (Exception) when (call.Cancellation.IsCancellationRequested)
        {
            call.Terminal.Tell("Interrupted.");
            return Interrupted;
        }
        catch (Exception failure) when (Explain(failure) is { } message)
        {
            call.Terminal.Tell($"Error: {message}");
            return Failed;
        }
    }

    /// <summary>The message for a failure that the user can mend, or null for a bug, which keeps its trace.</summary>
    private static string? Explain(Exception? failure) => failure switch
    {
        null => null,
        UserException or IOException or UnauthorizedAccessException => failure.Message,
        NotSupportedException { Source: "UnitMf.ML" } => failure.Message,
        OutOfMemoryException => "There is not enough memory. Use fewer cells, or a lower --rank.",

        // ML.NET wraps what its cursors throw.
        _ => Explain(failure.InnerException),
    };

    private sealed class HelpWithExamples(ToolCommand[] commands) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int exitCode = new HelpAction().Invoke(parseResult);
            IEnumerable<string> examples = parseResult.CommandResult.Command is ToolCommand command
                ? command.Examples
                : commands.Select(each => each.Examples[0]);
            parseResult.InvocationConfiguration.Output.WriteLine(
                string.Join($"{Environment.NewLine}  unitmf ", examples.Prepend("Examples:")));
            return exitCode;
        }
    }
}
