using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;

namespace UnitMf.ML.Cli.Files;

/// <summary>A worksheet's number format, as far as it changes what a cell means.</summary>
internal sealed partial class NumberStyle
{
    private readonly string _code;
    private readonly bool _isPercent, _isPadding, _makesLabels;

    public NumberStyle(string code)
    {
        // A sign in quotes or after a backslash is only shown, and scales nothing.
        string symbols = Literal().Replace(code, "");
        (_code, Format) = (code, new NumberFormat(code));
        _isPercent = symbols.Contains('%');
        _isPadding = code.Length > 1 && !code.AsSpan().ContainsAnyExcept('0');
        _makesLabels = Format is { IsValid: true, IsDateTimeFormat: false, IsTimeSpanFormat: false }
            && !symbols.AsSpan().ContainsAny(".,%?+") && code is not ("General" or "@" or "0") && !_isPadding;
    }

    public NumberFormat Format { get; }

    /// <summary>A number with its percent sign, or its zeros: 007 is stored as 7, with the format 000.</summary>
    public string Write(double number) =>
        _isPadding && double.IsInteger(number) ? number.ToString(_code, CultureInfo.InvariantCulture)
        : _isPercent ? string.Create(CultureInfo.InvariantCulture, $"{100 * number:G15}%")
        : FieldText.Of(number);

    /// <summary>A whole number or a text as a format such as "EMP-"0000 shows it; null if that adds nothing.</summary>
    public string? LabelOf(object? value) =>
        _makesLabels && (value is string || (value is double number && double.IsInteger(number)))
        && Row.Trim(Format.Format(value, CultureInfo.InvariantCulture)) is [_, ..] label
            ? label
            : null;

    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]")]
    private static partial Regex Literal();
}
