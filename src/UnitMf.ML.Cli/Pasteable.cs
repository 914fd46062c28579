using System.Buffers;

namespace UnitMf.ML.Cli;

/// <summary>Writes the flags that a message suggests, so that they work as they are pasted into a shell.</summary>
internal static class Pasteable
{
    /// <summary>A shell acts on these even between double quotes.</summary>
    private static readonly SearchValues<char> Active = SearchValues.Create("\"$`\\!");

    /// <summary>Whether the text survives a message, and double quotes in any shell.</summary>
    public static bool IsPlain(string text) => !text.AsSpan().ContainsAny(Active) && Words.Printable(text) == text;

    /// <summary>The whole text, in quotes.</summary>
    public static string Quote(string text) =>
        text.AsSpan().ContainsAny(Active) ? $"'{text.Replace("'", @"'\''")}'" : $"\"{text}\"";

    /// <summary>A flag with its value, which is joined to it if it could be taken for another flag.</summary>
    public static string Flag(string flag, string value) =>
        $"{flag}{(value.StartsWith('-') ? '=' : ' ')}{Quote(value)}";

    /// <summary>A flag that takes a list. Where a value has a comma, the flag is repeated for each.</summary>
    public static string Flag(string flag, IReadOnlyList<string> values) => values.Any(value => value.Contains(','))
        ? string.Join(' ', values.Select(value => Flag(flag, value)))
        : Flag(flag, string.Join(',', values));
}
