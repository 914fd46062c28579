using System.Globalization;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Time.Workshop;

namespace UnitMf.ML.Tests.Time;

/// <summary>Dates in data: for training, for scoring, in a zip, and through the helpers.</summary>
public class TimeColumnTests
{
    private static readonly LogRow[] s_questions =
    [
        .. from user in new[] { "up", "?" }
           from date in new[] { default, PlantedLog.Start, Next, Next.AddDays(20.5), DateTime.MaxValue }
           select new LogRow(user, "i0", Label: 0, Trials: 7, date),
    ];

    [Theory, InlineData("plain"), InlineData("local"), InlineData("offset"), InlineData("text")]
    public void Each_row_gets_the_forecast_for_its_date_before_and_after_saving(string form)
    {
        ITransformer fitted = Logs.Trainer(level: 0.8).Fit(In(form, Log));

        ScoreInterval[] expected =
            Array.ConvertAll(s_questions, row => Model.At(row.Date).PredictInterval(row.User, row.Item, 0.8, 7));

        Assert.Equal(6, expected.Distinct().Count());
        Assert.All([fitted, fitted.Reload()], model =>
        {
            IDataView scored = model.Transform(In(form == "local" ? "plain" : form, s_questions));
            Assert.Equal(expected.Select(each => each.Score), scored.GetColumn<float>("Score"));
            Assert.Equal(expected.Select(each => each.Upper), scored.GetColumn<float>("ScoreUpper"));
        });
    }

    [Fact]
    public void Rows_may_come_without_the_column_and_a_transformer_can_be_saved_for_such_rows()
    {
        IDataView pairs = new[] { new { User = "up", Item = "i0" } }.AsView();
        ModelOperationsCatalog models = new MLContext().Model;

        ITransformer[] scorers =
            [Logs.Trainer().Fit(Log.ToView()), models.CreateUnitMfTransformer(Model, pairs.Schema).Reload()];

        Assert.All(scorers, scorer => Assert.Equal([Model.Predict("up", "i0")], scorer.Scores(pairs)));
        Assert.Equal(
            s_questions.Select(row => Model.At(row.Date).Predict(row.User, row.Item)),
            models.CreateUnitMfTransformer(Model, Log.ToView().Schema).Reload().Scores(s_questions.ToView()));
    }

    [Fact]
    public void What_is_no_date_is_refused_and_a_missing_one_is_counted()
    {
        var ml = new MLContext(seed: 1);
        List<string> log = [];
        ml.Log += (_, entry) => log.Add(entry.RawMessage);
        SmfTrainer trainer = ml.Regression.Trainers.Smf(new SmfTrainer.Options { TimeColumnName = "Date" });
        IDataView With<T>(T date) => new[] { new { User = "a", Item = "b", Label = 1f, Date = date } }.AsView();

        trainer.Fit(Log.Append(Log[0] with { Date = default }).ToView());

        Assert.Contains(log, line => line.Contains("1 with a missing date", StringComparison.Ordinal));
        Views.AssertRefused(() => trainer.Fit(With("03/04/2026")), "'03/04/2026'", "2026-03-31");
        Views.AssertRefused(() => trainer.Fit(With(14)), "time column 'Date'", "numbered periods");
        var paper = new EmfTrainer.Options { TimeColumnName = "Date", Solver = UnitMfSolver.Paper };
        Views.AssertRefused(() => ml.Regression.Trainers.Emf(paper), "cannot use dates");
    }

