using System.Text.RegularExpressions;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// Lists that are written as text: "saw, drill", or in brackets as JSON, Python and PostgreSQL write them. Lists of
/// numbers that all have one length are vectors, and any others are tags.
/// </summary>
internal static partial class TextLists
{
    /// <summary>Longer parts are clauses of a remark.</summary>
    private const int LongestTag = 40;

    public static bool IsBracketed(string text) => text.AsSpan().Trim() is ['[', .., ']'] or ['{', .., '}'];

    /// <summary>What a column with these different texts holds, if they are neither numbers nor dates.</summary>
    public static (AttributeKind Kind, string? Doubt) Guess(string[] texts)
    {
        if (texts.All(IsBracketed) && FindMisfit(texts) is null && NumbersIn(texts[0])!.Length > 0)
        {
            return (AttributeKind.Vectors, null);
        }

        string[][] lists = Array.ConvertAll(texts, Split);
        if (lists.All(list => list.All(part => TextAttributes.ParseNumber(part) is not null))
            && lists.Any(list => list.Any(part => part.Contains('.'))))
        {
            return (AttributeKind.Categories, "its lists of numbers lack brackets, or differ in length. If they are " +
                "vectors, write each as in [0.5, 1], all with the same length.");
        }

        if (texts.All(IsBracketed) || texts.Zip(lists).Any(each => IsBracketed(each.First) && each.Second.Length > 1))
        {
            return (AttributeKind.Tags, null);
        }

        // A tag comes alone too, or at another place in a list. The parts of "Salem, OR" or "Lind, Eli" keep theirs.
        (string Part, int Place)[] parts =
            [.. lists.SelectMany(list => list.Select((part, place) => (part, list.Length == 1 ? -1 : place)))];
        ILookup<string, int> places = parts.Distinct().ToLookup(each => each.Part, each => each.Place);
        bool[] roam = [.. parts.Where(each => each.Place >= 0).Select(each => places[each.Part].Count() > 1)];
        return roam is [] || parts.Average(each => each.Part.Length) > LongestTag ? (AttributeKind.Categories, null)
            : 3 * roam.Count(roams => roams) >= roam.Length ? (AttributeKind.Tags, null)
            : places.Count > texts.Length ? (AttributeKind.Categories, null)
            : (AttributeKind.Categories, "its commas or semicolons may be part of a name. " +
                "If they stand between tags, write '|' in their place.");
    }

    /// <summary>The first text that is no list of as many numbers as the others have; null if there is none.</summary>
    public static string? FindMisfit(string[] texts)
    {
        int? length = null;
        return Array.Find(texts, text => NumbersIn(text) is not { } numbers
            || (numbers.Length > 0 && numbers.Length != (length ??= numbers.Length)));
    }

    /// <param name="column">A column with one text a row, of which none is a misfit.</param>
    public static AttributeColumn ToVectors(AttributeColumn column)
    {
        int length = 0;
        AttributeColumn vectors = Rebuild(column, (text, entries) =>
        {
            float[] numbers = TextAttributes.IsBlank(text) ? [] : NumbersIn(text)!;
            length = Math.Max(length, numbers.Length);
            foreach ((int slot, float number) in numbers.Index().Where(each => each.Item != 0))
            {
                entries.Add(slot, number);
            }

            entries.EndVector(numbers.Length);
        });
        return vectors with { Words = IdMap.From([]), Length = length };
    }

    /// <param name="column">A column of texts.</param>
    /// <param name="isOneTag">Whether a text without brackets is one tag, whatever is in it.</param>
    public static AttributeColumn ToTags(AttributeColumn column, Func<string, bool> isOneTag)
    {
        var tags = new OrderedDictionary<string, bool>();
        AttributeColumn split = Rebuild(column, (text, entries) =>
        {
            foreach (string tag in !IsBracketed(text) && isOneTag(text) ? [text] : Split(text))
            {
                tags.TryAdd(tag, default, out int slot);
                if (!entries.Slots.Contains(slot))
                {
                    entries.Add(slot, 1);
                }
            }
        });
        return split with { Words = IdMap.From(tags.Keys) };
    }

    /// <summary>Gives each row the entries that a function adds for its texts.</summary>
    private static AttributeColumn Rebuild(AttributeColumn column, Action<string, SparseRow> add)
    {
        SparseRow all = new(), one = new();
        int[] starts = new int[column.Entries.Count + 1];
        for (int row = 0; row < column.Entries.Count; starts[++row] = all.Slots.Count)
        {
            one.Clear();
            foreach (int slot in column.SlotsOf(row))
            {
                add(column.Words[slot], one);
            }

            all.Append(one);
        }

        return column with { Entries = all.ToGroups(starts) };
    }

    /// <summary>
    /// The numbers of a list, with NaN for a blank; null if it has anything else, or anything in quotes.
    /// </summary>
    private static float[]? NumbersIn(string text)
    {
        if (text.AsSpan().ContainsAny('"', '\''))
        {
            return null;
        }

        double?[] numbers = Array.ConvertAll(
            Split(text), part => TextAttributes.IsBlank(part) ? double.NaN : TextAttributes.ParseNumber(part));
        return numbers.Contains(null) ? null : Array.ConvertAll(numbers, number => (float)number!);
    }

    private static string[] Split(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        if (!IsBracketed(text))
        {
            return text.Split([',', ';'], Tidy);
        }

        // NumPy writes an array with only spaces between its numbers, and a list of them as in np.float64(0.5).
        string inner = NumPyScalar().Replace(text[1..^1], "$1");
        return inner.AsSpan().ContainsAny('"', '\'')
            ? [.. Part().Matches(inner).Select(part => Escape().Replace(part.Groups["text"].Value, "$1").Trim())
                .Where(part => part.Length > 0)]
            : inner.Split(inner.Contains(',') || text[0] == '{' ? [','] : (char[]?)null, Tidy);
    }

    [GeneratedRegex(
        @"""(?<text>([^""\\]|\\.)*)""|'(?<text>([^'\\]|\\.)*)'|(?<text>[^,\s][^,]*)", RegexOptions.ExplicitCapture)]
    private static partial Regex Part();

    [GeneratedRegex(@"\bnp\.\w+\(([^()]*)\)")]
    private static partial Regex NumPyScalar();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
