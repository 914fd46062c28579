namespace UnitMf.ML.Cli.Files;

/// <summary>
/// One table in many Parquet files, as Spark, DuckDB, pandas and polars write it. A folder such as "item=fx" gives that
/// field to every row below it.
/// </summary>
internal sealed class ParquetFolder : ITable
{
    private const string NullKey = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>Delta Lake and Hudi keep replaced files too, and note in these folders which still count.</summary>
    private static readonly string[] Logs = ["_delta_log", ".hoodie"];

    private readonly InputFile _folder;
    private readonly List<Part> _parts = [];

    public ParquetFolder(InputFile folder)
    {
        _folder = folder;
        if (Logs.Any(log => Directory.Exists(Path.Combine(Name, log))))
        {
            throw new UserException(
                $"{Name} is a Delta Lake or Hudi table, whose files hold deleted rows too. " +
                "Export it as plain Parquet.");
        }

        foreach (string path in ListFiles(Name))
        {
            _parts.Add(Describe(path, rowsBefore: _parts is [.., var last] ? last.RowsBefore + last.RowCount : 0));
        }

        Names = _parts is [var first, ..]
            ? first.Names
            : throw new UserException($"{Name} is a folder with no table in it. Check the name.");
        if (_parts.Find(part => !part.Names.Order().SequenceEqual(Names.Order())) is { } other)
        {
            throw new UserException(
                $"{Name} is not one table: {first.Path} has the columns {Words.QuoteAll(Names)}, and {other.Path} " +
                $"has {Words.QuoteAll(other.Names)}. Keep the files of each table in a folder of their own.");
        }
    }

    public string Name => _folder.Name;

    public string Format => $"a folder of {Words.Count(_parts.Count, ParquetTable.Kind)}";

    public string[] Names { get; }

    public string Locate(long line, int column)
    {
        Part part = _parts.FindLast(part => part.RowsBefore < line) ?? _parts[0];
        return $"{part.Path}, row {line - part.RowsBefore}";
    }

    public IEnumerable<Row> ReadRows()
    {
        foreach (Part part in _parts)
        {
            using var file = InputFile.Open(part.Path, _folder.Cancellation);
            int[]? order =
                part.Names.SequenceEqual(Names) ? null : Array.ConvertAll(Names, name => part.Names.IndexOf(name));
            foreach (Row row in new ParquetTable(file).ReadRows())
            {
                string[] fields = [.. row.Fields, .. part.Keys];
                yield return new Row(
                    part.RowsBefore + row.Line, order is null ? fields : Array.ConvertAll(order, at => fields[at]));
            }
        }
    }

    /// <summary>Whether a file or a folder is a writer's bookkeeping, such as _SUCCESS or a checksum.</summary>
    private static bool IsBookkeeping(string name) => name is ['_' or '.', ..] && !name.Contains('=');

    private static IEnumerable<string> ListFiles(string folder) => Directory.EnumerateFileSystemEntries(folder)
        .Where(path => !IsBookkeeping(Path.GetFileName(path))).Order(StringComparer.Ordinal)
        .SelectMany(path => Directory.Exists(path) ? ListFiles(path) : [path]);

    private Part Describe(string path, long rowsBefore)
    {
        using var file = InputFile.Open(path, _folder.Cancellation);
        ParquetTable table = file.IsParquet() ? new(file) : throw new UserException(
            $"{Name} is a folder, which can be read only if all its files are Parquet, and {path} is not. Move that " +
            "out, or name the table's files themselves.");

        // Some writers keep the key in the files as well, where it has its exact type.
        (string Name, string Value)[] keys =
        [
            .. from folder in Path.GetRelativePath(Name, path).Split(Path.DirectorySeparatorChar)[..^1]
               let key = Array.ConvertAll(folder.Split('=', 2), text => Row.Trim(Uri.UnescapeDataString(text)))
               where key.Length == 2 && !table.Names.Contains(key[0])
               select (key[0], key[1] == NullKey ? "" : key[1]),
        ];
        return new Part(
            path,
            [.. table.Names, .. keys.Select(key => key.Name)],
            [.. keys.Select(key => key.Value)],
            rowsBefore,
            table.RowCount);
    }

    /// <summary>One file. Its names are those of its own columns, and then those of the keys in its path.</summary>
    private sealed record Part(string Path, string[] Names, string[] Keys, long RowsBefore, long RowCount);
}