    [Theory]
    [InlineData("threads"), InlineData("partitions"), InlineData("no records"), InlineData("no pairs")]
    [InlineData("attributes"), InlineData("weights"), InlineData("warm")]
    public void Dates_go_with_the_other_options(string option)
    {
        var options = new SmfTrainer.Options
        {
            TimeColumnName = Logs.Date,
            TrialsColumnName = "Trials",
            NumberOfThreads = option == "threads" ? 1 : null,
            NumberOfPartitions = option == "partitions" ? 3 : null,
            UseOwnRecord = option != "no records",
            KeepSeenPairs = option != "no pairs",
            UserAttributes = option != "attributes" ? null
                : Model.Users.Append("hire").Select(user => new { User = user, Size = user.Length }).AsView(),
            ExampleWeightColumnName = option == "weights" ? "Rate" : null,
        };
        SmfTrainer trainer = new MLContext(seed: 1).Regression.Trainers.Smf(options);
        IDataView data = Log.Select(row => row with { Rate = 1000 + row.Trials }).ToView();

        UnitMfModelParameters model = (option == "warm" ? trainer.Fit(data, Model) : trainer.Fit(data)).Reload()
            .GetUnitMfModel().Update([]);

        Assert.Equal(Model.Predict("up", "i0"), model.Predict("up", "i0"), tolerance: option == "threads" ? 0 : 0.06);
        Assert.Equal(PlantedLog.Week(GoneAfter - 1), model.GetUserTrend("gone")!.LastActive);
    }

    [Theory, InlineData("SMF"), InlineData("EMF")]
    public void Odd_logs_get_sound_scores(string method)
    {
        LogRow[][] logs =
        [
            Log[..1],
            [Log[0], Log[0] with { Date = DateTime.MaxValue }],
            [.. Log.Select(row => row with { Date = Next })],
            [.. Log.Select(row => row with { Label = 0 })],
            [.. Log.Select(row => row with { Label = 0.5f })],
            [.. Log.Select(row => row with { Label = row.Date < PlantedLog.Week(17) ? 0 : 1, Trials = 1e30f })],
            [.. Log.Select(row => row with { Item = "one", Label = row.Label * 1e-7f })],
            [.. Log.Select((row, n) => row with { User = $"{n}" })],
        ];

        Assert.All(logs, log =>
        {
            UnitMfModelParameters model = Logs.Trainer(method).Fit(log.ToView()).Reload().GetUnitMfModel()
                .Update([log[^1].ToOutcome() with { Time = Next.AddDays(7) }]);
            Assert.All(log.Take(20), row => Assert.True(
                model.PredictInterval(row.User, row.Item) is (var score, >= 0 and var lower, <= 1 and var upper)
                && lower <= score && score <= upper));
        });
    }

    [Fact]
    public void The_helpers_keep_dates_and_sum_a_long_log_by_the_day()
    {
        DataOperationsCatalog data = new MLContext().Data;
        var claims = Enumerable.Range(0, 24 * 100).Select(n =>
            new { User = "a", Item = "b", Approved = n % 4 == 0, Clicks = 1, Impressions = 5, At = Next.AddHours(n) });

        IDataView days = data.ClaimsToEfficiency(claims.AsView(), timeColumnName: "At");
        IDataView hours = data.ClicksToRates(claims.Take(3).Concat(claims.Take(1)).AsView(), timeColumnName: "At");

        Assert.Equal(Enumerable.Range(0, 100).Select(day => Next.AddDays(day)), days.GetColumn<DateTime>("At"));
        Assert.Equal([(0.25f, 24f)], days.GetColumn<float>("Label").Zip(days.GetColumn<float>("Trials")).Distinct());
        Assert.Equal([Next, Next.AddHours(1), Next.AddHours(2)], hours.GetColumn<DateTime>("At"));
        Assert.Equal([10f, 5f, 5f], hours.GetColumn<float>("Trials"));
    }

    private static IDataView In(string form, LogRow[] rows)
    {
        return form switch
        {
            "local" => With(date => DateTime.SpecifyKind(date, DateTimeKind.Utc).ToLocalTime()),
            "offset" => With(date =>
                date == default ? default : new DateTimeOffset(date.Ticks, default).ToOffset(new(-5, 0, 0))),
            "text" => With(date =>
                date == default ? "" : date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)),
            _ => rows.ToView(),
        };

        IDataView With<T>(Func<DateTime, T> write) =>
            rows.Select(row => new { row.User, row.Item, row.Label, row.Trials, Date = write(row.Date) }).AsView();
    }
}
