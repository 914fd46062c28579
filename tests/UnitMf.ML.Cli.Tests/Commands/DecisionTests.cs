using System.Globalization;
using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>Intervals, shortlists and plans, each against the library's own answer.</summary>
public sealed class DecisionTests : ToolTest
{
    private static readonly Dictionary<string, int> s_places = new() { ["fx"] = 2, ["01"] = 1, ["éclairage"] = 3 };

    private readonly UnitMfModelParameters _model;

    public DecisionTests()
    {
        string cells = Save(Example.WithTrials.Replace("user,item", "who,where"));
        Succeed("train", cells, "--model", Model, "--user", "1", "--item", "2");
        _model = new MLContext().Model.Load(Model, out _).GetUnitMfModel();
    }

    [Theory]
    [InlineData("user,item,trials", "", 50.0), InlineData("who,where,Impressions", "", 50.0)]
    [InlineData("user,item,shown", "--trials shown", 50.0), InlineData("user,item,shown", "", null)]
    [InlineData("user,item,trials", "--no-trials", null)]
    public void Predict_uses_the_files_trials_and_loses_no_line_without_them(
        string header, string flags, double? trials)
    {
        string pairs = Save($"{header}\nana,fx,50\nana,01,\nnew,fx,0\n");

        Outcome outcome = Succeed(["predict", pairs, "--model", Model, "--interval", "0.8", .. Split(flags)]);

        Assert.StartsWith("user,item,score,lower,upper\n", outcome.Output);
        Assert.Equal(
            [
                _model.PredictInterval("ana", "fx", 0.8, trials),
                _model.PredictInterval("ana", "01", 0.8),
                _model.PredictInterval("new", "fx", 0.8),
            ],
            outcome.Records.Select(Interval));
        Assert.Contains($"For {(trials is null ? 3 : 2)} pairs without trials", outcome.Error);
    }

    [Fact]
    public void Predict_gives_the_long_run_rate_and_minds_no_trials_that_it_does_not_need()
    {
        string pairs = Save("user,item,trials,views\nana,fx,many,3\n");

        string[] line =
            Succeed("predict", pairs, "--model", Model, "--interval", "0.8", "--long-run", "--above", "0.4").Records[0];

        Assert.Equal(_model.PredictRateInterval("ana", "fx", 0.8), Interval(line));
        Assert.Equal((float)_model.PredictChanceAbove("ana", "fx", 0.4), Number(line[5]));
        Assert.DoesNotContain("lower", Succeed("predict", pairs, "--model", Model, "--json").Output);
        Assert.Contains("many", Refuse("predict", pairs, "--model", Model, "--interval", "0.8"));
        Assert.Contains("--interval", Refuse("predict", pairs, "--model", Model, "--long-run"));
    }

    [Fact]
    public void Evaluate_measures_the_intervals()
    {
        double held = Example.Cells.Average(cell =>
            _model.PredictInterval(cell.User, cell.Item, 0.5, cell.Trials) is var range
            && range.Lower <= (float)cell.Value && (float)cell.Value <= range.Upper ? 1 : 0);

        Outcome outcome =
            Succeed("evaluate", Save(Example.WithTrials), "--model", Model, "--interval", "0.5", "--json");

        Assert.Equal(held, JsonElement.Parse(outcome.Output).GetProperty("intervalCoverage").GetDouble());
    }

    [Theory]
    [InlineData("predict data.csv --interval 0.9"), InlineData("predict data.csv --above 0.5")]
    [InlineData("evaluate data.csv --interval 0.9"), InlineData("recommend --rank-by lower")]
    [InlineData("assign --places data.csv --plan-on lower"), InlineData("assign --places data.csv --interval 0.5")]
    [InlineData("recommend --rank-by draw"), InlineData("suggest --user ana")]
    public void A_model_without_intervals_says_to_train_again(string args)
    {
        Succeed("train", Save(Example.Plain), "--model", Model, "--method", "mf");

        Assert.Contains(
            "Train again", Refuse([.. Split(args).Select(arg => arg == "data.csv" ? In(arg) : arg), "--model", Model]));
    }

    [Theory]
    [InlineData(null), InlineData("ana\n007\nJosé\nnew\n"), InlineData("new\nana\n\n007\nJosé")]
    [InlineData("Name\nana\n007\nJosé\nnew\n"), InlineData("Free today\n\nid;who\n1;ana\n2;007\n3;José\n4;new\n")]
    public void Recommend_takes_candidates_and_exclusions_as_a_list_or_a_file(string? file)
    {
        string[] candidates = file is null ? ["ana, 007", "--candidates", "José,new"] : [Save(file, "free.txt")];
        var options = new RecommendationOptions
        {
            Candidates = ["ana", "José", "new"],
            RankBy = ScoreBasis.UpperBound,
        };

        Outcome outcome = Succeed(
        [
            "recommend", "--model", Model, "--item", "fx", "--exclude", "007,Ana", "--rank-by", "upper",
            "--candidates", .. candidates,
        ]);

        Assert.Equal(
            _model.RecommendUsers("fx", 10, options),
            outcome.Records.Select(line => new ScoredId(line[0], Number(line[4]))));
        Assert.Contains("not know 1 user (\"new\")", outcome.Error);
        Assert.Contains("does not know (\"Ana\")", outcome.Error);
    }

