using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>The rules of a plan and draws, each against the library's own answer.</summary>
public sealed class PlanTests : ToolTest
{
    private static readonly Dictionary<string, int> s_places = new() { ["fx"] = 3, ["01"] = 3, ["éclairage"] = 3 };

    private readonly UnitMfModelParameters _model;

    public PlanTests()
    {
        Succeed("train", Save(Example.WithTrials), "--model", Model);
        _model = new MLContext().Model.LoadUnitMfModel(Model);
    }

    private string[] Assign => ["assign", "--model", Model, "--places", Save("fx,3\n01,3\néclairage,3", "places.csv")];

    [Theory, InlineData("plan.csv"), InlineData("plan.tsv"), InlineData("plan.XLSX"), InlineData("plan.json")]
    public void Every_kind_of_plan_that_it_writes_serves_as_the_previous_one(string name)
    {
        Succeed([.. Assign, "--plan-on", "draw", "--draw-scale", "1", "--tried", "--output", In(name)]);
        AssignmentPlan before = _model.Assign(s_places, new() { PlanOn = ScoreBasis.Draw, DrawScale = 1 });
        AssignmentPlan free = _model.Assign(s_places, new() { PreviousPlan = Pairs(before) });

        Outcome moved = Succeed([.. Assign, "--previous", In(name)]);
        Outcome kept = Succeed([.. Assign, "--previous", In(name), "--move-cost", "1"]);

        Assert.StartsWith("user,item,score,lower,upper,moves\n", moved.Output);
        Assert.Equal(free.Placements.Select(each => each.IsMove), moved.Records.Select(line => bool.Parse(line[5])));
        Assert.Contains($"Moves: {free.Placements.Count(each => each.IsMove)} of the 7 users", moved.Error);
        Assert.NotEqual(Pairs(before), Pairs(moved));
        Assert.Equal(Pairs(before), Pairs(kept));
    }

    [Theory]
    [InlineData("user,item\n", false), InlineData("user,item\nleft,closed\n", true)]
    [InlineData("user,item,trials,upper\nleft,fx,7,7\n", true)]
    public void People_and_items_that_have_gone_are_normal(string previous, bool isSuspect)
    {
        Outcome outcome = Succeed([.. Assign, "--previous", Save(previous), "--move-cost", "1"]);

        Assert.Equal(Pairs(_model.Assign(s_places)), Pairs(outcome));
        Assert.Equal(isSuspect, outcome.Error.Contains("Nobody in this plan was in the previous one"));
    }

    [Theory]
    [InlineData("item,places,minimum,priority,untried\nfx,7,,1.250,\n01,7,2,,\néclairage,7,,9,1\n")]
    [InlineData("Min;Newcomers;Priority;Seats;Department\n;;1,250;7;fx\n2;;0,5;7;01\n;1;9;7;éclairage\n")]
    public void The_places_may_have_minimums_priorities_and_caps(string places)
    {
        AssignmentPlan plan = _model.Assign(s_places.ToDictionary(item => item.Key, _ => 7), new()
        {
            MinimumByItem = new Dictionary<string, int> { ["01"] = 2 },
            PriorityByItem = new Dictionary<string, double>
            {
                ["fx"] = 1.25,
                ["01"] = places.Contains(';') ? 0.5 : 1,
                ["éclairage"] = 9,
            },
            UntriedPerItem = 0,
            UntriedByItem = new Dictionary<string, int> { ["éclairage"] = 1 },
        });

        Outcome outcome = Succeed("assign", "--model", Model, "--places", Save(places), "--untried-per-item", "0");

        Assert.Equal(Pairs(plan), Pairs(outcome));
        Assert.Equal(2, outcome.Records.Count(line => line[1] == "01"));
    }

