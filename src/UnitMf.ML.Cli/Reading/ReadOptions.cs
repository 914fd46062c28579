using System.Globalization;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>What the user has said about a file. Whatever is left out is found from the file.</summary>
internal sealed record ReadOptions
{
    public FormatHints Format { get; init; } = new();

    /// <summary>The columns that were given by flag, each as a name or as a number counted from 1.</summary>
    public IReadOnlyDictionary<Role, string> Columns { get; init; } = new Dictionary<Role, string>();

    /// <summary>What the id columns were called in the file that the model at hand was trained on.</summary>
    public IReadOnlyDictionary<Role, string> TrainedColumns { get; init; } = new Dictionary<Role, string>();

    /// <summary>Whether only user, item and any trials matter, as when scoring.</summary>
    public bool PairsOnly { get; init; }

    public bool Wide { get; init; }

    public bool NoHeader { get; init; }

    public bool NoTrials { get; init; }

    /// <summary>Whether the values are usage counts, whatever their columns are called.</summary>
    public bool Usage { get; init; }

    public Scale? Scale { get; init; }

    public char? DecimalMark { get; init; }

    public bool IsColumnName(string text) => ColumnNames.IsUsual(text) || Columns.Values.Concat(TrainedColumns.Values)
        .Any(name => name.Length > 0 && !int.TryParse(name, out _) && ColumnNames.Match(name, text));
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

    public override string ToString() => $"{Words.Short(Low)} to {Words.Short(High)}";

    [GeneratedRegex(@"^((?<low>-?[0-9]{1,15}(\.[0-9]+)?)(-|\.\.|:))?(?<high>-?[0-9]{1,15}(\.[0-9]+)?)$")]
    private static partial Regex Range();
}
