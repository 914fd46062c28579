namespace UnitMf.ML.Cli.Files;

/// <summary>Rows of text from a file, whatever its format.</summary>
internal interface ITable
{
    /// <summary>The file's name, for messages.</summary>
    string Name { get; }

    /// <summary>How the bytes were understood, such as "UTF-16, tabs".</summary>
    string Format { get; }

    /// <summary>What stands between fields. Without it, rows are never ragged and numbers have a point.</summary>
    string? Separator => null;

    /// <summary>The columns' names, if the format keeps them apart from its rows.</summary>
    string[]? Names => null;

    /// <summary>Streams every row from the start, blank ones included.</summary>
    IEnumerable<Row> ReadRows();

    /// <summary>Names a place as the user's editor would. <paramref name="column"/> counts from 0.</summary>
    string Locate(long line, int column);
}

/// <summary>The trimmed fields of one record, and the line on which it starts, counted from 1.</summary>
internal readonly record struct Row(long Line, string[] Fields)
{
    /// <summary>
    /// The fields without the words that a worksheet's formats add: 7 where <see cref="Fields"/> has "EMP-0007" or
    /// "7 points". Null if no field has any.
    /// </summary>
    public string[]? Stored { get; init; }

    /// <summary>The row to read numbers from. Ids and names are read as they are shown.</summary>
    public Row Bare => Stored is null ? this : new(Line, Stored);

    public bool IsBlank => Array.TrueForAll(Fields, string.IsNullOrEmpty);

    /// <summary>The fields up to the last that is not blank.</summary>
    public int FilledCount => Array.FindLastIndex(Fields, text => text.Length > 0) + 1;

    /// <summary>The field in a column, or empty text past the end of the row.</summary>
    public string this[int column] => column < Fields.Length ? Fields[column] : "";

    /// <summary>Removes spaces, and the invisible padding that exports and joined files leave.</summary>
    public static string Trim(string field)
    {
        int start = 0;
        int end = field.Length;
        while (start < end && IsPadding(field[start]))
        {
            start++;
        }

        while (start < end && IsPadding(field[end - 1]))
        {
            end--;
        }

        return field[start..end];
    }

    private static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\u200B' or '\uFEFF';
}
