using System.CommandLine;
using System.Globalization;

namespace UnitMf.ML.Cli.Commands;

/// <summary>Makes flags whose wrong values get a message that says what would be right.</summary>
internal static class Flags
{
    /// <summary>The level of a rate's bounds where no --interval gives one.</summary>
    public static double DefaultLevel { get; } = new RecommendationOptions().IntervalLevel;

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<int?> Whole(string name, int least, int most, string description) => Parsed(
        name,
        "N",
        description,
        most == int.MaxValue ? $"a whole number from {least} up" : $"a whole number from {least} to {most}",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out int n) && n >= least && n <= most
            ? n
            : (int?)null);

    /// <summary>A flag that takes a number with a decimal point.</summary>
    public static Option<double?> Real(
        string name, string valueName, string description, string range, Predicate<double> isValid) => Parsed(
            name,
            valueName,
            description,
            $"a number {range}, such as 0.9",
            text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && isValid(x)
                ? x
                : (double?)null);

    /// <summary>A flag that takes one of a few words, in any letter case.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices) =>
        Parsed(
            name,
            string.Join('|', choices.Select(choice => choice.Word)),
            description,
            "one of " + string.Join(", ", choices.Select(choice => choice.Word)),
            text => choices.FirstOrDefault(c => c.Word.Equals(text, StringComparison.OrdinalIgnoreCase)).Value)!;

    /// <summary>A flag whose <paramref name="parse"/> gives null for text that it refuses.</summary>
    public static Option<T> Parsed<T>(
        string name, string valueName, string description, string expected, Func<string, T> parse) => new(name)
        {
            HelpName = valueName,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                T value = parse(result.Tokens[0].Value);
                if (value is null)
                {
                    result.AddError($"{name} takes {expected}, not {Words.Quote(result.Tokens[0].Value)}.");
                }

                return value;
            },
        };

    public static Option<string> Model(string description = "The model zip to read.") =>
        new("--model") { HelpName = "ZIP", Description = description, Required = true };

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON.");

    public static Option<string> Report(string description = "Also write a page with charts.") =>
        Text("--report", "HTML", description);

    public static Option<bool> OwnScale() =>
        Switch("--own-scale", "Give scores and bounds in the training file's stars, points or counts.");

    public static Option<double?> Interval(string description) =>
        Real("--interval", "LEVEL", description, "above 0 and below 1", level => level is > 0 and < 1);

    public static Option<int?> Rank() =>
        Whole("--rank", 1, 1024, "The number of factors. [default: chosen from the data]");

    public static Option<int?> Threads() =>
        Whole("--threads", 1, 1024, "The most threads to use. [default: all cores]");

    public static Option<int?> Seed() =>
        Whole("--seed", 0, int.MaxValue, "The seed of every random choice. [default: 0]");
}
