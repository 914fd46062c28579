using UnitMf.ML.Models;

namespace UnitMf.ML.Evaluation;

/// <summary>Finds the last periods of a log, each of which a back-test forecasts from all before it.</summary>
/// <param name="ColumnName">The column of dates.</param>
/// <param name="Count">The number of periods to test.</param>
/// <param name="Length">Their length; null for the log's own.</param>
internal sealed record TimeSplitter(string ColumnName, int Count, PeriodLength? Length)
{
    /// <summary>More days or hours than this have too few outcomes each, and give way to longer periods.</summary>
    private const int MostShortPeriods = 100;

    /// <summary>The periods into which a log with these dates is cut, and the numbers of those to test.</summary>
    /// <exception cref="ArgumentException">No period would be left to train on.</exception>
    public (Periods Periods, long[] Tested) Split(DateTime[] times)
    {
        Periods periods = Length is { } length ? new(length) : Periods.For(times);
        long[] all = NumbersIn(periods);
        while (Length is null && periods.Length < PeriodLength.Week && all.Length > MostShortPeriods)
        {
            periods = new(periods.Length + 1);
            all = NumbersIn(periods);
        }

        string unit = periods.Length.ToString().ToLowerInvariant();
        return all.Length > Count ? (periods, all[^Count..]) : throw new ArgumentException(
            $"The log has outcomes in {all.Length} {unit}{(all.Length == 1 ? "" : "s")}, so a back-test of the last " +
            $"{Count} leaves none to train on. Test fewer periods or shorter ones, or add earlier data.");

        long[] NumbersIn(Periods cut) => [.. times.Select(cut.NumberOf).Distinct().Order()];
    }
}
