using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Output;

/// <summary>Keeps a file's name from promising a format that its content does not have.</summary>
internal static partial class Endings
{
    /// <summary>The ending of a file to write, in lower case; empty for a name that promises no format.</summary>
    /// <param name="path">Where to write.</param>
    /// <param name="written">The endings of the formats that can be written there.</param>
    public static string Require(string path, params string[] written)
    {
        string ending = Path.GetExtension(path).ToLowerInvariant();
        return written.Contains(ending) ? ending
            : ending is ".txt" or ".out" or ".dat" or ".tmp" or ".new" || !NamesFormat().IsMatch(ending) ? ""
            : throw new UserException(
                $"Cannot write {path}: this cannot be saved as a {ending} file. " +
                $"End the name in {string.Join(", ", written[..^1])} or {written[^1]}.");
    }

    /// <summary>A date, a version or the random part of a temporary name is no ending.</summary>
    [GeneratedRegex(@"^\.([a-z]{1,8}|7z|bz2|lz4|h5|hdf5|sqlite3)$")]
    private static partial Regex NamesFormat();
}
