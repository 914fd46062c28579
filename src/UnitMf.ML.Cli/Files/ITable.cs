namespace UnitMf.ML.Cli.Files;

/// <summary>Rows of text from a file, whatever its format.</summary>
internal interface ITable
{
    /// <summary>The file's name, for messages.</summary>
    string Name { get; }

    /// <summary>How the bytes were understood, such as "UTF-16, tabs".</summary>
    string Format { get; }

    /// <summary>The character between fields, or null for a worksheet, whose rows cannot be ragged.</summary>
    char? Separator { get; }

    /// <summary>Streams every row from the start, blank ones included.</summary>
    IEnumerable<Row> ReadRows();

    /// <summary>Names a place as the user's editor would. <paramref name="column"/> counts from 0.</summary>
    string Locate(long line, int column);
}
