using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Contract;

/// <summary>Every trainer behaves as ML.NET's own do.</summary>
public class PipelineContract
{
    [Fact]
    public void The_contract_covers_every_trainer_and_solver() => Assert.Equal(
        "Biases Bmf Emf.Paper Emf.Variational Lmf Mean Mf Nmf Pmf Smf.Paper Smf.Variational",
        string.Join(' ', Method.All.Cast<string>().Order(StringComparer.Ordinal)));

    [Theory, MemberData(nameof(Method.Personal), MemberType = typeof(Method))]
    public void The_stock_evaluator_finds_it_far_better_than_the_mean(string method)
    {
        ITransformer model = Method.Named(method).Fitted;

        RegressionMetrics metrics = Ml.Regression.Evaluate(model.Transform(Planted.Test.AsView()));

        double squares =
            model.Scores(Planted.Test).Zip(Planted.Test, (score, row) => Math.Pow(score - row.Label, 2)).Sum();
        Assert.Equal(Math.Sqrt(squares / Planted.Test.Length), metrics.RootMeanSquaredError, tolerance: 1e-6);
        Assert.InRange(metrics.RSquared, 0.7, 1);
    }

    [Theory, MemberData(nameof(Method.Personal), MemberType = typeof(Method))]
    public void It_cross_validates_in_a_chain(string method)
    {
        var pipeline = Ml.Transforms.Conversion.MapValueToKey("User").Append(Method.Named(method).Create());

        var folds = new MLContext(seed: 1).Regression.CrossValidate(Planted.Train.AsView(), pipeline, numberOfFolds: 3);

        Assert.Equal(3, folds.Count);
        Assert.All(folds, fold => Assert.InRange(fold.Metrics.RSquared, 0.5, 1));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void An_on_fit_delegate_gets_the_model_from_the_middle_of_a_chain(string method)
    {
        ITransformer? seen = null;
        var pipeline = Ml.Transforms.CopyColumns("Before", "Label")
            .Append(Method.Named(method).Create().WithOnFitDelegate(fitted => seen = fitted))
            .Append(Ml.Transforms.CopyColumns("After", "Score"));

        var chain = pipeline.Fit(Planted.Train.AsView());

        Assert.Same(seen!.GetUnitMfModel(), chain.GetUnitMfModel());
        Assert.Equal(
            Method.Named(method).Fitted.Scores(Planted.Queries),
            chain.Transform(Planted.Queries.AsView()).GetColumn<float>("After"));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Transform_a_prediction_engine_and_Predict_agree(string method)
    {
        var fitted = Method.Named(method).Fitted;
        using var engine = Ml.Model.CreatePredictionEngine<Query, Prediction>(fitted);

        float[] scores = fitted.Scores(Planted.Queries);

        Assert.Equal(scores, Planted.Queries.Select(row => engine.Predict(new Query(row.User, row.Item)).Score));
        Assert.Equal(scores, Planted.Queries.Select(row => fitted.Model.Predict(row.User, row.Item)));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void The_short_overload_reads_the_columns_that_it_is_given(string name)
    {
        Method method = Method.Named(name.Replace("Paper", "Variational", StringComparison.Ordinal));
        Row[] rows = [.. Planted.Train.Select((row, n) => row with { Trials = 1 + (n % 9), Weight = 1 + (n % 2) })];
        IDataView renamed =
            rows.Select(row => new Renamed(row.Label, row.User, row.Item, row.Trials, row.Weight)).AsView();

        ITransformer model = method
            .CreateWithColumns(new MLContext(seed: 1), "Rate", "Artist", "Department", "Claims", "Trust").Fit(renamed);

        Assert.Equal(method.Fit(rows.AsView(), UseEveryColumn).Scores(rows), model.Scores(renamed));
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void The_seed_comes_from_the_options_or_else_from_the_context(string method)
    {
        float[] expected = Method.Named(method).Fitted.Scores(Planted.Test);

        Assert.Equal(expected, Scores(contextSeed: 1, optionSeed: null));
        Assert.Equal(expected, Scores(contextSeed: 2, optionSeed: 1));
        Assert.NotEqual(expected, Scores(contextSeed: 2, optionSeed: null));

        float[] Scores(int contextSeed, int? optionSeed) => Method.Named(method)
            .Create(options => options.Seed = optionSeed, new MLContext(contextSeed))
            .Fit(Planted.Train.AsView()).Scores(Planted.Test);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Skipped_rows_are_counted_in_the_log_and_leave_no_trace_in_the_model(string method)
    {
        var ml = new MLContext();
        List<LoggingEventArgs> log = [];
        ml.Log += (_, entry) => log.Add(entry);
        Row[] rows = [new("ghost", "1", float.NaN), new("", "ghost", 1), new("ghost", null!, 1), .. Planted.Train];

        ITransformer model = Method.Named(method).Create(ml: ml).Fit(rows.AsView());

        string warning = Assert.Single(log, entry => entry.Kind == ChannelMessageKind.Warning).Message;
        Assert.Contains("Skipped 3 rows: 1 with a NaN label, 2 with a missing user or item id", warning);
        Assert.Contains(log, entry => entry.Message.Contains($"{Planted.Train.Length} cells of 40 users and 15 items"));
        Assert.Equal(Method.Named(method).Fitted.Scores(Planted.Queries), model.Scores(Planted.Queries));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_trainer_can_be_fitted_again_and_ignores_later_changes_to_its_options(string method)
    {
        UnitMfOptions? kept = null;
        IEstimator<ITransformer> trainer = Method.Named(method).Create(options => kept = options);
        kept!.LabelColumnName = "Elsewhere";
        trainer.Fit(Planted.Test.AsView());

        ITransformer second = trainer.Fit(Planted.Train.AsView());

        Assert.Equal(Method.Named(method).Fitted.Scores(Planted.Queries), second.Scores(Planted.Queries));
    }

    private sealed record Query(string User, string Item);

    private sealed record Renamed(float Rate, string Artist, string Department, float Claims, float Trust);
}
