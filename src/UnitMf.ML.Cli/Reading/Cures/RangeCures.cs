using System.Globalization;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Says what to do about a value outside its range. A wrong scale gives a model without any error, so a flag is offered
/// only if it suits the other values too.
/// </summary>
internal sealed partial class RangeCures
{
    /// <summary>Enough fields to judge a file by, and few enough to read at once.</summary>
    private const int MostFields = 1_000_000;

    /// <summary>Columns are on one scale if their highest values differ by less than this factor.</summary>
    private const double SameScale = 3;

    private static readonly int[] RatingTops = [5, 10, 100], SignedTops = [1, 2, 3, 5, 10, 100];

    private readonly Layout _layout;
    private readonly ReadOptions _options;
    private readonly int _column;
    private readonly double _number;

    /// <summary>The numbers of each measured column that has any, without percentages.</summary>
    private readonly Dictionary<int, double[]> _numbers;

    private readonly int _lineCount;

    /// <param name="lines">The table.</param>
    /// <param name="options">What the user has said.</param>
    /// <param name="column">The column of the value.</param>
    /// <param name="number">The value, as it is written.</param>
    public RangeCures(DataLines lines, ReadOptions options, int column, double number)
    {
        (_layout, _options, _column, _number) = (lines.Layout, options, column, number);
        Files.Row[] rows = [.. lines.Survey().Take(Math.Max(1, MostFields / _layout.Header.Names.Length))];
        double[] Numbers(int each) =>
        [
            .. rows.Select(row => row[each]).Where(text => !options.Skips(text) && !text.EndsWith('%'))
                .Select(text => Numeral.Guess(text, options.DecimalMark)).Where(double.IsFinite),
        ];
        _lineCount = rows.Length;
        _numbers = _layout.Measured.Select(each => (each, Numbers(each)))
            .Where(each => each.Item2.Length > 0).ToDictionary();
        double[] own = _numbers.GetValueOrDefault(column, []);
        _numbers[column] = own.Contains(number) ? own : [.. own, number];
    }

    private Header Header => _layout.Header;

    /// <summary>Offers to clip a value that is not far past its end, such as a mark with extra credit.</summary>
    /// <param name="share">The value, mapped as if its range were 0 to 1.</param>
    public static string CorrectOrClip(double share) =>
        share is >= -0.5 and <= 1.5 ? "Correct it, or add --clip." : "Correct it.";

    /// <summary>The cure where the values should lie in [0,1], or on the scale that is given.</summary>
    public string Find()
    {
        Scale scale = _options.Scale ?? Scale.Unit;
        bool IsOutside(double number) => number < scale.Low || number > scale.High;
        double[] all = [.. _numbers.Values.SelectMany(numbers => numbers)], outside = Array.FindAll(all, IsOutside);
        int[] strangers = [.. _numbers.Keys.Where(each => 2 * _numbers[each].Count(IsOutside) > _numbers[each].Length)];
        bool othersFit =
            _numbers.Keys.Except(strangers).Any(each => _options.Scale is not null || Header.HoldsFractions(each))
            || _layout.Measured.Any(each => !_numbers.ContainsKey(each) && Header.Known(each).Any());
        if (strangers.Contains(_column) && othersFit && strangers.Length <= Math.Max(2, _layout.Measured.Length / 2))
        {
            return $"Other columns are within it. If {Hold(strangers)} no values, " +
                $"add {Header.Flag(Header.DropFlag, strangers)}.";
        }

        // The placeholder comes first, even where another value stopped the reading, since it distorts the range.
        if (Array.Find([all.Max(), all.Min()], end => IsOutside(end) && IsPlaceholder(end, all)) is not 0 and var code)
        {
            string text = code.ToString(CultureInfo.InvariantCulture), skip = Pasteable.Flag("--skip-words", text);
            return code != _number ? $"The file also has {text}. If that stands for no value, add {skip}."
                : code == -1 && _options.Scale is null && all.All(number => number is -1 or 0 or 1)
                ? $"If it stands for no value, add {skip}. {OfferScale()}"
                : $"Correct it, or if it stands for no value, add {skip}.";
        }

        // Values that are only just outside show no other scale, and nor do a few that are far off.
        return outside.All(number => scale.ToUnit(number) is >= -0.1 and <= 1.1) ? CorrectOrClip(scale.ToUnit(_number))
            : _options.Scale is not null
            ? $"{Describe(all)} {CorrectOrClip(outside.Select(scale.ToUnit).MaxBy(Math.Abs))} " +
                "If they have another range, give it with --scale."
            : 4 * outside.Length <= all.Length
            ? "Most values are within it. Correct it; or if they are percentages, or have another range, " +
                "give it with --scale."
            : $"{Describe(all)} {OfferScale()}";
    }

