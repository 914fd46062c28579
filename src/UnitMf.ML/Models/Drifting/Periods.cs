namespace UnitMf.ML.Models;

/// <summary>How time is cut into periods, which are numbered from the start of the year 1.</summary>
/// <param name="Length">The length of each.</param>
/// <param name="Step">The usual number of periods from one outcome's to the next: 3 for quarters in months.</param>
internal sealed record Periods(PeriodLength Length, int Step = 1)
{
    /// <summary>A model cuts its log into at most this many periods with outcomes: three years of days.</summary>
    public const int Most = 1200;

    /// <summary>No cycle has more seasons than a day has hours.</summary>
    public const int MostSeasons = TimeSpan.HoursPerDay;

    /// <summary>Gaps may fall this far short of a length and still be one, as February does of a month.</summary>
    private const double Slack = 0.9;

    private const int MonthsPerYear = 12, DaysPerWeek = 7;
    private const double DaysPerYear = 365.25;

    /// <summary>The mean time that one period takes.</summary>
    public TimeSpan Duration => Length switch
    {
        PeriodLength.Minute => TimeSpan.FromMinutes(1),
        PeriodLength.Hour => TimeSpan.FromHours(1),
        PeriodLength.Day => TimeSpan.FromDays(1),
        PeriodLength.Week => TimeSpan.FromDays(DaysPerWeek),
        PeriodLength.Month => TimeSpan.FromDays(DaysPerYear / MonthsPerYear),
        _ => TimeSpan.FromDays(DaysPerYear),
    };

    /// <summary>
    /// The periods of a log. Totals keep their own rhythm, such as weeks or months. The timestamps of single events
    /// get the shortest length that gives no more than <see cref="Most"/> periods with outcomes.
    /// </summary>
    public static Periods For(IEnumerable<DateTime> times)
    {
        var periods = new Periods(PeriodLength.Minute);
        DateTime[] minutes =
            [.. times.DistinctBy(time => time.Ticks / TimeSpan.TicksPerMinute).Select(periods.Floor).Order()];
        long gap = periods.MedianGap(minutes) ?? TimeSpan.MinutesPerDay;
        foreach (Periods longer in Enum.GetValues<PeriodLength>().Skip(1).Select(length => new Periods(length)))
        {
            bool isRhythm = gap >= Slack * longer.Duration.TotalMinutes && longer.Count(minutes) == minutes.Length;
            periods = isRhythm || periods.Count(minutes) > Most ? longer : periods;
        }

        return periods with { Step = (int)Math.Min(periods.MedianGap(minutes) ?? 1, int.MaxValue) };
    }

    public long NumberOf(DateTime time) => Length switch
    {
        PeriodLength.Year => time.Year - 1,
        PeriodLength.Month => ((time.Year - 1) * MonthsPerYear) + time.Month - 1,
        _ => time.Ticks / Duration.Ticks,
    };

    /// <summary>When a period starts. One past the calendar's end counts as its last.</summary>
    public DateTime StartOf(long number) => (Length, Math.Min(number, NumberOf(DateTime.MaxValue))) switch
    {
        (PeriodLength.Year, long years) => DateTime.MinValue.AddYears((int)years),
        (PeriodLength.Month, long months) => DateTime.MinValue.AddMonths((int)months),
        (_, long count) => new(count * Duration.Ticks),
    };

    public DateTime Floor(DateTime time) => StartOf(NumberOf(time));

    /// <summary>
    /// A period's season, and the number of the cycle in which it lies: an hour in a day for minutes and hours, a day
    /// in a week for days, and a month in a year for weeks and months. Years have one season, in one endless cycle.
    /// </summary>
    public (int Season, long Cycle) SeasonOf(long number) => (Length, StartOf(number)) switch
    {
        (PeriodLength.Minute or PeriodLength.Hour, var start) => (start.Hour, start.Ticks / TimeSpan.TicksPerDay),
        (PeriodLength.Day, _) => ((int)(number % DaysPerWeek), number / DaysPerWeek),
        (PeriodLength.Year, _) => default,
        (_, var start) => (start.Month - 1, start.Year - 1),
    };

    private int Count(DateTime[] times) => times.DistinctBy(NumberOf).Count();

    private long? MedianGap(DateTime[] ordered)
    {
        long[] numbers = [.. ordered.Select(NumberOf).Distinct()];
        long[] gaps = [.. numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier).Order()];
        return gaps is [] ? null : gaps[(gaps.Length - 1) / 2];
    }
}
