using System.Text.Json.Nodes;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// The index of a table that pandas wrote as Parquet. It belongs before the columns, but pandas stores it after them.
/// An index that counts in even steps, such as 101 to 130, is not stored at all, and only described in the metadata.
/// </summary>
internal sealed class PandasIndex
{
    private readonly HashSet<string> _stored;
    private readonly long _start, _step;

    public PandasIndex(IReadOnlyDictionary<string, string> metadata, long rowCount)
    {
        JsonArray levels =
            JsonNode.Parse(metadata.GetValueOrDefault("pandas", "{}"))?["index_columns"]?.AsArray() ?? [];
        _stored = [.. levels.OfType<JsonValue>().Select(name => $"{name}")];

        // Without a name it only numbers the rows. With another length it is that of a table that was cut up later.
        if (levels is [JsonObject range] && range["name"] is { } name)
        {
            (_start, _step) = ((long)range["start"]!, (long)range["step"]!);
            bool fits = Math.Ceiling((double)((long)range["stop"]! - _start) / _step) == rowCount;
            UnstoredNames = fits ? [Row.Trim($"{name}")] : [];
        }
    }

    /// <summary>The name of an index that has no column in the file, if there is one.</summary>
    public string[] UnstoredNames { get; } = [];

    /// <summary>A column's name, as pandas would write it in a CSV file.</summary>
    public static string HeadingOf(string column) =>
        column.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : Row.Trim(column);

    public bool IsStoredIn(string column) => _stored.Contains(column);

    /// <summary>Puts any such index before the stored fields of a row, counted from 0.</summary>
    public string[] Prepend(long row, string[] stored) =>
        UnstoredNames is [] ? stored : [FieldText.Of(_start + (row * _step)), .. stored];
}
