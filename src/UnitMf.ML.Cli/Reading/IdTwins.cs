using System.Text;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Finds ids that are likely one, spelt in two ways. They stay apart, so the user must hear of them.</summary>
internal static partial class IdTwins
{
    /// <summary>Each id with a loose accent is compared with all others, so only the first few are.</summary>
    private const int MostAccented = 20;

    /// <summary>The tool has no Unicode tables. But this code page lacks accents, and gives the bare letter.</summary>
    private static readonly Encoding Cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

    /// <summary>
    /// Each way in which ids may differ, and what takes it away. Each is applied after those before it.
    /// </summary>
    private static readonly (string How, Func<string, string> Remove)[] Differences =
    [
        ("spaces or invisible characters", id => IsPlain(id) ? id : Gaps().Replace(Invisible().Replace(id, ""), " ")),
        ("letter case", id => id.ToLowerInvariant()),
        ("accents, or how an accent is encoded",
            id => IsPlain(id) ? id : string.Concat(Marks().Replace(id, "").Select(Bare))),
    ];

    /// <summary>A warning for each way in which some ids differ from each other, or from others.</summary>
    /// <param name="ids">Some ids of one side, each once.</param>
    /// <param name="others">That side's other ids, in a model or in another file.</param>
    /// <param name="role">The side.</param>
    public static IEnumerable<string> Find(
        IReadOnlyCollection<string> ids, IReadOnlyCollection<string> others, Role role) =>
        from pair in Pairs(ids, others).Union(EncodingTwins(ids, others))
        group $"{Words.Quote(pair.First)} and {Words.Quote(pair.Second)}" by How(pair.First, pair.Second) into pairs
        select $"ids that differ only in {pairs.Key}, such as {Words.List(pairs)}, count as different " +
            $"{role.Word()}s. If they are one, write them alike.";

    private static IEnumerable<(string First, string Second)> Pairs(
        IReadOnlyCollection<string> ids, IReadOnlyCollection<string> others)
    {
        // Most files have nothing to simplify, and need no table of their ids.
        if (ids.Count == 0 || (others.Count == 0 && ids.All(id => Simplify(id) == id)))
        {
            yield break;
        }

        // Within one file, 007 and 7 may well be two. Between two files, a spreadsheet has likely dropped the zeros.
        Dictionary<string, string> seen = [], byNumber = [];
        foreach (string id in ids)
        {
            string simple = Simplify(id);
            if (others.Count > 0)
            {
                byNumber.TryAdd(WithoutZeros(simple), id);
            }

            if (!seen.TryAdd(simple, id))
            {
                yield return (seen[simple], id);
            }
        }

        foreach (string other in others)
        {
            if (byNumber.TryGetValue(WithoutZeros(Simplify(other)), out string? id))
            {
                yield return (other, id);
            }
        }
    }

    /// <summary>A letter with loose accents matches any one beyond ASCII, in whatever script.</summary>
    private static IEnumerable<(string First, string Second)> EncodingTwins(
        IReadOnlyCollection<string> ids, IReadOnlyCollection<string> others)
    {
        IEnumerable<(string, string)> Among(IEnumerable<string> loose, IEnumerable<string> composed) =>
            from id in loose.Where(id => !IsPlain(id) && Marks().IsMatch(id)).Take(MostAccented)
            let form = new Regex($@"^{string.Join(@"\P{IsBasicLatin}", Accented().Split(id).Select(Regex.Escape))}$")
            from twin in composed.Where(twin => form.IsMatch(twin) && Simplify(twin) != Simplify(id)).Take(1)
            select (twin, id);
        return ids.Count == 0 ? [] : Among(ids, ids.Concat(others)).Concat(Among(others, ids));
    }

    private static string How(string first, string second)
    {
        foreach ((string how, Func<string, string> remove) in Differences)
        {
            (first, second) = (remove(first), remove(second));
            if (first == second)
            {
                return how;
            }
        }

        return WithoutZeros(first) == WithoutZeros(second) ? "zeros" : Differences[^1].How;
    }

    private static string Simplify(string id)
    {
        foreach ((_, Func<string, string> remove) in Differences)
        {
            id = remove(id);
        }

        return id;
    }

    private static string WithoutZeros(string id) =>
        (id is ['0', _, ..] or [.., '.', '0']) && Padded().Match(id) is { Success: true } number
            ? number.Groups[1].Value
            : id;

    private static bool IsPlain(string id) => !id.AsSpan().ContainsAnyExceptInRange('!', '~');

    private static char Bare(char letter) =>
        !char.IsAscii(letter) && Cyrillic.GetBytes([letter]) is [byte bare] && char.IsAsciiLetter((char)bare)
            ? (char)bare
            : letter;

    [GeneratedRegex(@"\s{2,}|[^\S ]")]
    private static partial Regex Gaps();

    [GeneratedRegex(@"\p{Cf}")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"[\u0300-\u036F\u3099\u309A]+")]
    private static partial Regex Marks();

    [GeneratedRegex(@"\p{L}[\u0300-\u036F\u3099\u309A]+")]
    private static partial Regex Accented();

    [GeneratedRegex(@"^0*([0-9]+)(?:\.0)?$")]
    private static partial Regex Padded();
}
