using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>The loop of training, updating and training again.</summary>
public sealed class UpdateTests : ToolTest
{
    private const string Week = "user,item,value,trials\nana,fx,0.4,1000\nkim,fx,1,3\n7,vr,0.5,4\n";

    private string Updated => In("updated.zip");

    [Fact]
    public void A_file_is_read_as_training_was_and_taken_in_as_by_the_library()
    {
        const string Header = "who,where,stars,trials";
        string data = Save(Example.Csv(Header, c => $"{c.User},{c.Item},{1 + (4 * c.Value)},{c.Trials}"));
        Succeed(["train", data, "--model", Model, .. Split("--user who --item where --value stars --scale 1-5")]);

        Outcome outcome = Update($"{Header}\nana,fx,2,1000\nkim,fx,5,3\n7,vr,3,4\n");

        AssertSame(Load(Model).Update([new("ana", "fx", 0.25, 1000), new("kim", "fx", 1, 3), new("7", "vr", 0.5, 4)]));
        Assert.Contains("3 new cells and 1 new user (\"kim\") and 1 new item (\"vr\")", outcome.Output);
        Assert.Single(Succeed("predict", Save("where,who\nvr,kim\n"), "--model", Updated, "--own-scale").Records);
    }

    [Fact]
    public void A_position_marks_the_zip_and_an_update_that_gives_none_voids_it()
    {
        Succeed("train", Save(Example.WithTrials), "--model", Model, "--outcome-position", "5000000000");
        Succeed("update", Save(Week), "--model", Model, "--output", In("marked.zip"), "--outcome-position", "7");
        Update(Week);

        Assert.Equal(
            [5_000_000_000, 7, null], new[] { Model, In("marked.zip"), Updated }.Select(z => Load(z).OutcomePosition));
        Assert.Contains("a whole number", Refuse("train", Save(Week), "--model", Model, "--outcome-position", "1.5"));
    }

    [Fact]
    public void A_file_that_the_model_has_had_is_refused_in_any_order_unless_told_otherwise()
    {
        string training = Save(Example.WithTrials);
        string[] inPlace = ["--model", Model, "--output", Model];
        Succeed("train", training, "--model", Model);
        Succeed(["update", Save(Week, "week.csv"), .. inPlace]);
        string copy = Save("item;user;value;trials\nvr;7;0,5;4\nfx;kim;1;3\nfx;ana;0,4;1000\n", "copy.csv");

        Assert.All(
            [training, copy],
            file => Assert.Matches("already taken in.*--again", Refuse(["update", file, .. inPlace])));
        Assert.Equal(3, Load(Model).GetRecord("kim", "fx")!.Value.Trials);

        Succeed(["update", copy, "--again", .. inPlace]);
        Assert.Equal(6, Load(Model).GetRecord("kim", "fx")!.Value.Trials);
    }

    [Fact]
    public void A_saved_zip_still_knows_its_training_file() => Assert.Contains("already taken in", Refuse(
        "update",
        Save("who,what,stars\nana,fx,5\nana,roto,3\nbo,fx,1\nbo,roto,2\n"),
        "--model",
        Path.Combine(Repository.Root, "tests", "UnitMf.ML.Cli.Tests", "Fixtures", "models", "format-3.zip"),
        "--output",
        Updated));

    [Fact]
    public void A_bad_line_or_a_baseline_gets_a_cure_and_nothing_is_written()
    {
        string[] args = ["update", Save(Week + "ana,01,1.5,4\n", "week.csv"), "--model", Model, "--output", Updated];

        Succeed("train", Save(Example.WithTrials), "--model", Model);
        Assert.Matches("line 5.*Correct it", Refuse(args));
        Succeed("train", Save(Example.WithTrials), "--model", Model, "--method", "mf");
        Assert.Contains("Train it again", Refuse(args));
        Assert.False(File.Exists(Updated));
    }

    [Fact]
    public void It_says_when_training_is_due_and_where_trials_do_not_match()
    {
        Succeed("train", Save(Example.WithTrials), "--model", Model);
        Assert.DoesNotContain("Warning", Update(Week).Error);
        Assert.Contains("file has no trials", Update("user,item,value\nana,fx,0.5\n").Error);
        Outcome large = Update(Week.Replace("1000", "5000"), "--json");
        Assert.Contains("training again is due", large.Error);
        Assert.True(JsonElement.Parse(large.Output).GetProperty("isRefitDue").GetBoolean());

        Succeed("train", Save(Example.Plain), "--model", Model);
        Assert.Contains("trained without trials", Update(Week).Error);
        string repeats = Save(Example.Csv("user,item,value", c => $"{c.User},{c.Item},{c.Value / 2}"), "repeats.csv");
        Succeed("train", Save(Example.Plain), repeats, "--model", Model);
        Assert.True(Load(Model).HasRecords);
        Assert.DoesNotContain("Warning", Update("user,item,value\nana,fx,0.5\n").Error);
    }

