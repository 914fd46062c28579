namespace UnitMf.ML.Cli.Files;

/// <summary>Keeps a spreadsheet from running an id as a formula, in a way that reading undoes exactly.</summary>
internal static class SpreadsheetText
{
    private const char Guard = '\'';

    public static string Escape(string id) => NeedsGuard(id) ? Guard + id : id;

    public static string Unescape(string field) => field.StartsWith(Guard) && NeedsGuard(field) ? field[1..] : field;

    // Looking past guards already there gives the id '=1 a second one, so that it stays apart from the id =1.
    private static bool NeedsGuard(string id) => id.AsSpan().TrimStart(Guard).TrimStart() switch
    {
        ['-', .. var digits] => digits.IsEmpty || digits.ContainsAnyExceptInRange('0', '9'),
        ['=' or '+' or '@', ..] => true,
        _ => false,
    };
}
