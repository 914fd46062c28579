using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Ids are never merged or changed, but some are most often a slip of the typist or of the export.</summary>
internal static partial class IdWarnings
{
    /// <param name="ids">One side's ids, each once.</param>
    /// <param name="known">The ids that a model has on that side, if they are for one.</param>
    /// <param name="role">The side.</param>
    public static IEnumerable<string> Find(
        IReadOnlyCollection<string> ids, IReadOnlyCollection<string> known, Role role)
    {
        string nouns = $"{role.Word()}s";
        foreach (string twins in IdTwins.Find(known.Count == 0 ? ids : [.. ids.Except(known)], known, role))
        {
            yield return twins;
        }

        if (ids.FirstOrDefault(id => id is ['[', '"' or '\'', .., ']']) is { } list)
        {
            yield return $"{nouns} such as {Words.Quote(list)} seem to be lists, and each list counts as one id. " +
                $"Write a line for each {role.Word()}.";
        }

        if (ids.Where(Vocabulary.IsNoId).ToArray() is [string blank, ..] blanks)
        {
            yield return $"among the {nouns} are {Words.QuoteAll(blanks)}, which often stand for no id. To leave " +
                $"their lines out, add {Pasteable.Flag("--drop-ids", blank)}, say.";
        }

        // Beside 1.1, 1.0 is a version.
        if (ids.FirstOrDefault(id => Float().IsMatch(id)) is { } whole && !ids.Any(id => Fraction().IsMatch(id)))
        {
            yield return $"{nouns} such as {Words.Quote(whole)} seem to have been saved as floats, and will not " +
                "match ids that are written in whole digits. Export the column as text or integers.";
        }
    }

    [GeneratedRegex(@"^-?[0-9]+\.0+$|^[0-9](\.[0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Float();

    [GeneratedRegex(@"^-?[0-9]+\.0*[1-9][0-9]*$")]
    private static partial Regex Fraction();
}
