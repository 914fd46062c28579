using System.Globalization;
using System.Text.Json;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Learning;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>The tool adds nothing to the numbers: each command gives what the library gives for the rows.</summary>
public sealed class LibraryAgreementTests : ToolTest
{
    private const string Trials = "Trials";

    private readonly MLContext _ml = new();

    public static TheoryData<string> Methods => [.. Method.All.Select(method => method.Word)];

    private string Clean => Save(Example.WithTrials);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Train_then_predict_gives_the_librarys_scores(string method)
    {
        var trainers = new MLContext(seed: 7).Regression.Trainers;
        IEstimator<ITransformer> trainer = method switch
        {
            "smf" => trainers.Smf(trialsColumnName: Trials),
            "emf" => trainers.Emf(trialsColumnName: Trials),
            "smf-paper" => trainers.Smf(new() { TrialsColumnName = Trials, Solver = UnitMfSolver.Paper }),
            "emf-paper" => trainers.Emf(new() { TrialsColumnName = Trials, Solver = UnitMfSolver.Paper }),
            "mf" => trainers.Mf(trialsColumnName: Trials),
            "nmf" => trainers.Nmf(trialsColumnName: Trials),
            "bmf" => trainers.Bmf(trialsColumnName: Trials),
            "pmf" => trainers.Pmf(trialsColumnName: Trials),
            "lmf" => trainers.Lmf(trialsColumnName: Trials),
            "biases" => trainers.Biases(trialsColumnName: Trials),
            _ => trainers.Mean(trialsColumnName: Trials),
        };
        IDataView rows = Load(Clean);
        float[] expected = Scores(trainer.Fit(rows), rows);

        Succeed("train", Clean, "--model", Model, "--method", method, "--seed", "7");
        Assert.Equal(expected, Scores(Succeed("predict", Clean, "--model", Model)));
        Assert.Equal(expected, Scores(_ml.Model.Load(Model, out _), rows));
    }

    [SharedDataFact]
    public void Real_data_with_unknown_users_gets_the_librarys_scores()
    {
        ITransformer fitted = _ml.Regression.Trainers.Smf(new() { TrialsColumnName = Trials, Seed = 1 })
            .Fit(Load(Assistments.PathOf("train.csv"), trials: 4));

        Succeed("train", Assistments.PathOf("train.csv"), "--model", Model, "--seed", "1");
        Assert.Equal(
            Scores(fitted, Load(Assistments.PathOf("test.csv"), trials: 4)),
            Scores(Succeed("predict", Assistments.PathOf("test.csv"), "--model", Model)));
    }

    [SharedDataFact]
    public void A_real_log_gives_its_known_cells()
    {
        string[] flags = Split("--method mean --min-trials 3 --min-user-cells 3 --min-item-cells 10");
        Outcome outcome = Succeed(["train", Assistments.PathOf("events.csv"), "--model", Model, .. flags]);
        Assert.Contains("Kept 24,512 cells (2,044 users × 94 items)", outcome.Error);
    }

