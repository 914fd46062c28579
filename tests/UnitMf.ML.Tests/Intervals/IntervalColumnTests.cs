using System.Globalization;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Intervals;

public class IntervalColumnTests
{
    private static readonly Row[] s_cells = Synthetic.Plant(Fitting.Smf, 60, 20, trials: [5, 20, 100]).Train;

    private static readonly Row[] s_queries =
    [
        .. s_cells[..20],
        new("?", "1", Trials: 9), new("1", "?"), new("1", "2", Trials: 0), new("2", "3", 0, float.NaN),
    ];

    [Theory, MemberData(nameof(Fitting.BothWays), MemberType = typeof(Fitting))]
    public void The_columns_are_each_rows_interval_fitted_or_loaded_alone_or_in_a_chain(string method, bool withTrials)
    {
        IEstimator<ITransformer> trainer = Create(method, withTrials);
        var chain = Ml.Transforms.Conversion.MapValueToKey([new("User"), new("Item")]).Append(trainer)
            .Append(Ml.Transforms.CopyColumns("Safe", "ScoreLower"));
        (ITransformer alone, ITransformer chained) = (trainer.Fit(s_cells.AsView()), chain.Fit(s_cells.AsView()));

        Assert.All([alone, alone.Reload(), alone.Reload().Reload(), chained, chained.Reload()], transformer =>
        {
            UnitMfModelParameters model = transformer.GetUnitMfModel();
            Assert.Equal(
                s_queries.Select(row =>
                    model.PredictInterval(row.User, row.Item, 0.8, row.Trials >= 1 ? row.Trials : null)),
                Read(transformer, s_queries.AsView()));
            Assert.Empty(model.State.Notes);
        });
        Assert.All([alone, alone.Reload()], transformer => Assert.Equal(
            ["User", "Item", "Label", "Trials", "Weight", "Score", "ScoreLower", "ScoreUpper"],
            transformer.GetOutputSchema(s_cells.AsView().Schema).Select(column => column.Name)));
    }

    [Fact]
    public void Pairs_without_a_column_of_trials_get_typical_ones()
    {
        var fitted = (UnitMfTransformer<SmfModelParameters>)Create(Fitting.Smf, withTrials: true).Fit(s_cells.AsView());
        IDataView pairs = s_queries.Select(row => new { row.User, row.Item }).AsView();

        Assert.All([fitted, fitted.WithIntervals(0.8).Reload()], transformer => Assert.Equal(
            s_queries.Select(row => fitted.Model.PredictInterval(row.User, row.Item, 0.8)), Read(transformer, pairs)));
        AssertRefused(() => fitted.Reload().Transform(pairs), "Trials");
        AssertRefused(() => Read(fitted, new Row[] { new("1", "2", Trials: -3) }.AsView()), "'Trials' holds -3");
    }

    [Fact]
    public void A_prediction_engine_gives_them_without_allocating()
    {
        ITransformer fitted = Create(Fitting.Emf, withTrials: true).Fit(s_cells.AsView());

        Assert.All([fitted, fitted.Reload()], transformer =>
        {
            Assert.Equal(0, BytesAllocated<Row, Bounds>(transformer, s_queries));

            // The service answers from the parameters only if a score needs no more than the two ids.
            IRowToRowMapper mapper = transformer.GetRowToRowMapper(s_cells.AsView().Schema);
            Assert.Equal(["User", "Item"], mapper.GetDependencies([mapper.OutputSchema["Score"]]).Select(c => c.Name));
        });
    }

    [Fact]
    public void A_saved_zip_gives_its_recorded_bounds()
    {
        string folder = Path.Combine(Repository.Fixtures, "format-2");
        string[][] lines =
            [.. File.ReadLines(Path.Combine(folder, "bounds.csv")).Skip(1).Select(line => line.Split(','))];
        static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);

        ScoreInterval[] found = Read(
            Load(File.ReadAllBytes(Path.Combine(folder, "intervals.zip"))),
            lines.Select(line => new Row(line[0], line[1], Trials: Number(line[2]))).AsView());

        Assert.NotEmpty(found);
        Assert.All(lines.Zip(found), pair =>
        {
            Assert.Equal(Number(pair.First[3]), pair.Second.Lower, tolerance: 1e-6f);
            Assert.Equal(Number(pair.First[4]), pair.Second.Upper, tolerance: 1e-6f);
        });
    }

    [Fact]
    public void The_evaluator_measures_coverage_width_and_score()
    {
        (double, float, float)[] rows =
            [(0.1, 0.1f, 0.3f), (0.5, 0.2f, 0.4f), (0.0, 0.3f, 0.9f), (1.0, 0.6f, 1f), (1.0, float.NaN, 1f)];
        IDataView scored = rows
            .Select(row => new { Label = row.Item1, Score = 0.5f, ScoreLower = row.Item2, ScoreUpper = row.Item3 })
            .AsView();
        var options = new UnitMfEvaluationOptions { IntervalLevel = 0.8 };
        IDataView plain = Ml.Transforms.DropColumns("ScoreUpper").Fit(scored).Transform(scored);

        (UnitMfMetrics metrics, UnitMfMetrics untold) =
            (Ml.Regression.EvaluateUnitMf(scored, options), Ml.Regression.EvaluateUnitMf(scored));

        Assert.Equal((0.5, 0.5), (metrics.IntervalCoverage, untold.IntervalCoverage));
        Assert.Equal(0.35, metrics.MeanIntervalWidth, tolerance: 1e-6);
        Assert.Equal(0.35 + (10 * (0.1 + 0.3) / 4), metrics.IntervalScore, tolerance: 1e-6);
        Assert.Equal(double.NaN, untold.IntervalScore);
        Assert.Equal(double.NaN, Ml.Regression.EvaluateUnitMf(plain).IntervalCoverage);
        AssertRefused(() => Ml.Regression.EvaluateUnitMf(plain, options), "ScoreUpper", "on the trainer");
    }

    [Fact]
    public void A_comparison_measures_them_for_the_methods_that_have_them()
    {
        var options = new UnitMfComparisonOptions { IntervalLevel = 0.8, TrialsColumnName = "Trials" };
        var methods = Ml.Regression.UnitMfMethods(options).Where(method => method.Name is "SMF" or "SMF-paper");

        UnitMfComparison comparison = Ml.Regression.CompareUnitMf(s_cells.AsView(), methods, options);

        double coverage = comparison["SMF"].Test(metrics => metrics.IntervalCoverage).Mean;
        Assert.InRange(coverage, 0.72, 0.9);
        Assert.Equal(double.NaN, comparison["SMF-paper"].Folds[0].Test.IntervalScore);
        Assert.Matches(FormattableString.Invariant($@"\| SMF +\| +{coverage:F4} \|"), comparison.ToMarkdown());
        Assert.Contains("test_interval_score,", comparison.ToCsv());
    }

    private static IEstimator<ITransformer> Create(string method, bool withTrials) =>
        Method.Named(method).Create(options =>
            (((Trainers.IVariationalOptions)options).IntervalLevel, options.TrialsColumnName) =
                (0.8, withTrials ? "Trials" : null));

    private static ScoreInterval[] Read(ITransformer transformer, IDataView rows) =>
    [
        .. Ml.Data.CreateEnumerable<Bounds>(transformer.Transform(rows), reuseRowObject: false)
            .Select(row => new ScoreInterval(row.Score, row.ScoreLower, row.ScoreUpper)),
    ];

    private sealed class Bounds
    {
        public float Score { get; set; }

        public float ScoreLower { get; set; }

        public float ScoreUpper { get; set; }
    }
}
