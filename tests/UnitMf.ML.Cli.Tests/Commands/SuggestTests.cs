using System.Globalization;
using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

public sealed class SuggestTests : ToolTest
{
    private readonly UnitMfModelParameters _model;

    public SuggestTests()
    {
        Succeed("train", Claims, "--model", Model);
        _model = new MLContext().Model.LoadUnitMfModel(Model);
    }

    [Theory]
    [InlineData("user,item,cost\nnew,fx,2.5\nkim,roto,1\nnew,roto,0.5\nnew,cloth,1\nkim,fx,1\nnew,fx,2.5\n")]
    [InlineData("new,fx,2.5\nkim,roto,1\nnew,roto,0.5\nnew,cloth,1\nkim,fx,1\n")]
    [InlineData("Price;Department;Artist\n2,5;fx;new\n1;roto;kim\n0,5;roto;new\n1;cloth;new\n1;fx;kim\n")]
    public void Each_user_of_the_file_gets_the_librarys_suggestions_at_their_costs(string file)
    {
        var costs = new Dictionary<string, double> { ["fx"] = 2.5, ["roto"] = 0.5, ["cloth"] = 1 };

        Outcome outcome = Succeed("suggest", Save(file), "--model", Model, "--count", "2");

        Assert.StartsWith("user,item,gain\n", outcome.Output);
        Assert.Equal(
            [
                .. _model.Suggest("new", 2, new() { Costs = costs }).Select(each => ("new", each.Id, (float)each.Gain)),
                .. _model.Suggest("kim", 2, new() { Candidates = ["fx", "roto"] })
                    .Select(each => ("kim", each.Id, (float)each.Gain)),
            ],
            outcome.Records.Select(line => (line[0], line[1], float.Parse(line[2], CultureInfo.InvariantCulture))));
        Assert.Contains("New to the model, and taken for a typical user: \"new\", \"kim\"", outcome.Error);
        Assert.DoesNotContain("Warning", outcome.Error);
    }

    [Fact]
    public void It_learns_about_items_too_and_needs_no_file()
    {
        string[] users = [.. _model.Users.Take(9)];
        string file = Save("user,item\n" + string.Concat(users.Select(user => $"{user},props\n")));

        Outcome some = Succeed("suggest", file, "--model", Model, "--per", "item");
        Outcome all = Succeed("suggest", "--model", Model, "--user", "new", "--targets", "fx,cloth", "--json");

        Assert.Equal(
            _model.SuggestUsers("props", 5, new() { Candidates = users }).Select(each => (each.Id, "props")),
            some.Records.Select(line => (line[0], line[1])));
        Assert.Equal(
            _model.Suggest("new", 5, new() { Targets = ["fx", "cloth"] }).Select(each => (each.Id, each.ErrorAfter)),
            JsonElement.Parse(all.Output).EnumerateArray()
                .Select(line => (line.GetProperty("item").GetString()!, line.GetProperty("errorAfter").GetDouble())));
    }

    [Fact]
    public void It_says_what_was_measured_already_and_when_measuring_is_futile()
    {
        string tried = _model.Items.First(item => _model.WasTried("Ana", item));

        Outcome done = Succeed("suggest", Save($"user,item\nAna,{tried}\n"), "--model", Model);

        Assert.Empty(done.Records);
        Assert.Contains("Left out 1 pair", done.Error);
        Assert.Contains("nothing left to measure for \"Ana\"", done.Error);
        Assert.Contains("next to nothing", Succeed("suggest", "--model", Model, "--item", "fx", "--count", "2").Error);
    }

    [Theory, InlineData("user,item"), InlineData("student,course")]
    public void A_new_user_is_not_taken_for_an_item_where_ids_are_numbers(string header)
    {
        string cells = string.Concat(
            from user in Enumerable.Range(1, 9)
            from item in Enumerable.Range(1, 20)
            select $"{user},{item},0.{user}{item}\n");
        Succeed("train", Save("user,item,value\n" + cells), "--model", Model);

        Outcome outcome = Succeed("suggest", Save($"{header}\n10,1\n10,2\n"), "--model", Model);

        Assert.Equal(["10", "10"], outcome.Records.Select(line => line[0]));
    }

    [Theory]
    [InlineData("user,item,cost\nnew,fx,\n", "", "write 0"), InlineData("user,item,cost\nnew,fx,-1\n", "", "from 0 up")]
    [InlineData("user,item,cost\nnew,fx,$3\n", "", "no unit"), InlineData("new,fx,1\nnew,fx,2\n", "", "another cost")]
    [InlineData("user\nnew\n", "", "no item column"), InlineData("new,fx", "--user new", "Give one of these")]
    public void A_bad_request_gets_a_message(string file, string flags, string message) =>
        Assert.Contains(message, Refuse(["suggest", Save(file), "--model", Model, .. Split(flags)]));
}
