using System.Globalization;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Words that stand for values in an order, such as levels of skill. Only a flag gives them their values.
/// </summary>
internal static partial class Levels
{
    public const string Flag = "--levels";

    /// <summary>A column with more words than this holds names, and no levels.</summary>
    public const int Most = 15;

    /// <summary>The usual sets of levels, each from its lowest.</summary>
    private static readonly string[][] Ladders = Array.ConvertAll(
        [
            "none,no experience,untrained,trainee,novice,beginner,advanced beginner,basic,elementary,intermediate," +
            "competent,proficient,advanced,expert,master",
            "none,very low,low,medium,moderate,high,very high",
            "very poor,bad,poor,below average,fair,average,above average,good,very good,excellent,outstanding",
            "strongly disagree,disagree,somewhat disagree,neither agree nor disagree,neutral,somewhat agree,agree," +
            "strongly agree",
            "very dissatisfied,dissatisfied,neutral,satisfied,very satisfied",
            "never,rarely,seldom,sometimes,often,usually,always",
            "beginning,emerging,developing,approaching,meeting,proficient,exceeding,mastered",
            "f,e,d-,d,d+,c-,c,c+,b-,b,b+,a-,a,a+",
        ],
        (string ladder) => ladder.Split(','));

    /// <summary>Whether a word, and no mere letter, is a usual level.</summary>
    public static bool IsKnown(string word) => word.Length > 2 && Ladders.Any(ladder => RungOf(word, ladder) >= 0);

    /// <summary>
    /// The words from the lowest, if they are usual levels or have numbers as "Level 2" has; or else null.
    /// </summary>
    public static string[]? Order(IReadOnlyCollection<string> words)
    {
        if (Array.Find(Ladders, ladder => words.All(word => RungOf(word, ladder) >= 0)) is { } usual)
        {
            return [.. words.OrderBy(word => RungOf(word, usual))];
        }

        return words.All(Numbered().IsMatch) && words.DistinctBy(NumberOf).Count() == words.Count
            ? [.. words.OrderBy(NumberOf)]
            : null;
    }

    private static int RungOf(string word, string[] ladder) => ladder.IndexOf(word.ToLowerInvariant());

    private static int NumberOf(string word) =>
        int.Parse(Numbered().Match(word).Groups["number"].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(level|lvl|l) ?(?<number>[0-9])$|^(?<number>[0-9]) ?[-–:.=(] ?\p{L}[^0-9]*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Numbered();
}
