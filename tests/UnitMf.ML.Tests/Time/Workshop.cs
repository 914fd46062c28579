namespace UnitMf.ML.Tests.Time;

/// <summary>A small drifting log in which "up" has improved, "down" has declined and "gone" has left.</summary>
internal static class Workshop
{
    public const int Weeks = 20, GoneAfter = 8;

    public static LogRow[] Log { get; } =
    [
        .. new PlantedLog(Users: 30, Items: 6, Weeks) { Wandering = 0.15 }.Draw(1),
        .. Member("up", Weeks, week => 0.3f + (0.025f * week)),
        .. Member("down", Weeks, week => 0.8f - (0.025f * week)),
        .. Member("flat", Weeks, _ => 0.55f),
        .. Member("gone", GoneAfter, _ => 1),
    ];

    public static UnitMfModelParameters Model { get; } = Log.Fit();

    /// <summary>The week after the log's last.</summary>
    public static DateTime Next => PlantedLog.Week(Weeks);

    private static IEnumerable<LogRow> Member(string user, int weeks, Func<int, float> rateIn) =>
        from week in Enumerable.Range(0, weeks)
        from item in Enumerable.Range(0, 3)
        select new LogRow(user, $"i{item}", rateIn(week), Trials: 40, PlantedLog.Week(week));
}
