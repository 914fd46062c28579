// Trains SMF and EMF, measures them beside the mean, then saves a model, loads it again and scores with it.
using Microsoft.ML;
using UnitMf.ML;
using UnitMf.ML.Samples;

if (args.Length is not (0 or 2))
{
    Console.Error.WriteLine("Usage: Quickstart [TRAIN.csv TEST.csv], with the columns user,item,value[,trials]");
    return 2;
}

var ml = new MLContext(seed: 1);
try
{
    (IDataView train, IDataView test) =
        args.Length == 0 ? SplitSyntheticClaims() : (CellFiles.Load(ml, args[0]), CellFiles.Load(ml, args[1]));
    ITransformer smf = TrainAndMeasure(train, test);
    SaveLoadAndScore(smf, train.Schema);
    return 0;
}
catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

(IDataView Train, IDataView Test) SplitSyntheticClaims()
{
    Console.WriteLine("Synthetic claims of a visual effects studio. To use your own data, pass TRAIN.csv TEST.csv.\n");

    // Each (artist, department) pair becomes one cell: its share of approved claims, and their number as its trials.
    IDataView cells = ml.Data.ClaimsToEfficiency(ml.Data.LoadFromEnumerable(SyntheticClaims.Generate(seed: 1)));
    CellSplit split = ml.Data.SplitCells(cells, SplitProtocol.MonteCarlo(numberOfRounds: 1))[0];
    return (split.TrainSet, split.TestSet);
}

ITransformer TrainAndMeasure(IDataView train, IDataView test)
{
    string? trials = train.Schema.GetColumnOrNull("Trials")?.Name;
    ITransformer mean = ml.Regression.Trainers.Mean().Fit(train);
    ITransformer emf = ml.Regression.Trainers.Emf(trialsColumnName: trials).Fit(train);
    ITransformer smf = ml.Regression.Trainers.Smf(trialsColumnName: trials).Fit(train);

    Console.WriteLine("Method  Test RMSE  Test MAE");
    foreach (ITransformer fitted in new[] { mean, emf, smf })
    {
        UnitMfMetrics metrics = ml.Regression.EvaluateUnitMf(fitted.Transform(test));
        string method = fitted.GetUnitMfModel().Method;
        Console.WriteLine($"{method,-6}  {metrics.RootMeanSquaredError,9:F4}  {metrics.MeanAbsoluteError,8:F4}");
    }

    return smf;
}

void SaveLoadAndScore(ITransformer fitted, DataViewSchema schema)
{
    string path = Path.GetTempFileName();
    ml.Model.Save(fitted, schema, path);
    ITransformer loaded = ml.Model.Load(path, out _);
    File.Delete(path);

    UnitMfModelParameters model = loaded.GetUnitMfModel();
    Console.WriteLine($"\nSaved and loaded {model.Method}: {model.Users.Count} users, {model.Items.Count} items.");

    string item = model.Items[0];
    using var engine = ml.Model.CreatePredictionEngine<Pair, Prediction>(loaded);
    foreach (string user in new[] { model.Users[0], "a newcomer" })
    {
        Console.WriteLine($"Score of {user} on {item}: {engine.Predict(new Pair(user, item)).Score:F3}");
    }

    Console.WriteLine($"\nBest users for {item}, of those who have no cell for it yet:");
    foreach (ScoredId best in model.RecommendUsers(item, 3, new RecommendationOptions { ExcludeSeen = true }))
    {
        Console.WriteLine($"  {best.Id}  {best.Score:F3}");
    }
}

internal sealed record Pair(string User, string Item);

internal sealed class Prediction
{
    public float Score { get; set; }
}
