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

    /// <summary>Whether only user and item matter, as when scoring.</summary>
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
