using System.CommandLine;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The data file, and the flags that say how to read it. Every command that takes a file has them.</summary>
internal sealed class InputFlags(bool pairsOnly)
{
    private readonly Dictionary<Role, Option<string>> _columns = new (Role Role, string Holds)[]
    {
        (Role.User, "users, by name or by number"),
        (Role.Item, "items"),
        (Role.Value, "values from 0 to 1"),
        (Role.Trials, "trials or impressions behind each value"),
        (Role.Successes, "successes or clicks out of those trials"),
        (Role.Outcome, "outcomes in a raw log, such as 1/0 or yes/no"),
        (Role.Count, "usage counts, which become shares of each user's highest"),
    }.ToDictionary(each => each.Role, each => Flags.Text(each.Role.Flag(), "COL", $"The column of {each.Holds}."));

    private readonly Option<bool> _wide = Flags.Switch("--wide", "Users run down and items across.");
    private readonly Option<bool> _usage = Flags.Switch("--usage", "The values are usage counts, as with --count.");
    private readonly Option<bool> _noTrials = Flags.Switch("--no-trials", "Ignore any column of trials.");

    private readonly Option<bool> _noHeader =
        Flags.Switch("--no-header", "The first line is data: user, item, value, unless flags give other numbers.");

    private readonly Option<Scale?> _scale = Flags.Parsed(
        "--scale", "LOW-HIGH", "The range of the values, such as 0-100 or 1-5.", "a range such as 1-5", Scale.Parse);

    private readonly Option<string> _sheet = Flags.Text("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<string> _encoding = Flags.Text("--encoding", "NAME", "The encoding, such as windows-1251.");

    private readonly Option<char?> _separator = Flags.Parsed(
        "--separator", "CHAR", "The character between fields, or tab.", "a punctuation mark or tab", ParseSeparator);

    private readonly Option<char?> _decimal =
        Flags.Choice<char?>("--decimal", "The decimal mark.", ("point", '.'), ("comma", ','));

    public Argument<string> File { get; } = new("FILE")
    {
        Description = "CSV or TSV (gzipped or not), .xlsx, or - for standard input.",
    };

    /// <summary>The flags. Scoring takes them all too, so that one set serves a file for every command.</summary>
    public IEnumerable<Option> Options =>
        [.. _columns.Values, _wide, _usage, _scale, _noTrials, _noHeader, _sheet, _encoding, _separator, _decimal];

    public string Path(Invocation call) => call.Parsed.GetRequiredValue(File);

    public static InputFile Open(Invocation call, string path) => path == "-"
        ? InputFile.Spool("standard input", call.Terminal.Input, call.Cancellation)
        : InputFile.Open(path, call.Cancellation);

    public static void RequireOnePipe(IEnumerable<string?> paths)
    {
        if (paths.Count(path => path == "-") > 1)
        {
            throw new UserException("Only one file can come from standard input. Name the others.");
        }
    }

    public InputFile Open(Invocation call) => Open(call, Path(call));

    /// <param name="call">The command's run.</param>
    /// <param name="model">The model that the file is for, if there is one yet.</param>
    /// <param name="withTrials">Whether pairs are read with their trials.</param>
    public ReadOptions Bind(Invocation call, ModelFile? model, bool withTrials = false)
    {
        bool Matters(Role role) => !pairsOnly || role is Role.User or Role.Item || (withTrials && role == Role.Trials);
        var columns = _columns
            .Where(flag => call.Get(flag.Value) is not null && Matters(flag.Key))
            .ToDictionary(flag => flag.Key, flag => call.Require(flag.Value));
        if (call.Get(_wide) && (call.Get(_noHeader) || columns.Keys.Any(role => role != Role.User)))
        {
            throw new UserException(
                "A wide sheet has its items in the header and its values below. With --wide, leave out " +
                "--no-header, and name no column but --user.");
        }

        if (call.Get(_noTrials) && (columns.ContainsKey(Role.Trials) || columns.ContainsKey(Role.Successes)))
        {
            throw new UserException("--no-trials goes with neither --trials nor --successes. Leave one out.");
        }

        return new ReadOptions
        {
            Format = new FormatHints(call.Get(_encoding), call.Get(_separator), call.Get(_sheet)),
            Columns = columns,
            TrainedColumns = model?.IdColumns ?? new Dictionary<Role, string>(),
            PairsOnly = pairsOnly,
            Wide = call.Get(_wide),
            Usage = call.Get(_usage),
            NoTrials = call.Get(_noTrials) || !Matters(Role.Trials),
            NoHeader = call.Get(_noHeader),
            Scale = pairsOnly ? null : call.Get(_scale),
            DecimalMark = call.Get(_decimal),
        };
    }

    private static char? ParseSeparator(string text) => text switch
    {
        "tab" or @"\t" or "\t" => '\t',
        [>= ' ' and <= '~' and not '"' and var only] when !char.IsAsciiLetterOrDigit(only) => only,
        _ => null,
    };
}
