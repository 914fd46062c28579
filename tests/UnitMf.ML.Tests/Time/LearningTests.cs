using MathNet.Numerics.Distributions;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Time;

/// <summary>What dates gain and cost, one period ahead, on synthetic logs and on real ones.</summary>
public class LearningTests
{
    private const int Tested = 6;

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Where_nothing_drifts_dates_cost_nothing(string method)
    {
        LogRow[][] logs = [.. Enumerable.Range(1, 6).Select(new PlantedLog().Draw)];

        (UnitMfModelParameters dated, UnitMfModelParameters plain) = (logs[0].Fit(method), logs[0].Fit(method, null));

        Assert.InRange(logs.Average(log => Ratio(log, method)), 0.99, 1.005);
        Assert.Null(dated.Drift);
        Assert.All(logs[0][..50], row => Assert.Equal(
            plain.PredictInterval(row.User, row.Item),
            dated.At(DateTime.MaxValue).PredictInterval(row.User, row.Item)));
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Learning_curves_lower_the_error_and_intervals_hold_their_rates(string method)
    {
        LogRow[][] logs = [.. Enumerable.Range(1, 4).Select(new PlantedLog { Learning = 1 }.Draw)];

        Assert.All(logs, log => Assert.InRange(Ratio(log, method), 0.9, 0.985));
        Assert.InRange(logs.Average(log => log.ForecastLast(Tested, method).RatesHeld), 0.85, 0.95);
    }

    [Fact]
    public void Intervals_hold_the_rates_of_first_tries_too()
    {
        var firstTries =
            from seed in Enumerable.Range(1, 6)
            let log = new PlantedLog(Users: 100) { Learning = 1, Density = 0.1 }.Draw(seed)
            let firsts = log.DistinctBy(row => (row.User, row.Item)).ToHashSet()
            from answer in log.ForecastLast(Tested).Answers
            where firsts.Contains(answer.Row)
            select answer;

        Assert.InRange(new Forecasts([.. firstTries], Workshop.Model).RatesHeld, 0.85, 0.95);
    }

    [Fact]
    public void Luck_on_a_few_first_tries_of_many_trials_is_not_taken_for_drift() => Assert.All(
        Enumerable.Range(101, 6), seed => Assert.Null(new PlantedLog { Trials = [200, 1000] }.Draw(seed).Fit().Drift));

    [Fact]
    public void One_user_who_has_improved_among_many_who_have_not_is_enough()
    {
        var random = new Random(1);
        IEnumerable<LogRow> rising =
            from week in Enumerable.Range(0, 30)
            from item in Enumerable.Range(0, 4)
            let cell = PlantedCell.Draw("one", $"i{item}", week < 15 ? 0.3 : 0.85, trials: 10, random)
            select new LogRow(cell.User, cell.Item, cell.Label, cell.Trials, PlantedLog.Week(week));

        UnitMfModelParameters model = new PlantedLog().Draw(1).Concat(rising).ToArray().Fit();

        Assert.InRange(model.Predict("one", "i0"), 0.72, 0.9);
        Assert.InRange(model.Users.Count(user => model.GetUserTrend(user)!.Direction != TrendDirection.Steady), 1, 3);
    }

    [Fact]
    public void Many_users_who_have_each_changed_a_little_are_enough()
    {
        var log = new PlantedLog(Users: 30, Items: 8, Weeks: 16) { Learning = 0.7 };

        Assert.InRange(Enumerable.Range(1, 12).Count(seed => log.Draw(seed).Fit().Drift is not null), 7, 12);
    }

    [Fact]
    public void A_law_from_a_sample_of_a_long_log_serves_all_its_users() =>
        Assert.InRange(Ratio(new PlantedLog(Users: 500) { Learning = 1 }.Draw(1), Fitting.Smf), 0.9, 0.975);

    [Fact]
    public void Differences_that_have_not_lasted_are_trusted_less()
    {
        var random = new Random(1);
        LogRow[] log = Array.ConvertAll(
            new PlantedLog().Draw(1),
            row => Shifted(row, row.Date < PlantedLog.Week(18) ? 0 : -0.6 * Normal.InvCDF(0, 1, row.Rate), random));

        Assert.InRange(log.Fit().Drift!.Slope, 0.3, 0.8);
    }

    [Fact]
    public void Speeds_are_learned_from_the_log()
    {
        TimeSpan HalfLife(double persistence) => new PlantedLog(Users: 150) { Trials = [100] }
            .Draw(1).Select(Move(persistence)).Fit().Drift!.FastHalfLife;

        Assert.InRange(HalfLife(0.4).TotalDays, 2, 12);
        Assert.InRange(HalfLife(0.97).TotalDays, 25, 1000);

        // Each user's rates wander by a walk of their own, which keeps so much of itself from week to week.
        static Func<LogRow, LogRow> Move(double persistence)
        {
            var random = new Random(2);
            Dictionary<string, double[]> walks = [];
            return row =>
            {
                double level = Normal.Sample(random, 0, 0.5), step = 0.5 * Math.Sqrt(1 - (persistence * persistence));
                IEnumerable<double> steps = Normal.Samples(random, 0, step).Take(30);
                walks.TryAdd(row.User, [.. steps.Select(change => level = (persistence * level) + change)]);
                return Shifted(row, walks[row.User][(row.Date - PlantedLog.Start).Days / 7], random);
            };
        }
    }

    [Fact]
    public void Single_events_in_any_order_do_as_well_as_their_weekly_totals()
    {
        LogRow[] log = new PlantedLog { Learning = 1.5, Trials = [3, 8] }.Draw(1);
        ILookup<bool, LogRow> isLater = log.ToLookup(row => row.Date >= PlantedLog.Week(27));
        var random = new Random(1);
        LogRow[] events =
        [
            .. from row in isLater[false]
               from trial in Enumerable.Range(0, (int)row.Trials)
               let label = trial < Math.Round(row.Label * row.Trials) ? 1 : 0
               select row with { Label = label, Trials = 1, Date = row.Date.AddDays(7 * random.NextDouble()) },
        ];
        random.Shuffle(events);

        double ofTotals = ErrorOfRates(isLater[false].Fit(), isLater[true]);

        Assert.InRange(ErrorOfRates(events.Fit(), isLater[true]) / ofTotals, 0.9, 1.1);
        Assert.InRange(ErrorOfRates(isLater[false].Reverse().Fit(), isLater[true]) / ofTotals, 0.97, 1.03);
        Assert.InRange(ErrorOfRates(events.Fit(time: null), isLater[true]) / ofTotals, 1.2, 3);
    }

    [Fact]
    public void A_season_that_has_come_round_is_forecast()
    {
        var random = new Random(1);
        LogRow[] log =
        [
            .. from row in new PlantedLog(Weeks: 42).Draw(1)
               let month = new DateTime(2023, 1, 1).AddMonths((row.Date - PlantedLog.Start).Days / 7)
               select Shifted(row with { Date = month }, month.Month % 5 == 2 ? -0.7 : 0, random),
        ];

        UnitMfModelParameters model = log.Fit();

        float[] scores = [.. Enumerable.Range(7, 6).Select(month => model.At(new(2026, month, 1)).Predict("?", "?"))];
        Assert.All(scores[1..^1], score => Assert.InRange(score - Math.Max(scores[0], scores[^1]), 0.08, 0.3));
    }

    [Fact]
    public void A_first_try_that_goes_worse_than_later_ones_is_forecast_so()
    {
        (Random random, HashSet<(string, string)> tried) = (new(1), []);
        LogRow[] log =
        [
            .. new PlantedLog(Users: 150) { Density = 0.1 }.Draw(1)
                .Select(row => Shifted(row, tried.Add((row.User, row.Item)) ? -0.6 : 0, random)),
        ];

        UnitMfModelParameters model = log.Fit();

        ILookup<bool, ScoreExplanation> wasTried = model.Users
            .SelectMany(_ => model.Items, model.Explain).ToLookup(why => why.PairCellCount > 0);
        double gap = wasTried[true].Average(why => why.DriftShift) - wasTried[false].Average(why => why.DriftShift);
        Assert.InRange(gap, 0.08, 0.25);
    }

    [Fact]
    public void Values_without_trials_and_with_little_noise_are_followed_closely()
    {
        LogRow[] log = Array.ConvertAll(
            new PlantedLog { Wandering = 0.1 }.Draw(1), row => row with { Label = (float)row.Rate, Trials = 1 });

        Assert.InRange(Ratio(log, Fitting.Smf), 0.3, 0.75);
        Assert.InRange(log.ForecastLast(Tested).ValuesHeld, 0.85, 0.99);
    }

    [SharedDataTheory]
    [InlineData("helpdesk-weekly", 4, 0.34248), InlineData("un-votes", 8, 0.10873)]
    [InlineData("airline-monthly", 8, 0.11261), InlineData("algebra-weekly", 8, 0.31764)]
    public void A_real_log_is_forecast_as_well_as_by_its_best_peer(string name, int periods, double bestPeer)
    {
        Forecasts result =
            Logs.Read(Path.Combine(Repository.SharedData, "logs", name, "log.csv")).ForecastLast(periods);

        Assert.InRange(result.Rmse / bestPeer, 0.9, 1.03);
        Assert.InRange(result.ValuesHeld, 0.87, 1);
    }

    private static double Ratio(LogRow[] log, string method) =>
        log.ForecastLast(Tested, method).Rmse / log.ForecastLast(Tested, method, time: null).Rmse;

    private static double ErrorOfRates(UnitMfModelParameters model, IEnumerable<LogRow> rows) =>
        Math.Sqrt(rows.Average(row => Math.Pow(model.Predict(row.User, row.Item) - row.Rate, 2)));

    /// <summary>Draws a row again, from a rate whose probit has been moved.</summary>
    private static LogRow Shifted(LogRow row, double by, Random random)
    {
        double rate = Normal.CDF(0, 1, Normal.InvCDF(0, 1, row.Rate) + by);
        return row with { Label = PlantedCell.Draw("", "", rate, (int)row.Trials, random).Label, Rate = rate };
    }
}
