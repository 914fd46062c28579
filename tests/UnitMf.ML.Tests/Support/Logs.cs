using System.Globalization;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Tests.Support;

/// <summary>What tests and benchmarks do with dated logs.</summary>
internal static class Logs
{
    public const string Date = nameof(LogRow.Date);

    /// <summary>Reads one of the real logs, whose columns are user, item, date, successes and trials.</summary>
    public static LogRow[] Read(string path) =>
    [
        .. from line in File.ReadLines(path).Skip(1)
           let fields = line.Split(',')
           let trials = float.Parse(fields[4], CultureInfo.InvariantCulture)
           select new LogRow(
               fields[0],
               fields[1],
               float.Parse(fields[3], CultureInfo.InvariantCulture) / trials,
               trials,
               DateTime.Parse(fields[2], CultureInfo.InvariantCulture)),
    ];

    public static IDataView ToView(this IEnumerable<LogRow> rows) => new MLContext().Data.LoadFromEnumerable(rows);

    public static IEstimator<ITransformer> Trainer(string method = "SMF", string? time = Date, double? level = null)
    {
        RegressionCatalog.RegressionTrainers trainers = new MLContext(seed: 1).Regression.Trainers;
        return method == "SMF"
            ? trainers.Smf(Set(new SmfTrainer.Options()))
            : trainers.Emf(Set(new EmfTrainer.Options()));

        T Set<T>(T options)
            where T : UnitMfOptions, IVariationalOptions
        {
            (options.TrialsColumnName, options.TimeColumnName) = (nameof(LogRow.Trials), time);
            options.IntervalLevel = level;
            return options;
        }
    }

    public static UnitMfModelParameters Fit(
        this IEnumerable<LogRow> rows, string method = "SMF", string? time = Date) =>
        Trainer(method, time).Fit(rows.ToView()).GetUnitMfModel();

    /// <summary>Trains once on all but the last dates, and then forecasts each of those and takes it in.</summary>
    public static Forecasts ForecastLast(this LogRow[] rows, int dates, string method = "SMF", string? time = Date)
    {
        IGrouping<DateTime, LogRow>[] periods = [.. rows.GroupBy(row => row.Date).OrderBy(period => period.Key)];
        UnitMfModelParameters model = rows.Where(row => row.Date < periods[^dates].Key).Fit(method, time);
        List<(LogRow, ScoreInterval, ScoreInterval)> answers = [];
        foreach (IGrouping<DateTime, LogRow> period in periods[^dates..])
        {
            UnitMfModelParameters then = model.HasDates ? model.At(period.Key) : model;
            answers.AddRange(period.Select(row => (
                row,
                then.PredictInterval(row.User, row.Item, trials: row.Trials),
                then.PredictRateInterval(row.User, row.Item))));
            model = model.Update(period.Select(row => row.ToOutcome()));
        }

        return new(answers, model);
    }
}

/// <summary>Rows with the 90% intervals of their values and their rates, and the model after them.</summary>
internal sealed record Forecasts(
    List<(LogRow Row, ScoreInterval OfValue, ScoreInterval OfRate)> Answers, UnitMfModelParameters Model)
{
    public double Rmse => Math.Sqrt(Answers.Average(each => Math.Pow(each.OfValue.Score - each.Row.Label, 2)));

    public double ValuesHeld => Answers.Average(each => Holds(each.OfValue, each.Row.Label));

    public double RatesHeld => Answers.Average(each => Holds(each.OfRate, each.Row.Rate));

    private static int Holds(ScoreInterval range, double value) => range.Lower <= value && value <= range.Upper ? 1 : 0;
}
