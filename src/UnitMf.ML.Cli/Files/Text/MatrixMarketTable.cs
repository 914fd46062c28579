using System.Globalization;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// Matrix Market, with rows as users and columns as items, each named by its number from 1. MathNet's reader would
/// build the matrix, in which a known 0 is the same as no cell.
/// </summary>
internal sealed class MatrixMarketTable : ITable
{
    private const string Banner = "%%MatrixMarket";

    private readonly TextFile _text;
    private readonly bool _isArray, _isSymmetric;

    public MatrixMarketTable(TextFile text)
    {
        if (Split(text.ReadLines().First().Text.ToLowerInvariant()) is not
            [_, "matrix", var form, var field, var symmetry]
            || (form, symmetry) is not ("coordinate" or "array", "general" or "symmetric")
            || field is not ("real" or "double" or "integer" or "pattern"))
        {
            throw text.Fail(1, "only real and integer matrices can be read, general or symmetric. Save it as such.");
        }

        (_text, _isArray, _isSymmetric) = (text, form == "array", symmetry == "symmetric");
        Names = field == "pattern" ? ["user", "item"] : ["user", "item", "value"];
    }

    public string Name => _text.Name;

    public string Format => $"{_text.Format}, {(_isSymmetric ? "symmetric " : "")}Matrix Market";

    public string[] Names { get; }

    public static bool Starts(string text) => text.StartsWith(Banner, StringComparison.OrdinalIgnoreCase);

    public string Locate(long line, int column) => $"{Name}, line {line}";

    public IEnumerable<Row> ReadRows()
    {
        Size? size = null;
        long entries = 0, last = 1, row = 0, column = 1;
        foreach ((long line, string text) in _text.ReadLines())
        {
            string[] words = Split(text);
            last = line;
            if (words is [] or [['%', ..], ..])
            {
                continue;
            }

            if (size is null)
            {
                size = ReadSize(line, words);
                continue;
            }

            // An array runs down each column in turn; a symmetric one from the diagonal.
            (row, column) = !_isArray ? (Whole(words[0]), Whole(words.ElementAtOrDefault(1)))
                : row < size.Rows ? (row + 1, column)
                : (_isSymmetric ? column + 1 : 1, column + 1);
            string[] values = [.. words.Skip(_isArray ? 0 : 2)];
            if (values.Length != Names.Length - 2 || row < 1 || row > size.Rows || column < 1 || column > size.Columns)
            {
                throw _text.Fail(line, $"this is no entry of a {size.Rows} × {size.Columns} matrix. Correct the line.");
            }

            entries++;
            yield return new Row(line, [Id(row), Id(column), .. values]);
            if (_isSymmetric && row != column)
            {
                yield return new Row(line, [Id(column), Id(row), .. values]);
            }
        }

        if (size is not null && entries != size.Entries)
        {
            throw _text.Fail(
                last, $"the file has {entries} entries, and declares {size.Entries}. Get a new copy, or correct that.");
        }
    }

    private static string[] Split(string line) => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    private static long Whole(string? word) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : -1;

    private static string Id(long number) => number.ToString(CultureInfo.InvariantCulture);

    private Size ReadSize(long line, string[] words) => (Array.ConvertAll(words, Whole), _isArray) switch
    {
        ([>= 0 and var rows, >= 0 and var columns, >= 0 and var entries], false) => new(rows, columns, entries),
        ([>= 0 and var rows, >= 0 and var columns], true) =>
            new(rows, columns, _isSymmetric ? rows * (rows + 1) / 2 : rows * columns),
        _ => throw _text.Fail(line, "the numbers of rows, columns and entries must stand here. Correct the line."),
    };

    private sealed record Size(long Rows, long Columns, long Entries);
}
