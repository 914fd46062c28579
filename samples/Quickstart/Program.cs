// Trains SMF and EMF, measures them beside the mean, then saves a model, loads it again and scores with it,
// for a newcomer too.
using Microsoft.ML;
using UnitMf.ML;
using UnitMf.ML.Samples;

if (args.Length is 1 or > 4)
{
    Console.Error.WriteLine(
        "Usage: Quickstart [TRAIN.csv TEST.csv [USERS.csv] [ITEMS.csv]]\n" +
        "Cells have the columns user,item,value[,trials]. Attributes have user or item, and then any others.");
    return 2;
}

var ml = new MLContext(seed: 1);
IDataView? users = null, items = null;
try
{
    (IDataView train, IDataView test) = args.Length == 0 ? SplitSyntheticClaims() : LoadFiles();
    ITransformer smf = TrainAndMeasure(train, test);
    ScoreNewcomer(SaveLoadAndScore(smf, train.Schema));
    return 0;
}
catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

(IDataView Train, IDataView Test) LoadFiles()
{
    users = CellFiles.LoadAttributes(ml, args[2..], "User");
    items = CellFiles.LoadAttributes(ml, args[2..], "Item");
    return (CellFiles.Load(ml, args[0]), CellFiles.Load(ml, args[1]));
}

(IDataView Train, IDataView Test) SplitSyntheticClaims()
{
    Console.WriteLine("Synthetic claims of a visual effects studio. To use your own data, pass TRAIN.csv TEST.csv.\n");

    // The new hire has attributes, and no claim yet.
    List<Artist> artists = [new("a new hire", TrainedIn: "lighting", Years: 9)];
    Claim[] claims = [.. SyntheticClaims.Generate(seed: 1, artists: artists)];
    users = ml.Data.LoadFromEnumerable(artists);

    // Each (artist, department) pair becomes one cell: its share of approved claims, and their number as its trials.
    IDataView cells = ml.Data.ClaimsToEfficiency(ml.Data.LoadFromEnumerable(claims));
    CellSplit split = ml.Data.SplitCells(cells, SplitProtocol.MonteCarlo(numberOfRounds: 1))[0];
    return (split.TrainSet, split.TestSet);
}

ITransformer TrainAndMeasure(IDataView train, IDataView test)
{
    string? trials = train.Schema.GetColumnOrNull("Trials")?.Name;
    ITransformer mean = ml.Regression.Trainers.Mean().Fit(train);
    ITransformer emf = ml.Regression.Trainers
        .Emf(new EmfTrainer.Options { TrialsColumnName = trials, UserAttributes = users, ItemAttributes = items })
        .Fit(train);
    ITransformer smf = ml.Regression.Trainers
        .Smf(new SmfTrainer.Options { TrialsColumnName = trials, UserAttributes = users, ItemAttributes = items })
        .Fit(train);

    Console.WriteLine("Method  Test RMSE  Test MAE");
    foreach (ITransformer fitted in new[] { mean, emf, smf })
    {
        UnitMfMetrics metrics = ml.Regression.EvaluateUnitMf(fitted.Transform(test));
        string method = fitted.GetUnitMfModel().Method;
        Console.WriteLine($"{method,-6}  {metrics.RootMeanSquaredError,9:G4}  {metrics.MeanAbsoluteError,8:G4}");
    }

    return smf;
}

UnitMfModelParameters SaveLoadAndScore(ITransformer fitted, DataViewSchema schema)
{
    string path = Path.GetTempFileName();
    ml.Model.Save(fitted, schema, path);
    ITransformer loaded = ml.Model.Load(path, out _);
    File.Delete(path);

    UnitMfModelParameters model = loaded.GetUnitMfModel();
    Console.WriteLine($"\nSaved and loaded {model.Method}: {model.Users.Count} users, {model.Items.Count} items.");

    string item = model.Items[0];
    using var engine = ml.Model.CreatePredictionEngine<Pair, Prediction>(loaded);
    foreach (string user in new[] { model.Users[0], "an unknown user" })
    {
        Console.WriteLine($"Score of {user} on {item}: {engine.Predict(new Pair(user, item)).Score:G3}");
    }

    Console.WriteLine($"\nBest users for {item}, of those who have no cell for it yet:");
    foreach (ScoredId best in model.RecommendUsers(item, 3, new RecommendationOptions { ExcludeSeen = true }))
    {
        Console.WriteLine($"  {best.Id}  {best.Score:G3}");
    }

    return model;
}

void ScoreNewcomer(UnitMfModelParameters model)
{
    AttributeImportance[] attributes = [.. model.UserAttributeImportances, .. model.ItemAttributeImportances];
    if (attributes.Length > 0)
    {
        Console.WriteLine(
            $"\nAttributes explain: {string.Join(", ", attributes.Select(a => $"{a.Name} {a.Share:P0}"))}");
    }

    // Users who have attributes and no cell come last in the model. If there is none, fold one in from a cell.
    if (!model.Explain(model.Users[^1], model.Items[0]).UserRestsOnAttributes)
    {
        model = model.FoldInUser("a newcomer", [new(model.Items[0], Value: 0.9)]);
    }

    string newcomer = model.Users[^1];
    Console.WriteLine($"\nThe best item for {newcomer}:");
    Console.WriteLine(model.Explain(newcomer, model.RecommendItems(newcomer, 1)[0].Id));
}

internal sealed record Pair(string User, string Item);

internal sealed class Prediction
{
    public float Score { get; set; }
}