    [Fact]
    public void A_zip_from_a_pipeline_with_keys_serves_the_tool()
    {
        IDataView rows = Load(Clean);
        ITransformer chain = _ml.Transforms.Conversion.MapValueToKey("Artist", "User")
            .Append(_ml.Regression.Trainers.Emf(userColumnName: "Artist")).Fit(rows);
        _ml.Model.Save(chain, rows.Schema, Model);
        Assert.Equal(Scores(chain, rows), Scores(Succeed("predict", Clean, "--model", Model)));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_pipeline_that_changes_ids_answers_no_command_but_exports_its_parameters(bool withSchema)
    {
        IDataView rows = Load(Clean);
        ITransformer chain = _ml.Transforms.Text.NormalizeText("User").Append(_ml.Regression.Trainers.Smf()).Fit(rows);
        _ml.Model.Save(chain, withSchema ? rows.Schema : null, Model);
        string[][] commands =
        [
            ["predict", Clean], ["evaluate", Clean], ["recommend"], ["explain", "--user", "007", "--item", "fx"],
            ["assign", "--places", Save("item,places\nfx,1\n", "places.csv")], ["export", "--onnx", In("m.onnx")],
        ];

        Assert.All(commands, args => Assert.Contains("changes the user ids", Refuse([.. args, "--model", Model])));
        Succeed("export", "--model", Model, "--users", In("u.csv"));
        Assert.Equal(chain.GetUnitMfModel().Users.Count + 1, File.ReadLines(In("u.csv")).Count());
    }

    [Fact]
    public void Recommend_lists_the_highest_predictions()
    {
        Succeed("train", Clean, "--model", Model);
        string[][] all = [.. Succeed("predict", Save(Example.Pairs, "pairs.csv"), "--model", Model).Records
            .OrderByDescending(fields => Number(fields[2]))];
        string[][] Recommend(string flags) => Succeed(["recommend", "--model", Model, .. Split(flags)]).Records;

        Assert.Equal(all.Where(fields => fields[0] == "007").Take(2), Recommend("--user 007 --count 2"));
        Assert.Equal(all.Where(fields => fields[1] == "fx"), Recommend("--item fx"));
        Assert.Equal(Example.Users.Select(user => all.First(fields => fields[0] == user)), Recommend("--count 1"));
        Assert.Equal("01", Assert.Single(Recommend("--user 007 --exclude-seen"))[1]);
    }

    [Fact]
    public void Explain_gives_parts_that_sum_to_the_score()
    {
        Succeed("train", Clean, "--model", Model, "--method", "emf");
        string[] explain = ["explain", "--model", Model, "--user", "José", "--item", "fx"];
        JsonElement why = Parse(explain);
        double skills = why.GetProperty("skills").EnumerateArray().Sum(s => s.GetProperty("contribution").GetDouble());

        UnitMfModelParameters model = _ml.Model.Load(Model, out _).GetUnitMfModel();
        double parts = why.GetProperty("baseLevel").GetDouble() + skills + why.GetProperty("recordShift").GetDouble();
        Assert.Equal(model.Predict("José", "fx"), parts, 1e-6);
        Assert.Equal(20, why.GetProperty("record").GetProperty("trials").GetDouble());
        Assert.Equal($"{model.Explain("José", "fx")}\n", Succeed(explain).Output);
    }

    [Fact]
    public void Evaluate_measures_the_predictions()
    {
        Succeed("train", Clean, "--model", Model);
        double rmse = Math.Sqrt(Scores(Succeed("predict", Clean, "--model", Model))
            .Zip(Example.Cells, (score, cell) => Math.Pow(score - cell.Value, 2)).Average());

        string[] evaluate = ["evaluate", Clean, "--model", Model];
        Assert.Equal(rmse, Parse(evaluate).GetProperty("rootMeanSquaredError").GetDouble(), 1e-6);
        Assert.Contains(FormattableString.Invariant($"RMSE {rmse:F4}"), Succeed(evaluate).Output);
    }

    [Fact]
    public void Compare_gives_the_librarys_figures_for_all_of_its_methods()
    {
        UnitMfComparison expected = _ml.Regression.CompareUnitMf(
            Load(Clean), new() { TrialsColumnName = Trials, Protocol = SplitProtocol.KFold(2), Seed = 3 });
        JsonElement result = Parse("compare", Clean, "--folds", "2", "--seed", "3");

        Assert.Equal(
            expected.Methods.ToDictionary(m => m.Name, m => m.Test(metrics => metrics.RootMeanSquaredError).Mean),
            result.GetProperty("methods").EnumerateArray().ToDictionary(
                m => m.GetProperty("name").GetString()!,
                m => m.GetProperty("testRmse").GetProperty("mean").GetDouble()));
        Assert.Equal(expected.Best!.Name, result.GetProperty("verdict").GetProperty("best").GetString());
    }

    [Fact]
    public void Export_writes_the_librarys_graph_and_parameters()
    {
        Succeed("train", Clean, "--model", Model, "--method", "emf");
        Succeed("export", "--model", Model, "--onnx", In("m.onnx"), "--users", In("u.csv"), "--items", In("i.csv"));
        UnitMfModelParameters model = _ml.Model.Load(Model, out _).GetUnitMfModel();
        model.SaveAsOnnx(In("expected.onnx"));
        Assert.Equal(File.ReadAllBytes(In("expected.onnx")), File.ReadAllBytes(In("m.onnx")));

        string[] user = File.ReadLines(In("u.csv")).ElementAt(2).Split(',');
        string[] item = File.ReadLines(In("i.csv")).ElementAt(1).Split(',');
        double score = Number(user[3]) + user[4..].Zip(item[4..], (w, z) => Number(w) * Number(z)).Sum();
        Assert.Equal(model.Explain("007", "fx").PureScore, score, 1e-6);

        Succeed("export", "--model", Model, "--records", In("r.csv"));
        Assert.Equal(
            Example.Csv("user,item,successes,trials", c => $"{c.User},{c.Item},{c.Successes},{c.Trials}"),
            File.ReadAllText(In("r.csv")));
    }

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);

    private static JsonElement Parse(params string[] args) => JsonElement.Parse(Succeed([.. args, "--json"]).Output);

    private static float[] Scores(Outcome predicted) => [.. predicted.Records.Select(fields => Number(fields[2]))];

    private static float[] Scores(ITransformer model, IDataView rows) =>
        [.. model.Transform(rows).GetColumn<float>("Score")];

    private IDataView Load(string path, int trials = 3) => _ml.Data.LoadFromTextFile(
        path,
        [
            new("User", DataKind.String, 0), new("Item", DataKind.String, 1),
            new("Label", DataKind.Single, 2), new TextLoader.Column(Trials, DataKind.Single, trials),
        ],
        separatorChar: ',',
        hasHeader: true);
}
