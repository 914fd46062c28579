using System.Globalization;
using System.Text.Json;
using Microsoft.ML.Data;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>The commands on a dated file.</summary>
public class TimeTests : ToolTest
{
    private const string LastWeek = "2026-05-18";

    private readonly string _earlier, _later;

    public TimeTests()
    {
        string[] lines = File.ReadAllLines(Weekly);
        ILookup<bool, string> isLater = lines[1..].ToLookup(line => line.Contains(LastWeek, StringComparison.Ordinal));
        _earlier = Save(string.Join('\n', [lines[0], .. isLater[false]]), "earlier.csv");
        _later = Save(string.Join('\n', [lines[0], .. isLater[true]]), "later.csv");
    }

    private UnitMfModelParameters Loaded => new MLContext().Model.LoadUnitMfModel(Model);

    [Fact]
    public void A_line_with_a_date_gets_its_forecast_and_one_in_the_past_is_told()
    {
        string[] dates = ["", "1 Feb 2026", "2026-05-18", "2026-09-01"];
        string pairs = Save("artist,department,week\n" + string.Concat(dates.Select(date => $"Lena P,fx,{date}\n")));

        Assert.Contains($"forecasts for {LastWeek}", Train().Output);
        Outcome scored = Succeed("predict", pairs, "--model", Model);

        float next = Loaded.Predict("Lena P", "fx"), later = Loaded.At(new(2026, 9, 1)).Predict("Lena P", "fx");
        Assert.NotEqual(next, later);
        Assert.Equal([next, next, next, later], scored.Records.Select(ScoreOf));
        Assert.Contains("In the past: 1 pair", scored.Error);
        Assert.Equal(later, ScoreOf(Succeed(
            "recommend", "--model", Model, "--user", "Lena P", "--candidates", "fx", "--at", "2026-09-01").Records[0]));
    }

    [Fact]
    public void A_program_can_score_rows_without_dates_with_the_zip()
    {
        Train();
        var ml = new MLContext();

        IDataView scored =
            ml.Model.Load(Model, out _).Transform(ml.Data.LoadFromEnumerable([new { User = "Lena P", Item = "fx" }]));

        Assert.Equal([Loaded.Predict("Lena P", "fx")], scored.GetColumn<float>("Score"));
    }

    [Fact]
    public void Later_data_is_a_fair_test_and_gives_the_figure_of_the_back_test()
    {
        Train();

        Outcome fair = Succeed("evaluate", _later, "--model", Model, "--json");
        JsonElement backtest = Parse(Succeed("backtest", Weekly, "--periods", "1", "--json"));

        Assert.DoesNotContain("flatter", fair.Error);
        Assert.Contains("Test on dates after 2026-05-11", Succeed("evaluate", Weekly, "--model", Model).Error);
        Assert.Equal(
            Parse(fair).GetProperty("rootMeanSquaredError").GetDouble(),
            backtest.GetProperty("methods")[0].GetProperty("all").GetProperty("rmse").GetDouble(),
            tolerance: 1e-9);
    }

    [Fact]
    public void An_update_moves_the_forecast_on_and_tells_of_late_and_undated_cells()
    {
        Train();
        Outcome Update(string file) => Succeed("update", file, "--model", Model, "--output", Model);

        Assert.Contains("forecasts for 2026-05-25", Update(_later).Output);
        Assert.Contains(
            "1 cell came late", Update(Save("artist,department,week,approved,claims\na,fx,2026-02-02,1,2")).Error);
        Assert.Contains($"being of {LastWeek}", Update(Save("artist,department,approved,claims\na,fx,1,2")).Error);
        Assert.Equal((1, 4.0), (Loaded.LateOutcomesSinceFit, Loaded.GetRecord("a", "fx")!.Value.Trials));
    }

    [Fact]
    public void Plans_and_lists_leave_out_those_who_have_left()
    {
        Train();
        string[] active =
        [
            .. File.ReadLines(_earlier).Select(line => line.Split(','))
                .Where(fields => fields[2] is "2026-05-04" or "2026-05-11")
                .Select(fields => fields[0]).Distinct().Order(),
        ];
        IEnumerable<string> Users(params string[] args) =>
            Succeed([.. args, "--model", Model, "--active-since", "4 May 2026"])
                .Records.Select(line => line[0]).Order();

        Assert.InRange(active.Length, 1, Loaded.Users.Count - 10);
        Assert.Equal(active, Users("recommend", "--item", "fx", "--count", "999"));
        Assert.Equal(active, Users("assign", "--places", Save("department,places\nfx,999")));
    }

    [Fact]
    public void An_export_has_what_the_forecasts_need()
    {
        Train();

        Succeed("export", "--model", Model, "--users", In("u.csv"), "--records", In("r.csv"), "--at", "2026-07-01");

        string[] record = File.ReadLines(In("r.csv")).ElementAt(1).Split(',');
        Assert.EndsWith(",shift", File.ReadLines(In("u.csv")).First());
        Assert.Equal(Loaded.At(new(2026, 7, 1)).Predict(record[0], record[1]), ScoreOf(record[2..]));
    }

    [Fact]
    public void What_cannot_use_dates_says_so()
    {
        Assert.Contains("--method biases cannot use dates", Train("--method", "biases").Error);
        Assert.Contains("trained without dates", Succeed("predict", _later, "--model", Model).Error);
        Assert.Contains("needs a model with dates", Refuse("recommend", "--model", Model, "--at", LastWeek));
        Assert.Contains("backtest hides periods", Succeed("compare", Weekly, "--methods", "mean").Error);
        Assert.Contains("has no column of dates", Train(Claims).Error);
        Assert.Contains("--time", Refuse("backtest", Claims));
        Assert.Contains("5 months", Refuse("backtest", Weekly, "--period", "month", "--periods", "5"));
    }

    [Fact]
    public void A_back_test_shows_its_periods_its_rivals_and_who_has_changed()
    {
        string hostile = Save(File.ReadAllText(Weekly).Replace("roto", "<b>roto", StringComparison.Ordinal));

        Outcome run = Succeed("backtest", hostile, "--periods", "3", "--method", "emf", "--report", In("r.html"));

        string page = File.ReadAllText(In("r.html"));
        Assert.All(
            ["2026-05-04", LastWeek, "EMF-undated", "Last rate", "Biases", "Coverage", "less error", "Lena P"],
            part => Assert.All([run.Output, page], text => Assert.Contains(part, text)));
        Assert.Contains("&lt;b&gt;roto", page);
        Assert.DoesNotContain("<b>", page);
        Assert.DoesNotContain(Folder, page);
    }

    private static float ScoreOf(string[] fields) => float.Parse(fields[2], CultureInfo.InvariantCulture);

    private static JsonElement Parse(Outcome outcome) => JsonSerializer.Deserialize<JsonElement>(outcome.Output);

    private Outcome Train(params string[] more) => Succeed(["train", _earlier, .. more, "--model", Model]);
}
