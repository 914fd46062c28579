using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Output;

/// <summary>A table that is written as its rows come.</summary>
/// <param name="Headings">The names of the columns.</param>
/// <param name="Rows">Strings are ids. Anything else is a truth value or a number, written with all its digits.</param>
internal sealed record Listing(string[] Headings, IEnumerable<object[]> Rows);

/// <summary>A file for a table, in the format that its ending names. Without one it is CSV.</summary>
internal sealed class TableFile
{
    public const string JsonEnding = ".json", WorkbookEnding = ".xlsx";

    private const string TabsEnding = ".tsv";

    /// <summary>Checks the ending, and that the file can be written.</summary>
    /// <param name="path">Where to write.</param>
    /// <param name="inputs">The files that the command reads, which it must never replace.</param>
    /// <param name="allowsJson">Whether the caller can write JSON there, in place of the table.</param>
    public TableFile(string path, string?[] inputs, bool allowsJson = false)
    {
        File = AtomicFile.Prepare(path, inputs);
        string[] tables = [".csv", TabsEnding, WorkbookEnding];
        Ending = Endings.Require(path, allowsJson ? [.. tables, JsonEnding] : tables);
    }

    public AtomicFile File { get; }

    public string Ending { get; }

    public void Write(Listing table, CancellationToken cancellation)
    {
        if (Ending == WorkbookEnding)
        {
            File.Write(stream => Xlsx.Write(stream, table), cancellation);
        }
        else
        {
            File.WriteText(writer => Csv.Write(writer, table, Ending == TabsEnding ? '\t' : ','), cancellation);
        }
    }
}