    [Fact]
    public void A_known_id_is_never_taken_for_a_header_and_a_missing_file_never_for_an_id()
    {
        string bare = Save("student\nana\n");
        Assert.Equal(2, Succeed("recommend", "--model", Model, "--item", "fx", "--candidates", bare).Records.Length);
        Assert.Contains("There is no file", Refuse("recommend", "--model", Model, "--exclude", In("gone.csv")));
        Assert.Contains("names no id", Refuse("recommend", "--model", Model, "--candidates", ","));
    }

    [Theory]
    [InlineData("item,places\nfx,2\n01,1\néclairage,3\n"), InlineData("fx,2\n01,1\néclairage,3")]
    [InlineData("\uFEFFSeats;Note;Where\r\n2;a, b;fx\r\n1,0;;01\r\n3;;éclairage\r\n")]
    [InlineData("Plan for May\n\nteam\tcapacity\nfx\t2.0\n01\t1\néclairage\t3\n")]
    public void Assign_gives_the_librarys_plan(string places)
    {
        Outcome outcome = Succeed("assign", "--model", Model, "--places", Save(places));

        Assert.StartsWith("user,item,score,lower,upper\n", outcome.Output);
        AssertPlan(_model.Assign(s_places), outcome);
        Assert.Contains("Left over: 1 user", outcome.Error);
    }

    [Fact]
    public void Assign_takes_every_option()
    {
        AssignmentPlan plan = _model.Assign(s_places, new()
        {
            Users = ["ana", "7", "NA"],
            ItemsPerUser = 2,
            ItemsByUser = new Dictionary<string, int> { ["7"] = 1, ["NA"] = 0 },
            FixedPairs = [("7", "01")],
            ForbiddenPairs = [("ana", "fx")],
            PlanOn = ScoreBasis.LowerBound,
            IntervalLevel = 0.5,
        });
        string[] args =
        [
            "assign", "--model", Model, "--places", Save("fx,2\n01,1\néclairage,3"), "--items-per-user", "2",
            "--users", Save("user,items\nana,\n7,1\nNA,0\n", "free.csv"), "--fixed", Save("7,01", "fixed.csv"),
            "--forbidden", Save("item,user\nfx,ana\n", "never.csv"), "--plan-on", "lower", "--interval", "0.5",
        ];

        JsonElement whole = JsonElement.Parse(Succeed([.. args, "--json"]).Output);

        AssertPlan(plan, Succeed(args));
        Assert.Equal(plan.TotalScore, whole.GetProperty("totalScore").GetDouble());
        Assert.Equal("NA", whole.GetProperty("unplacedUsers")[0].GetString());
        Assert.Equal(2, whole.GetProperty("openPlaces").GetProperty("fx").GetInt32());
        Assert.Contains("also an input", Refuse([.. args, "--output", In("never.csv")]));
        Assert.Contains("'7' in '01' is both", Refuse([.. args.Select(arg => arg.Replace("never.csv", "fixed.csv"))]));
    }

    [Theory]
    [InlineData("item,places\nfx,2\nfx,1\n", "line 3, column 1 (\"item\"): \"fx\" is on an earlier line")]
    [InlineData("item,places\nfx,1.5\n", "whole number"), InlineData("item,places\nfx,-1\n", "whole number")]
    [InlineData("item;places\nfx;2.000\n", "digits only"), InlineData("item,places\nfx,\n", "write 0")]
    [InlineData("item,places\n,2\n", "item is missing"), InlineData("item,places\nfx,1,200\n", "3 fields")]
    [InlineData("item,budget\nfx,2\n", "header item,places"), InlineData("fx\n01\n", "header item,places")]
    [InlineData("places\n2\n", "no item column"), InlineData("item,seats,slots\nfx,1,2\n", "Keep one")]
    [InlineData("", "is empty")]
    public void A_bad_file_of_places_gets_a_message(string places, string message) =>
        Assert.Contains(message, Refuse("assign", "--model", Model, "--places", Save(places)));

    private static void AssertPlan(AssignmentPlan plan, Outcome outcome) => Assert.Equal(
        plan.Placements.Select(each => (each.User, each.Item, each.Interval!.Value)),
        outcome.Records.Select(line => (line[0], line[1], Interval(line))));

    private static ScoreInterval Interval(string[] line) => new(Number(line[2]), Number(line[3]), Number(line[4]));

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
}
