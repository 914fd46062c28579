using System.Globalization;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// A written number, read with a point and with a comma as the decimal mark. A reading that does not work is NaN:
/// "0,85" has one reading, and "1,200" has two.
/// </summary>
internal readonly partial record struct Numeral(double WithPoint, double WithComma, bool IsPercent)
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private const int LongestNumber = 400;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    public bool IsFraction => this is { WithPoint: > 0 and < 1 } or { WithComma: > 0 and < 1 };

    /// <summary>The decimal mark that this number proves, if it has only one reading.</summary>
    public char? Mark => (double.IsNaN(WithPoint), double.IsNaN(WithComma)) switch
    {
        (false, true) => '.',
        (true, false) => ',',
        _ => null,
    };

    /// <summary>What to say of a number that <see cref="With"/> cannot settle.</summary>
    public string Ambiguity =>
        $"could be {Words.Short(WithPoint)} or {Words.Short(WithComma)}. Add --decimal point or --decimal comma.";

    /// <summary>The reading under its own mark, or else the given one; null if the two readings differ still.</summary>
    public double? With(char? mark) => (Mark ?? mark) switch
    {
        '.' => WithPoint,
        ',' => WithComma,
        _ => WithPoint == WithComma ? WithPoint : null,
    };

    public static Numeral Parse(string text)
    {
        bool isPercent = text.EndsWith('%');
        text = isPercent ? text[..^1].TrimEnd() : text;
        return text.Length > LongestNumber
            ? new Numeral(double.NaN, double.NaN, isPercent)
            : new Numeral(Read(text, '.', ','), Read(text, ',', '.'), isPercent);
    }

    /// <summary>The number under its own mark, or else the given one, or else a point. NaN if it is none.</summary>
    public static double Guess(string text, char? mark = null) => Parse(text).With(mark ?? '.') ?? double.NaN;

    /// <summary>The one decimal mark that some numbers prove, or else the given one, or else the format's.</summary>
    /// <param name="proofs">What each number proves, if anything.</param>
    /// <param name="separator">What stands between the file's fields. Commas there imply a decimal point.</param>
    /// <param name="given">The mark that the user has named, if any.</param>
    public static char? MarkOf(IEnumerable<char?> proofs, string? separator, char? given = null) =>
        proofs.OfType<char>().Distinct().ToArray() switch
        {
            [char only] => only,
            [] => given ?? (separator == "," ? '.' : null),
            _ => given,
        };

    /// <summary>Whether the texts are whole numbers, each above the one before.</summary>
    public static bool CountUp(IEnumerable<string> texts)
    {
        long last = -1;
        return texts.All(text => long.TryParse(text, CultureInfo.InvariantCulture, out long n) && last < (last = n));
    }

    private static double Read(string text, char mark, char otherMark)
    {
        if (text.AsSpan().ContainsAny([otherMark, ' ', '\u00A0', '\u202F', '\'', '’']))
        {
            // Thousands come in threes after a first digit that is not 0, which settles most numbers at a glance.
            Match grouped = text.StartsWith('0') ? Match.Empty : Grouped().Match(text);
            if (!grouped.Success || grouped.Groups["gap"].ValueSpan[0] == mark)
            {
                return double.NaN;
            }

            text = text.Replace(grouped.Groups["gap"].Value, "", StringComparison.Ordinal);
        }

        return !text.Contains(otherMark)
            && double.TryParse(text.Replace(mark, '.'), Style, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number : double.NaN;
    }

    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<gap>[., \u00A0\u202F'’])[0-9]{3}(\k<gap>[0-9]{3})*((?!\k<gap>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
