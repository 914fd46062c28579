using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Samples;

/// <summary>Loads plain CSV files whose header names the columns user, item, value and optionally trials.</summary>
internal static class CellFiles
{
    public const string Trials = "Trials";

    /// <summary>Loads one file, or pools a folder's train.csv and test.csv so that they can be split anew.</summary>
    public static IDataView Load(MLContext ml, string path)
    {
        string[] files = Directory.Exists(path)
            ? [Path.Combine(path, "train.csv"), Path.Combine(path, "test.csv")]
            : [path];
        if (files.Select(file => File.ReadLines(file).FirstOrDefault() ?? "").Distinct().ToList() is not [var line])
        {
            throw new InvalidDataException($"The files in {path} have different headers. Give them the same columns.");
        }

        string[] header = line.Split(',');
        List<TextLoader.Column> columns =
        [
            new("User", DataKind.String, Find("user")),
            new("Item", DataKind.String, Find("item")),
            new("Label", DataKind.Single, Find("value")),
        ];
        if (header.Contains("trials"))
        {
            columns.Add(new(Trials, DataKind.Single, Find("trials")));
        }

        var format = new TextLoader.Options
        {
            Columns = [.. columns],
            Separators = [','],
            HasHeader = true,
            AllowQuoting = true,
            MissingRealsAsNaNs = true,
        };
        return ml.Data.CreateTextLoader(format).Load(files);

        int Find(string name) => header.Contains(name)
            ? Array.IndexOf(header, name)
            : throw new InvalidDataException($"{files[0]} has no column '{name}'. It needs user, item and value.");
    }
}
