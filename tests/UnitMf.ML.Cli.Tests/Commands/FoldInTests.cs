using Microsoft.ML.Data;

namespace UnitMf.ML.Cli.Tests.Commands;

public sealed class FoldInTests : ToolTest
{
    private static readonly MLContext s_ml = new(seed: 1);

    private string Updated => In("updated.zip");

    [Fact]
    public void Cells_add_users_and_items_as_the_library_does_and_the_rest_is_counted()
    {
        string Rename(string csv) => csv.Replace("user,item", "who,where");
        Succeed("train", Save(Rename(Example.WithTrials)), "--model", Model, "--user", "who", "--item", "where");
        string cells = Rename("user,item,value,trials\nlee,vr,1,3\nkim,fx,0.9,30\nkim,vr,0.5,4\nana,fx,0,9\nx,y,1,1\n");

        Outcome outcome = Succeed("fold-in", Save(cells), "--model", Model, "--output", Updated);

        AssertSame(Load(Model).FoldIn([new("lee", "vr", 1, 3), new("kim", "fx", 0.9, 30), new("kim", "vr", 0.5, 4)]));
        Assert.Contains("2 new users (\"lee\", \"kim\") and 1 new item (\"vr\")", outcome.Output);
        Assert.Contains("2 new ids (\"x\", \"y\") cannot be added", outcome.Error);
        Assert.Contains("left out 2 cells", outcome.Error);
        Assert.Single(Succeed("predict", Save("where,who\nvr,lee\n"), "--model", Updated).Records);
    }

    [Fact]
    public void Attributes_add_them_with_or_without_cells()
    {
        string people = "user,years\n" + string.Concat(Example.Users.Select((user, n) => $"{user},{n}\n"));
        Succeed("train", Save(Example.Plain), "--model", Model, "--user-attributes", Save(people, "people.csv"));
        string table = Save(people + "kim,2\nlee,5\nbo,\n", "hires.csv");
        string[] args = ["--model", Model, "--output", Updated, "--user-attributes", table];
        IDataView hires =
            s_ml.Data.LoadFromEnumerable([new { User = "kim", years = 2f }, new { User = "lee", years = 5f }]);

        Assert.Contains("(\"bo\") cannot be added", Succeed(["fold-in", .. args]).Error);
        AssertSame(Load(Model).FoldInUser("kim", [], hires).FoldInUser("lee", [], hires));

        Succeed(["fold-in", Save("user,item,value\nkim,fx,1\nbo,fx,0\n"), .. args]);
        AssertSame(Load(Model).FoldIn([new("kim", "fx", 1), new("bo", "fx", 0)], new() { UserAttributes = hires }));
        Assert.Contains("lack the column 'years'", Refuse(["fold-in", .. args[..^1], Save("user,age\nkim,3\n")]));
    }

    [Fact]
    public void A_librarys_zip_keeps_its_columns_and_a_pipeline_is_refused()
    {
        IDataView cells = s_ml.Data.LoadFromEnumerable(
            Example.Cells.Select(cell => new { Artist = cell.User, cell.Item, Label = (float)cell.Value }));
        var trainer = s_ml.Regression.Trainers.Smf(
            new SmfTrainer.Options { UserColumnName = "Artist", IntervalLevel = 0.7 });
        string[] args = ["fold-in", Save("user,item,value\nkim,fx,1\n"), "--model", Model, "--output", Updated];

        s_ml.Model.Save(trainer.Append(s_ml.Transforms.CopyColumns("Rate", "Score")).Fit(cells), cells.Schema, Model);
        Assert.Contains("other steps", Refuse(args));

        s_ml.Model.Save(trainer.Fit(cells), cells.Schema, Model);
        Succeed(args);
        IDataView scored = s_ml.Model.Load(Updated, out _)
            .Transform(s_ml.Data.LoadFromEnumerable([new { Artist = "kim", Item = "01" }]));
        Assert.Equal([Load(Updated).PredictInterval("kim", "01", 0.7).Lower], scored.GetColumn<float>("ScoreLower"));
    }

    [Fact]
    public void Mistakes_get_a_message_and_write_nothing()
    {
        string data = Save(Example.Plain);
        string[] args = ["--model", Model, "--output", Updated];
        Succeed("train", data, "--model", Model);

        Assert.Contains("FILE", Refuse(["fold-in", .. args]));
        Assert.Contains("all of these ids already", Refuse(["fold-in", data, .. args]));
        Assert.Contains("also an input", Refuse("fold-in", data, "--model", Model, "--output", Model));
        Assert.Contains("without user attributes", Refuse(["fold-in", "--user-attributes", data, .. args]));
        Assert.Contains(
            "highest in this file", Refuse(["fold-in", Save("user,item,plays\nana,vr,3\n", "plays.csv"), .. args]));
        Succeed("train", data, "--model", Model, "--method", "mf");
        Assert.Contains("Train it again", Refuse(["fold-in", data, .. args]));
        Assert.False(File.Exists(Updated));
    }

    private static UnitMfModelParameters Load(string zip) => s_ml.Model.Load(zip, out _).GetUnitMfModel();

    private void AssertSame(UnitMfModelParameters expected)
    {
        UnitMfModelParameters found = Load(Updated);
        Assert.Equal([.. expected.Users, .. expected.Items], found.Users.Concat(found.Items));
        Assert.All(
            expected.Users, user => Assert.Equal(expected.RecommendItems(user, 9), found.RecommendItems(user, 9)));
    }
}
