using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Ids are never merged or changed, but some are most often a slip of the typist or of the export.</summary>
internal static partial class IdWarnings
{
    /// <summary>Each id with a loose accent is compared with all others, so only the first few are.</summary>
    private const int MostAccented = 20;

    /// <param name="ids">One side's ids, each once.</param>
    /// <param name="nouns">"users" or "items".</param>
    public static IEnumerable<string> Find(IReadOnlyCollection<string> ids, string nouns)
    {
        (string How, (string, string)? Pair)[] twins =
        [
            ("letter case", Twins(ids, id => id.ToUpperInvariant())),
            ("spaces or invisible characters", Twins(ids, WithPlainGaps)),
            ("how an accent is encoded", AccentTwins(ids)),
        ];
        foreach ((string how, (string, string)? pair) in twins)
        {
            if (pair is var (first, second))
            {
                yield return $"ids that differ only in {how}, such as {Words.Quote(first)} and " +
                    $"{Words.Quote(second)}, count as different {nouns}.";
            }
        }

        if (ids.Where(Vocabulary.IsNoId).ToArray() is [string blank, ..] blanks)
        {
            yield return $"among the {nouns} are {Words.QuoteAll(blanks)}, which often stand for no id. To leave " +
                $"their lines out, add --drop-ids {Words.Quote(blank)}, say.";
        }

        // Beside 1.1, 1.0 is a version.
        if (ids.FirstOrDefault(id => Float().IsMatch(id)) is { } whole && !ids.Any(id => Fraction().IsMatch(id)))
        {
            yield return $"{nouns} such as {Words.Quote(whole)} seem to have been saved as floats, and will not " +
                "match ids that are written in whole digits. Export the column as text or integers.";
        }
    }

    private static string WithPlainGaps(string id) =>
        IsPlain(id) ? id : Gaps().Replace(Invisible().Replace(id, ""), " ");

    private static bool IsPlain(string id) => !id.AsSpan().ContainsAnyExceptInRange('!', '~');

    private static (string, string)? Twins(IEnumerable<string> ids, Func<string, string> simplify)
    {
        // Most files have nothing to simplify, and need no table of their ids.
        var seen = new Dictionary<string, string>();
        bool mayHaveTwins = ids.Any(id => simplify(id) != id);
        return mayHaveTwins && ids.FirstOrDefault(id => !seen.TryAdd(simplify(id), id)) is { } second
            ? (seen[simplify(second)], second)
            : null;
    }

    /// <summary>The tool has no Unicode tables, so a letter with loose accents matches any one beyond ASCII.</summary>
    private static (string, string)? AccentTwins(IReadOnlyCollection<string> ids)
    {
        foreach (string loose in ids.Where(id => !IsPlain(id) && Accented().IsMatch(id)).Take(MostAccented))
        {
            string[] parts = Accented().Split(loose);
            var composed = new Regex($@"^{string.Join(@"\P{IsBasicLatin}", parts.Select(Regex.Escape))}$");
            if (ids.FirstOrDefault(composed.IsMatch) is { } twin)
            {
                return (twin, loose);
            }
        }

        return null;
    }

    [GeneratedRegex(@"\s{2,}|[^\S ]")]
    private static partial Regex Gaps();

    [GeneratedRegex(@"\p{Cf}")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"\p{L}[\u0300-\u036F\u3099\u309A]+")]
    private static partial Regex Accented();

    [GeneratedRegex(@"^-?[0-9]+\.0+$|^[0-9](\.[0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Float();

    [GeneratedRegex(@"^-?[0-9]+\.0*[1-9][0-9]*$")]
    private static partial Regex Fraction();
}
