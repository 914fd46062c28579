using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// What the user has said about a file. Whatever is left out is found from the file. Models keep these as JSON, so the
/// names of the properties are part of their format.
/// </summary>
internal sealed record ReadOptions
{
    /// <summary>The columns by role, each as a name or as a number counted from 1.</summary>
    public IReadOnlyDictionary<Role, string> Columns { get; init; } = new Dictionary<Role, string>();

    public bool Wide { get; init; }

    /// <summary>Whether the sheet is wide, with users across.</summary>
    public bool Transpose { get; init; }

    /// <summary>Whether a flag says that the table is a wide sheet, whichever way it runs.</summary>
    [JsonIgnore]
    public bool ForcesWide => Wide || Transpose;

    public bool NoHeader { get; init; }

    public bool NoTrials { get; init; }

    /// <summary>Whether the values are usage counts, whatever their columns are called.</summary>
    public bool Usage { get; init; }

    public Scale? Scale { get; init; }

    /// <summary>Whether a value past an end of its scale counts as that end.</summary>
    public bool Clip { get; init; }

    public bool? FillDown { get; init; }

    /// <summary>Whether a blank stands for 0, or else for a value that is unknown.</summary>
    public bool? BlankIsZero { get; init; }

    /// <summary>Words for values, in even steps from 0 to 1.</summary>
    public string[] Levels { get; init; } = [];

    /// <summary>The column of dates, as a name or a number.</summary>
    public string? Time { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string[] DropColumns { get; init; } = [];

    public string[] DropIds { get; init; } = [];

    /// <summary>The labels that are ids, whatever they look like.</summary>
    public string[] Keep { get; init; } = [];

    public string[] SuccessWords { get; init; } = [];

    public string[] FailureWords { get; init; } = [];

    public string[] SkipWords { get; init; } = [];

    [JsonIgnore]
    public FormatHints Format { get; init; } = new();

    [JsonIgnore]
    public char? DecimalMark { get; init; }

    [JsonIgnore]
    public bool NoTime { get; init; }

    /// <summary>Why the command can make no use of dates, as the end of a sentence; null if it can.</summary>
    [JsonIgnore]
    public string? WhyNoDates { get; init; }

    /// <summary>Whether only user, item and any trials matter, as when scoring.</summary>
    [JsonIgnore]
    public bool PairsOnly { get; init; }

    /// <summary>How the model at hand had its training file read.</summary>
    [JsonIgnore]
    public ReadOptions? Trained { get; init; }

    /// <summary>Whether the model at hand has a user or an item.</summary>
    [JsonIgnore]
    public Func<Role, string, bool> IsKnown { get; init; } = (_, _) => false;

    /// <summary>An item's full marks in the gradebook that the model at hand was trained on.</summary>
    [JsonIgnore]
    public Func<string, double?> TrainedPoints { get; init; } = _ => null;

    public bool IsColumnName(string text) => ColumnNames.IsUsual(text)
        || Columns.Values.Concat(Trained?.Columns.Values ?? [])
            .Any(name => name.Length > 0 && !int.TryParse(name, out _) && ColumnNames.Match(name, text));

    public bool Keeps(string label) => Keep.Contains(label);

    public bool Drops(string id) => DropIds.Contains(id);

    public bool Skips(string field) => Has(SkipWords, field);

    public bool? Outcome(string field) =>
        Has(SuccessWords, field) ? true : Has(FailureWords, field) ? false : Vocabulary.Outcome(field);

    public bool IsOutcome(string field) => Outcome(field) is not null;

    public double? Level(string field) =>
        Levels.IndexOf(field, StringComparer.OrdinalIgnoreCase) is >= 0 and int step
            ? step / (Levels.Length - 1.0)
            : null;

    /// <summary>Whether a field stands for no value, and no flag has given it one.</summary>
    public bool IsBlank(string field) => Vocabulary.IsMissing(field) && !IsOutcome(field) && Level(field) is null;

    private static bool Has(string[] words, string field) =>
        words.Length > 0 && words.Contains(field, StringComparer.OrdinalIgnoreCase);
}

/// <summary>The range on which a file's values are written, such as 1 to 5 stars.</summary>
internal sealed partial record Scale(double Low, double High)
{
    public static Scale Unit { get; } = new(0, 1);

    /// <summary>Reads "1-5", "1..5", "-10..10", or "100" for 0 to 100. Null if the text is no such range.</summary>
    public static Scale? Parse(string text)
    {
        GroupCollection groups = Range().Match(text).Groups;
        double End(string name) =>
            groups[name].Success ? double.Parse(groups[name].Value, CultureInfo.InvariantCulture) : 0;
        return End("low") < End("high") ? new Scale(End("low"), End("high")) : null;
    }

    public double ToUnit(double value) => (value - Low) / (High - Low);

    public double FromUnit(double share) => Low + (share * (High - Low));

    public override string ToString() => $"{Words.Short(Low)} to {Words.Short(High)}";

    [GeneratedRegex(@"^((?<low>-?[0-9]{1,15}(\.[0-9]+)?)(-|\.\.|:))?(?<high>-?[0-9]{1,15}(\.[0-9]+)?)$")]
    private static partial Regex Range();
}