    private static string Describe(double[] all) =>
        $"The values run from {Words.Short(all.Min())} to {Words.Short(all.Max())}.";

    /// <summary>Whether a number is how surveys write "no answer", and stands apart from all the others.</summary>
    private static bool IsPlaceholder(double code, double[] all) =>
        Placeholder().IsMatch(code.ToString(CultureInfo.InvariantCulture)) && all.Any(number => number != code)
        && all.All(number => number == code
            || Math.Abs(number) < Math.Abs(code) / SameScale || (code < 0 && number >= 0));

    [GeneratedRegex("^(-1|-9+|99+)$")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"%|percent|pct|\bctr\b|rate\b|share|accuracy", RegexOptions.IgnoreCase)]
    private static partial Regex RateName();

    private string Hold(int[] columns) => $"{Header.List(columns)} {(columns is [_] ? "holds" : "hold")}";

    private string OfferScale()
    {
        // In a sparse sheet, a column's few values may be low by chance.
        double typical = _numbers.Values.Select(numbers => numbers.Max()).Order().ElementAt(_numbers.Count / 2);
        bool IsStranger(int each) => typical > 0 && _numbers[each].Max() is var top && (top > SameScale * typical
            || (top * SameScale < typical && _numbers[each].Length >= Math.Min(_lineCount, 10)));
        int[] strangers = [.. _numbers.Keys.Where(IsStranger)];
        const string Maxima = "If columns have their own maxima, write each in its heading, as in \"Essay (10 pts)\".";
        if (3 * strangers.Length > _numbers.Count)
        {
            return $"No one scale suits all columns. {Maxima}{OfferCounts()}";
        }

        double[] kept = [.. _numbers.Keys.Except(strangers).SelectMany(each => _numbers[each])];
        if (GuessScale(kept.Min(), kept.Max()) is not { } scale)
        {
            return $"If they have a fixed range, give it with --scale.{OfferCounts()}";
        }

        string flag = scale.Low < 0 ? $"--scale={scale.Low}..{scale.High}" : $"--scale {scale.Low}-{scale.High}";
        return strangers is []
            ? $"If their range is {scale}, add {flag}; or else give theirs with --scale.{OfferCounts()}"
            : $"If their range is {scale} and {Hold(strangers)} none, " +
                $"add {flag} {Header.Flag(Header.DropFlag, strangers)}. {Maxima}";
    }

    /// <summary>The narrowest usual scale that holds the values, or percentages under the name of a rate.</summary>
    private Scale? GuessScale(double least, double most)
    {
        if (least < 0)
        {
            int bound = Array.Find(SignedTops, top => top >= Math.Max(-least, most));
            return bound > 0 && least <= -bound / SameScale ? new(-bound, bound) : null;
        }

        bool isRate = !_layout.IsWide && RateName().IsMatch(Header.Names[_column]);
        int high = Array.Find(RatingTops, top => top >= most && (top == 100 || !isRate));
        return high == 0 ? null : new(high == RatingTops[0] && least >= 1 ? 1 : 0, high);
    }

    /// <summary>Counts are whole. Usage passes every usual scale, or has a long tail, in most columns.</summary>
    private string OfferCounts()
    {
        static bool IsUsage(double[] counts) => counts.Max() is var top && (top > RatingTops[^1]
            || (top > RatingTops[1] && counts.Order().ElementAt(counts.Length / 2) < top / 5));
        return !_numbers.Values.All(column => column.All(number => number >= 0 && double.IsInteger(number))) ? ""
            : _layout.Trials is not null ? " If they are numbers of successes, name the column with --successes."
            : 2 * _numbers.Values.Count(IsUsage) >= _numbers.Count ? " If they are usage counts, add --usage."
            : "";
    }
}