    [Fact]
    public void Several_files_train_as_one_even_as_totals_and_a_log()
    {
        string log = Save("user,item,outcome\nana,01,yes\nkim,fx,no\nkim,fx,yes\n", "log.csv");
        string totals = Example.Csv("user,item,successes,trials", c => $"{c.User},{c.Item},{c.Successes},{c.Trials}");
        Succeed("train", Save(totals + "ana,01,1,1\nkim,fx,1,2\n", "all.csv"), "--model", Model);

        Outcome outcome = Succeed("train", Save(Example.WithTrials), log, "--model", Updated);

        AssertSame(Load(Model));
        Assert.Contains($"Together they have {Example.Cells.Length + 1} cells", outcome.Error);
        Assert.Contains("do not measure the same", Refuse("train", Save(Example.Plain), log, "--model", Model));
        Assert.Contains("count twice", Succeed("train", log, log, "--model", Model).Error);
    }

    [Fact]
    public void A_mistyped_flag_is_not_taken_for_one_more_file()
    {
        Outcome outcome = Run(["train", Save(Example.Plain), "--model", Model, "--metod", "emf"]);

        Assert.Equal(Tool.Misused, outcome.ExitCode);
        Assert.Contains("Unrecognized command or argument '--metod'", outcome.Error);
    }

    [Fact]
    public void A_warm_start_is_the_librarys_and_keeps_the_method()
    {
        var ml = new MLContext();
        string[] warm = ["train", Save(Example.Plain), "--model", Updated, "--warm-start", Model];
        Succeed("train", Save(Example.Plain + "kim,fx,1\n", "earlier.csv"), "--model", Model, "--method", "emf");

        Outcome outcome = Succeed(warm);

        IDataView cells =
            ml.Data.LoadFromEnumerable(Example.Cells.Select(c => new { c.User, c.Item, Label = (float)c.Value }));
        AssertSame(ml.Regression.Trainers.Emf(new EmfTrainer.Options { Seed = 0 }).Fit(cells, Load(Model)).Model);
        Assert.Contains("1 of the earlier model's users have no cell", outcome.Error);
        Assert.Contains("same method", Refuse([.. warm, "--method", "smf"]));
    }

    [Fact]
    public void Scores_can_say_which_pairs_were_tried()
    {
        string data = Save(Example.WithTrials), pairs = Save("user,item\nana,lighting\n007,01\n", "pairs.csv");
        string[] predict = ["predict", pairs, "--model", Model, "--tried"];
        string[] assign = ["assign", "--model", Model, "--places", Save("item,places\nfx,1\n", "p.csv"), "--tried"];

        Succeed("train", data, "--model", Model);
        Assert.StartsWith("user,item,score,tried,successes,trials\n", Succeed(predict).Output);
        Assert.Equal(
            [["true", $"{Example.Cells[1].Successes}", "2000"], ["false", "0", "0"]],
            Succeed(predict).Records.Select(fields => fields[3..]));
        Assert.Contains("\"tried\": true", Succeed([.. assign, "--json"]).Output);
        Assert.Contains(",false,0,0", Succeed("recommend", "--model", Model, "--user", "007", "--tried").Output);

        Succeed("train", data, "--model", Model, "--no-own-record");
        Assert.Equal([["true"], ["false"]], Succeed(predict).Records.Select(fields => fields[3..]));
        Succeed("train", data, "--model", Model, "--no-seen-pairs");
        Assert.Contains("--no-seen-pairs", Refuse(predict));
    }

    private static UnitMfModelParameters Load(string zip) => new MLContext().Model.LoadUnitMfModel(zip);

    private Outcome Update(string csv, params string[] flags) =>
        Succeed(["update", Save(csv, "week.csv"), "--model", Model, "--output", Updated, .. flags]);

    private void AssertSame(UnitMfModelParameters expected)
    {
        UnitMfModelParameters found = Load(Updated);
        Assert.Equal(expected.Users, found.Users);
        Assert.All(found.Users, user => Assert.Equal(expected.RecommendItems(user, 9), found.RecommendItems(user, 9)));
    }
}
