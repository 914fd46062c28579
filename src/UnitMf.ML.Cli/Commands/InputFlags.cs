using System.CommandLine;
using System.CommandLine.Parsing;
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

    private readonly Option<string> _time =
        Flags.Text("--time", "COL", "The column of dates. [default: the only one, if it is not the item]");

    private readonly Option<bool> _noTime = Flags.Switch("--no-time", "Ignore any column of dates.");
    private readonly Option<DateOrder?> _dateOrder = Flags.Choice(
        DateReader.OrderFlag, "The order of day, month and year in a date such as 03/04/26.", DateReader.Orders);

    private readonly Option<bool> _wide = Flags.Switch("--wide", "Users run down and items across.");
    private readonly Option<bool> _transpose = Flags.Switch("--transpose", "Items run down and users across.");
    private readonly Option<bool> _usage = Flags.Switch("--usage", "The values are usage counts, as with --count.");
    private readonly Option<bool> _noTrials = Flags.Switch("--no-trials", "Ignore any column of trials.");

    private readonly Option<bool> _noHeader =
        Flags.Switch("--no-header", "The first line is data: user, item, value, unless flags give other numbers.");

    private readonly Option<Scale?> _scale = Flags.Parsed(
        "--scale", "LOW-HIGH", "The range of the values, such as 0-100 or 1-5.", "a range such as 1-5", Scale.Parse);

    private readonly Option<bool> _clip = Flags.Switch("--clip", "A value past its range counts as the nearer end.");
    private readonly Option<bool> _fillDown = Flags.Switch("--fill-down", "A blank id is the one above it.");
    private readonly Option<bool> _noFillDown = Flags.Switch("--no-fill-down", "Skip the lines with a blank id.");
    private readonly Option<string[]> _dropColumns = List(Header.DropFlag, "Leave out these columns; * is any text.");
    private readonly Option<string[]> _dropIds = List("--drop-ids", "Leave out these users and items.");
    private readonly Option<string[]> _keep = List("--keep", "These are ids, though they look like totals or details.");
    private readonly Option<string[]> _successWords = List("--success-words", "These outcomes are successes.");
    private readonly Option<string[]> _failureWords = List("--failure-words", "These outcomes are failures.");
    private readonly Option<string[]> _skipWords = List("--skip-words", "These words stand for no value.");
    private readonly Option<bool> _quotes = Flags.Switch("--quotes", "Quotes enclose fields, however many lines long.");
    private readonly Option<bool> _noQuotes = Flags.Switch("--no-quotes", "Quotes are ordinary characters.");
    private readonly Option<string> _sheet = Flags.Text("--sheet", "NAME", "A workbook's sheet, or a zip's file.");
    private readonly Option<string> _encoding = Flags.Text("--encoding", "NAME", "The encoding, such as windows-1251.");

    private readonly Option<bool> _trustZeros =
        Flags.Switch(FormulaSurvey.TrustFlag, "A 0 that a workbook stores for a formula is its value.");

    private readonly Option<bool> _blankIsZero = Flags.Switch(BlankValues.ZeroFlag, "A blank value or count is 0.");
    private readonly Option<bool> _blankIsUnknown = Flags.Switch(BlankValues.UnknownFlag, "Skip the blank values.");
    private readonly Option<string[]> _levels = List(Levels.Flag, "Words for values, in even steps from 0 to 1.");

    private readonly Option<string?> _separator = Flags.Parsed(
        "--separator", "CHAR", "What stands between fields.", "a punctuation mark, ::, tab or spaces", ParseSeparator);

    private readonly Option<char?> _decimal =
        Flags.Choice<char?>("--decimal", "The decimal mark.", ("point", '.'), ("comma", ','));

    public Argument<string> File { get; } = new("FILE")
    {
        Description =
            "CSV or other text, Excel, Parquet (or its folder), JSON Lines or Matrix Market; - for standard input.",
    };

    /// <summary>Further files, for the commands that take several.</summary>
    public Argument<string[]> MoreFiles { get; } = new("MORE")
    {
        Description = "Further files, which are read as the first is.",
        Arity = ArgumentArity.ZeroOrMore,
        Validators = { RefuseFlags },
    };

    /// <summary>The flags. Scoring takes them all too, so that one set serves a file for every command.</summary>
    public IEnumerable<Option> Options =>
    [
        .. _columns.Values, _time, _noTime, _dateOrder,
        _wide, _transpose, _usage, _scale, _clip, _noTrials, _noHeader, _fillDown, _noFillDown,
        _dropColumns, _dropIds, _keep, _successWords, _failureWords, _skipWords, _levels,
        _blankIsZero, _blankIsUnknown,
        _sheet, _encoding, _separator, _decimal, _quotes, _noQuotes, _trustZeros,
    ];

    public string Path(Invocation call) => call.Parsed.GetRequiredValue(File);

    /// <summary>All the files that were given.</summary>
    public string[] Paths(Invocation call) =>
        call.Parsed.GetValue(File) is { } first ? [first, .. call.Parsed.GetValue(MoreFiles) ?? []] : [];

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
        (Option<bool> sheet, Role down) = call.Get(_transpose) ? (_transpose, Role.Item) : (_wide, Role.User);
        if (call.Get(sheet) && (call.Get(_noHeader) || columns.Keys.Any(role => role != down)))
        {
            throw new UserException(
                $"A wide sheet has ids in its header and values below. With {sheet.Name}, leave out --no-header, " +
                $"and name no column but {down.Flag()}.");
        }

        string[] words = [.. new[] { _successWords, _failureWords, _skipWords }
            .SelectMany(flag => Split(call, flag).Distinct(StringComparer.OrdinalIgnoreCase))];
        if (words.GroupBy(word => word, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1)
            is { Key: string twice })
        {
            throw new UserException($"{Words.Quote(twice)} is given to two of the flags for words. Keep it in one.");
        }

        if (call.Get(_noTrials) && (columns.ContainsKey(Role.Trials) || columns.ContainsKey(Role.Successes)))
        {
            throw new UserException("--no-trials goes with neither --trials nor --successes. Leave one out.");
        }

        if (call.Get(_noTime) && call.Get(_time) is not null)
        {
            throw new UserException("Give --time or --no-time, not both.");
        }

        return new ReadOptions
        {
            Format = new FormatHints(call.Get(_encoding), call.Get(_separator), call.Get(_sheet))
            {
                HasQuotes = Either(call, _quotes, _noQuotes),
                TrustsZeros = call.Get(_trustZeros),
            },
            Columns = columns,
            Time = call.Get(_time),
            NoTime = call.Get(_noTime),
            DateOrder = call.Get(_dateOrder),
            WhyNoDates = model is { Model.HasDates: false } ? "the model was trained without dates" : null,
            Trained = model?.Memory.Options,
            IsKnown = (role, id) => model?.Knows(role, id) ?? false,
            TrainedPoints = item => model?.Memory.PointsOf(item),
            PairsOnly = pairsOnly,
            Wide = call.Get(_wide),
            Transpose = call.Get(_transpose),
            Clip = call.Get(_clip),
            FillDown = Either(call, _fillDown, _noFillDown),
            BlankIsZero = Either(call, _blankIsZero, _blankIsUnknown),
            Levels = ReadLevels(call),
            DropColumns = call.Get(_dropColumns) ?? [],
            DropIds = Split(call, _dropIds),
            Keep = Split(call, _keep),
            SuccessWords = Split(call, _successWords),
            FailureWords = Split(call, _failureWords),
            SkipWords = Split(call, _skipWords),
            Usage = call.Get(_usage),
            NoTrials = call.Get(_noTrials) || !Matters(Role.Trials),
            NoHeader = call.Get(_noHeader),
            Scale = pairsOnly ? null : call.Get(_scale),
            DecimalMark = call.Get(_decimal),
        };
    }

    /// <summary>The parser takes a mistyped flag for one more file.</summary>
    private static void RefuseFlags(ArgumentResult files)
    {
        if (files.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !System.IO.File.Exists(token.Value))
            is { } flag)
        {
            files.AddError($"Unrecognized command or argument '{flag.Value}'.");
        }
    }

    private static Option<string[]> List(string name, string description) =>
        new(name) { HelpName = "A,B", Description = description };

    /// <summary>A name may have a comma in it, so each text counts both whole and in its parts.</summary>
    private static string[] Split(Invocation call, Option<string[]> list) =>
    [
        .. (call.Get(list) ?? [])
            .SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries).Prepend(text))
            .Where(text => text.Length > 0).Distinct(),
    ];

    /// <summary>The flag is given once with commas between the levels, or else once for each.</summary>
    private string[] ReadLevels(Invocation call)
    {
        string[] given = call.Get(_levels) ?? [];
        string[] levels = given is [string list] ? list.Split(',', StringSplitOptions.TrimEntries) : given;
        return levels.Length != 1 && levels.Except([""], StringComparer.OrdinalIgnoreCase).Count() == levels.Length
            ? levels
            : throw new UserException($"{Levels.Flag} takes two words or more, each once, such as low,medium,high.");
    }

    private static bool? Either(
        Invocation call, Option<bool> yes, Option<bool> no) => (call.Get(yes), call.Get(no)) switch
        {
            (true, true) => throw new UserException($"Give {yes.Name} or {no.Name}, not both."),
            (false, false) => null,
            var (isYes, _) => isYes,
        };

    private static string? ParseSeparator(string text) => text switch
    {
        "tab" or @"\t" or "\t" => "\t",
        Separators.Spaces or "space" => Separators.Spaces,
        Separators.DoubleColon => text,
        [>= ' ' and <= '~' and not '"' and var only] when !char.IsAsciiLetterOrDigit(only) => text,
        _ => null,
    };
}
