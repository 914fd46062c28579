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

    /// <summary>
    /// Of some files, loads the one whose first column is headed user, or item; null if there is none.
    /// </summary>
    public static IDataView? LoadAttributes(MLContext ml, IEnumerable<string> files, string side)
    {
        foreach (string file in files)
        {
            string[] header = (File.ReadLines(file).FirstOrDefault() ?? "").Split(',');
            if (header[0] is not ("user" or "item"))
            {
                throw new InvalidDataException($"{file} starts with the column '{header[0]}'. It needs user or item.");
            }

            if (side.Equals(header[0], StringComparison.OrdinalIgnoreCase))
            {
                // All as text: the trainer finds out which columns hold numbers, dates, categories or tags.
                TextLoader.Column[] columns =
                    [.. header.Select((name, n) => new TextLoader.Column(n == 0 ? side : name, DataKind.String, n))];
                return ml.Data.LoadFromTextFile(file, columns, ',', hasHeader: true, allowQuoting: true);
            }
        }

        return null;
    }
}
