using System.Globalization;

namespace UnitMf.ML.Tests.Support;

/// <summary>The files of the real data set assistments2009.</summary>
internal static class Assistments
{
    public static string PathOf(string file) => Path.Combine(Repository.SharedData, "assistments2009", file);

    /// <summary>Reads train.csv or test.csv.</summary>
    public static IEnumerable<(string User, string Item, float Value, float Successes, float Trials)> Read(
        string file) =>
        from line in File.ReadLines(PathOf(file)).Skip(1)
        let fields = line.Split(',')
        select (fields[0], fields[1], Number(fields[2]), Number(fields[3]), Number(fields[4]));

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
}
