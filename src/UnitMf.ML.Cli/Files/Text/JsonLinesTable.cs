using System.Text.Json;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Files;

/// <summary>JSON Lines: an object on each line, whose keys are the columns.</summary>
internal sealed partial class JsonLinesTable : ITable
{
    private readonly TextFile _text;
    private readonly OrderedDictionary<string, int> _columns = [];

    /// <summary>Reads the whole file for its keys, since any line may bring a new one.</summary>
    public JsonLinesTable(TextFile text)
    {
        _text = text;
        if (WholeTable().IsMatch(text.Start))
        {
            throw text.Fail(
                1,
                "this is one JSON document. Write an object on each line, as pandas does with " +
                "orient=\"records\", lines=True.");
        }

        foreach ((long line, string json) in text.ReadLines())
        {
            foreach ((string key, _) in Parse(line, json))
            {
                _columns.TryAdd(key, _columns.Count);
            }

            if (_columns.Count > Limits.Columns)
            {
                throw text.Fail(line, Limits.TooManyColumns);
            }

            if (line * _columns.Count > Limits.SheetCells)
            {
                throw text.Fail(
                    line, $"lines times keys pass the limit of {Words.Whole(Limits.SheetCells)}. Save it as CSV.");
            }
        }

        Names = [.. _columns.Keys.Select(Row.Trim)];
    }

    public string Name => _text.Name;

    public string Format => $"{_text.Format}, JSON Lines";

    public string[] Names { get; }

    public static bool Starts(string text) => ObjectStart().IsMatch(text);

    public string Locate(long line, int column) => $"{Name}, line {line}";

    public IEnumerable<Row> ReadRows()
    {
        foreach ((long line, string json) in _text.ReadLines())
        {
            string[] fields = new string[_columns.Count];
            Array.Fill(fields, "");
            foreach ((string key, string value) in Parse(line, json))
            {
                fields[_columns[key]] = value;
            }

            yield return new Row(line, fields);
        }
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => Row.Trim(value.GetString()!),
        JsonValueKind.Array => FieldText.OfList(
            [.. value.EnumerateArray().Select(Text)],
            areText: value.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.String)),
        _ => value.GetRawText(),
    };

    /// <summary>An array, an object over several lines, or one that has each column by row number.</summary>
    [GeneratedRegex(@"^\s*(\[|\{[ \t]*[\r\n]|\{""[^""]*"": ?\{""0"":)")]
    private static partial Regex WholeTable();

    [GeneratedRegex(@"^[\s\[]*\{\s*[""}]")]
    private static partial Regex ObjectStart();

    /// <summary>Python writes NaN for a missing number, though JSON has no such word.</summary>
    [GeneratedRegex(@"(""(?:[^""\\]|\\.)*"")|\bNaN\b", RegexOptions.NonBacktracking)]
    private static partial Regex StringOrNaN();

    private (string Key, string Value)[] Parse(long line, string json)
    {
        json = Row.Trim(json);
        if (json.Contains("NaN", StringComparison.Ordinal))
        {
            json = StringOrNaN().Replace(json, match => match.Groups[1].Success ? match.Value : "null");
        }

        try
        {
            using var document =
                JsonDocument.Parse(json is "" ? "{}" : json, new() { AllowDuplicateProperties = false });
            return [.. document.RootElement.EnumerateObject().Select(pair => (pair.Name, Text(pair.Value)))];
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw _text.Fail(
                line, "the line is not one whole JSON object, with each key once. Correct it, or remove it.");
        }
    }
}
