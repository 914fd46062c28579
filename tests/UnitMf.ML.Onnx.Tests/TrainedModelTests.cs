using Xunit.Abstractions;

namespace UnitMf.ML.Onnx.Tests;

public sealed class TrainedModelTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("SMF", UnitMfSolver.Variational)]
    [InlineData("SMF", UnitMfSolver.Paper)]
    [InlineData("EMF", UnitMfSolver.Variational)]
    [InlineData("EMF", UnitMfSolver.Paper)]
    public void A_loaded_pipeline_with_keys_exports_its_raw_ids(string method, UnitMfSolver solver)
    {
        var ml = new MLContext(seed: 1);
        var random = new Random(1);
        IDataView data = ml.Data.LoadFromEnumerable<Cell>(
        [
            .. from user in Enumerable.Range(0, 40)
               from item in Enumerable.Range(0, 15)
               where random.Next(2) == 0
               select new Cell($"u{user}", 500 - item, (user * item / 700f) + (random.NextSingle() / 5)),
        ]);
        IEstimator<ITransformer> trainer = method == "SMF"
            ? ml.Regression.Trainers.Smf(new SmfTrainer.Options { Solver = solver })
            : ml.Regression.Trainers.Emf(new EmfTrainer.Options { Solver = solver });
        ITransformer fitted = ml.Transforms.Conversion.MapValueToKey("Item").Append(trainer).Fit(data);
        using var zip = new MemoryStream();
        ml.Model.Save(fitted, data.Schema, zip);
        UnitMfModelParameters model = ml.Model.Load(zip, out _).GetUnitMfModel();

        float error = OnnxRunner.WorstError(model);

        output.WriteLine($"Largest difference: {error}");
        Assert.Contains("500", model.Items);
        Assert.InRange(error, 0, 1e-6);
    }

    [Theory, InlineData(1e-2), InlineData(1e-4), InlineData(1e-6)]
    public void Rare_rates_keep_their_digits(double usual)
    {
        var ml = new MLContext(seed: 1);
        IDataView data = ml.Data.LoadFromEnumerable(
            from user in Enumerable.Range(0, 30)
            from item in Enumerable.Range(0, 14)
            where (user + item) % 3 > 0
            select new Cell($"u{user}", item, (float)(usual * Math.Exp(((user - 15) / 10.0) + ((item - 7) / 6.0)))));

        SmfModelParameters model = ml.Regression.Trainers.Smf().Fit(data).Model;
        float error = OnnxRunner.WorstError(model, isRelative: true);

        output.WriteLine($"Largest relative difference: {error}");
        Assert.InRange(model.Predict("u15", "7"), usual / 2, usual * 2);
        Assert.InRange(error, 0, 1e-4);
        Assert.InRange(OnnxRunner.WorstError(model), 0, 1e-6);
    }

    [Fact]
    public void An_id_with_attributes_and_no_cell_is_exported_like_any_other()
    {
        var ml = new MLContext(seed: 1);
        IDataView people =
            ml.Data.LoadFromEnumerable(Enumerable.Range(0, 31).Select(user => new { User = $"u{user}", Years = user }));
        IDataView data = ml.Data.LoadFromEnumerable(
            from user in Enumerable.Range(0, 30)
            from item in Enumerable.Range(0, 5)
            select new Cell($"u{user}", item, (user + item) / 40f));

        SmfModelParameters model =
            ml.Regression.Trainers.Smf(new SmfTrainer.Options { UserAttributes = people }).Fit(data).Model;

        Assert.InRange(model.Predict("u30", "0") - model.Predict("unknown", "0"), 0.2, 0.5);
        Assert.InRange(OnnxRunner.WorstError(model), 0, 1e-6);
    }

    [Theory, InlineData("SMF"), InlineData("EMF")]
    public void Pairs_with_records_get_their_own_scores_after_an_update_too(string method)
    {
        var ml = new MLContext(seed: 1);
        var random = new Random(1);
        IDataView data = ml.Data.LoadFromEnumerable(
        [
            .. from user in Enumerable.Range(0, 30)
               from item in Enumerable.Range(0, 10)
               where random.Next(2) == 0
               select new { User = user, Item = item, Label = random.Next(101) / 100f, Trials = 100 },
        ]);
        IEstimator<ITransformer> trainer = method == "SMF"
            ? ml.Regression.Trainers.Smf(trialsColumnName: "Trials")
            : ml.Regression.Trainers.Emf(trialsColumnName: "Trials");

        UnitMfModelParameters model = trainer.Fit(data).GetUnitMfModel().Update([new("ana", "3", 0, Trials: 500)]);

        Assert.InRange(model.Explain("ana", "3").RecordShift, -1, -0.1);
        Assert.InRange(OnnxRunner.WorstError(model), 0, 1e-6);
    }

    [Theory, InlineData("SMF", 0), InlineData("SMF", 50), InlineData("EMF", 0)]
    public void A_drifting_model_exports_its_forecasts_for_the_date_that_it_is_asked_about(string method, int days)
    {
        var ml = new MLContext(seed: 1);
        var start = new DateTime(2026, 1, 5);
        IDataView data = ml.Data.LoadFromEnumerable(
            from week in Enumerable.Range(0, 16)
            from user in Enumerable.Range(0, 20)
            from item in Enumerable.Range(user % 3, 3)
            let rate = 0.2f + (0.1f * item) + (user % 5 * week / 200f)
            select new { User = user, Item = item, Label = rate, Date = start.AddDays(7 * week) });
        IEstimator<ITransformer> trainer = method == "SMF"
            ? ml.Regression.Trainers.Smf(new SmfTrainer.Options { TimeColumnName = "Date" })
            : ml.Regression.Trainers.Emf(new EmfTrainer.Options { TimeColumnName = "Date" });

        UnitMfModelParameters model = trainer.Fit(data).GetUnitMfModel().At(start.AddDays((7 * 16) + days));

        Assert.InRange(model.Explain("4", "0").DriftShift, 0.02, 0.4);
        Assert.InRange(OnnxRunner.WorstError(model), 0, 1e-6);
    }

    private sealed record Cell(string User, int Item, float Label);
}
