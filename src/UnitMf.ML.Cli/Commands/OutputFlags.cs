using System.CommandLine;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Commands;

/// <summary>Where a command's table goes, and in what form.</summary>
internal sealed class OutputFlags
{
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<string> _output =
        Flags.Text("--output", "FILE", "Write to this .csv, .tsv, .xlsx or .json file, whole or not at all.");

    public IEnumerable<Option> Options => [_output, _json];

    public string? Path(Invocation call) => call.Get(_output);

    /// <summary>Checks the destination, and gets what writes a result there: as the table, or else as JSON.</summary>
    /// <param name="call">The command's run.</param>
    /// <param name="inputs">The files that the command reads.</param>
    public Action<Listing, Action<TextWriter>> Prepare(Invocation call, params string?[] inputs)
    {
        TableFile? file = Path(call) is { } path ? new(path, inputs, allowsJson: true) : null;
        bool isJson = call.Get(_json) || file?.Ending == TableFile.JsonEnding;
        return (file, isJson) switch
        {
            (null, true) => (_, writeJson) => writeJson(call.Terminal.Output),
            (null, false) => (table, _) =>
                Csv.Write(call.Terminal.Output, table, isScreen: call.Terminal.OutputIsScreen),
            (_, false) => (table, _) => file.Write(table, call.Cancellation),
            ({ Ending: TableFile.WorkbookEnding }, true) => throw new UserException(
                $"{file.File.Name} is a workbook, which cannot hold JSON. Leave out --json, or end it in .json."),
            (_, true) => (_, writeJson) => file.File.WriteText(writeJson, call.Cancellation),
        };
    }
}