    [Theory]
    [InlineData("item,days", "user,days\nana,5\n7,3\n", ""), InlineData("item,days", "ana,5\n7,3\n", "")]
    [InlineData("item,places", "user,days\nana,\n7,3\n", "--units-per-user 5")]
    public void Places_and_users_may_be_counted_in_days(string header, string users, string flags)
    {
        AssignmentPlan plan = _model.Assign(
            new Dictionary<string, int> { ["fx"] = 4, ["01"] = 6 },
            new() { Users = ["ana", "7"], UnitsByUser = new Dictionary<string, int> { ["ana"] = 5, ["7"] = 3 } });

        Outcome outcome = Succeed(
        [
            "assign", "--model", Model, "--places", Save($"{header}\nfx,4\n01,6\n"),
            "--users", Save(users, "users.csv"),
            "--json", .. Split(flags),
        ]);

        Assert.Equal(
            plan.Placements.Select(each => $"{each.User} {each.Item} {each.Units}"),
            JsonElement.Parse(outcome.Output).GetProperty("placements").EnumerateArray()
                .Select(each => $"{each.GetProperty("user")} {each.GetProperty("item")} {each.GetProperty("units")}"));
        Assert.Contains(header == "item,days" ? "Filled 8 days" : "Filled 8 units", outcome.Error);
    }

    [Theory]
    [InlineData("item,places,minimum\nfx,9,5\n01,9,4\n", "", "'fx', '01' add up to 9, but the users who may work")]
    [InlineData("item,places,minimum\nfx,2,3\n", "", "1 short")]
    [InlineData("item,places,min\nfx,2,1.5\n", "", "whole number")]
    [InlineData("item,places,priority\nfx,2,2\n01,1,high\n", "", "line 3, column 3 (\"priority\"): \"high\" is not")]
    [InlineData("item;places;priority\nfx;2;1.250\n", "", "could be 1.25 or 1250")]
    [InlineData("item,days\nfx,5\n", "", "--units-per-user")]
    [InlineData("item,days\nfx,5\n", "--users ana", "no number of units")]
    [InlineData("item,days\nfx,5\n", "--units-per-user 5 --items-per-user 2", "not --items-per-user")]
    [InlineData("item,days\nfx,5\n", "--users hours.csv", "in days, but the users have hours")]
    [InlineData("fx,1", "--move-cost 0.05", "Add --previous"), InlineData("fx,1", "--seed 3", "Add --plan-on draw")]
    [InlineData("fx,1", "--previous hours.csv --output hours.csv", "also an input")]
    public void What_cannot_be_planned_gets_a_message(string places, string flags, string message)
    {
        string hours = Save("user,hours\nana,40\n", "hours.csv");
        IEnumerable<string> more = Split(flags).Select(arg => arg == "hours.csv" ? hours : arg);

        Assert.Contains(message, Refuse(["assign", "--model", Model, "--places", Save(places), .. more]));
    }

    [Fact]
    public void Columns_that_cannot_count_are_left_out_with_a_warning()
    {
        const string Places = "item,places,priority,days,hours\nfx,3,high,1,8\n01,3,low,1,8\néclairage,3,,1,8\n";
        string users = string.Concat(Example.Users.Select(user => $"{user},5,40\n"));

        Outcome outcome = Succeed(
            "assign", "--model", Model, "--places", Save(Places),
            "--users", Save($"user,days,hours\n{users}", "u.csv"));

        Assert.Equal(Pairs(_model.Assign(s_places)), Pairs(outcome));
        Assert.Contains("\"priority\" has no numbers", outcome.Error);
        Assert.Contains("skipped 2 columns (\"days\", \"hours\"); found 3 lines", outcome.Error);
        Assert.Contains("days were left out", outcome.Error);
    }

    [Fact]
    public void Plans_and_rankings_go_by_the_librarys_draw()
    {
        string[] draw = ["draw", "--seed", "5", "--draw-scale", "0.9"];

        Assert.Equal(
            Pairs(_model.Assign(s_places, new() { PlanOn = ScoreBasis.Draw, Seed = 5, DrawScale = 0.9 })),
            Pairs(Succeed([.. Assign, "--plan-on", .. draw])));
        Assert.Equal(
            _model.RecommendUsers("fx", 10, new() { RankBy = ScoreBasis.Draw, Seed = 5, DrawScale = 0.9 })
                .Select(each => each.Id),
            Succeed(["recommend", "--model", Model, "--item", "fx", "--rank-by", .. draw])
                .Records.Select(line => line[0]));
    }

    private static (string, string)[] Pairs(AssignmentPlan plan) =>
        [.. plan.Placements.Select(each => (each.User, each.Item))];

    private static (string, string)[] Pairs(Outcome plan) => [.. plan.Records.Select(line => (line[0], line[1]))];
}
