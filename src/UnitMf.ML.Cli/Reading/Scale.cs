using System.Globalization;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>The range on which a file's values are written, such as 1 to 5 stars.</summary>
internal sealed partial record Scale(double Low, double High)
{
    public static Scale Unit { get; } = new(0, 1);

    /// <summary>Reads "1-5", "1..5", "-10..10", or "100" for 0 to 100. Null if the text is no such range.</summary>
    public static Scale? Parse(string text)
    {
        GroupCollection groups = Range().Match(text).Groups;
        double End(string name) =>
            groups[name].Success ? double.Parse(groups[name].Value, CultureInfo.InvariantCulture) : 0;
        return End("low") < End("high") ? new Scale(End("low"), End("high")) : null;
    }

    public double ToUnit(double value) => (value - Low) / (High - Low);

    public override string ToString() => $"{Words.Short(Low)} to {Words.Short(High)}";

    [GeneratedRegex(@"^((?<low>-?[0-9]{1,15}(\.[0-9]+)?)(-|\.\.|:))?(?<high>-?[0-9]{1,15}(\.[0-9]+)?)$")]
    private static partial Regex Range();
}
