using System.Globalization;
using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>A model reads later files as its training file was read, unless a flag says otherwise.</summary>
public sealed class MemoryTests : ReadingTest
{
    private const string Grades = "student,x,y\nPoints possible,10,50\na,5,10\nb,10,\n";

    [Theory]
    [InlineData("usage", "", 0.02, "l0 c .02, l1 c .02")]
    [InlineData("percent-points", "--scale 0-100", 0.002, "a2 story .009")]
    [InlineData("flags", "--value yield", 0.002, "u2 b .9")]
    public void Evaluate_reads_the_twin_of_the_training_file_alike(string name, string flags, double rmse, string cells)
    {
        Succeed(["train", Export($"{name}-train.csv"), "--model", Model, .. Split(flags)]);

        Outcome outcome = Succeed("evaluate", Export($"{name}-test.csv"), "--model", Model, "--json");

        Assert.InRange(JsonElement.Parse(outcome.Output).GetProperty("rootMeanSquaredError").GetDouble(), 0, rmse);
        Assert.DoesNotContain("Warning", outcome.Error);
        AssertCells(Export($"{name}-test.csv"), "", cells, model: Model);
    }

    [Theory]
    [InlineData("user,item,rating\na,x,5\n", "--scale 1-5", "user,item,rating\na,y,1\n", "", "a y 0")]
    [InlineData("user,item,rating\na,x,5\n", "--scale 1-5", "user,item,rating\na,y,1\n", "--scale 0-1", "a y 1")]
    [InlineData("user,item,rating\na,x,5\n", "--scale 1-5", "user,item,score\na,y,3\n", "", "a y .5")]
    [InlineData("user,item,rating\na,x,50\n", "--scale 0-100", "user,item,value\na,y,0.5\n", "", "a y .5")]
    [InlineData("user,item,p,q\na,x,1,0\n", "--value p", "user,item,p,q\na,y,1,0\n", "--value q", "a y 0")]
    [InlineData("user,item,w,of\nu,x,1,2\n", "--successes w --trials of", "of,w,item,user\n4,1,y,u\n", "", "u y .25")]
    [InlineData("user,item,p\na,x,1\n", "--value p", "student,task,score,p\na,y,1,0\n", "", "a y 0")]
    [InlineData("x,9,a,1\n", "--no-header --user 3 --item 1 --value 4", "y,9,a,0\n", "", "a y 0")]
    [InlineData("a,x,1\n", "--no-header", "item,user,value\ny,a,0\n", "", "a y 0")]
    [InlineData(",a,b\nx,0.1,0.2\n", "--transpose", ",a,c\nx,0.3,0.4\n", "", "a x .3, c x .4")]
    [InlineData("skill,x,y\na,0.1,0.2\n", "--wide", "skill,x,y\na,0.3,0.4\n", "", "a x .3, a y .4")]
    [InlineData(",x,y\na,10,40\n", "--usage", ",z,w\na,20,80\nb,1,2\n", "", "a z .5, a w 1, b z .5, b w 1")]
    [InlineData(",x,pay,y\na,1,7,0\n", "--drop-columns 3", ",pay,x\nb,1,0.5\n", "", "b x .5")]
    [InlineData("user,item,status\na,x,won\n", "--success-words won", "user,item,status\na,y,won\n", "", "a y 1")]
    [InlineData(",x,y\na,0,1\nAll,0,1\n", "--keep All", ",x,y\nAll,0.5,\n", "", "All x .5")]
    [InlineData(Grades, "", "student,y\nb,40\n", "", "b y .8")]
    [InlineData(Grades, "", "student,item,score\nb,y,40\n", "", "b y .8")]
    public void Each_habit_carries_over(string train, string flags, string test, string testFlags, string cells)
    {
        Succeed(["train", Save(train), "--model", Model, "--method", "mean", .. Split(flags)]);

        AssertCells(Save(test, "test.csv"), testFlags, cells, model: Model);
    }

    [Fact]
    public void Predict_takes_pairs_with_or_without_the_training_files_form()
    {
        Succeed("train", Save("1 10 0.5\n2 11 0.1\n"), "--model", Model, "--no-header");
        string Predict(string pairs) => Succeed("predict", Save(pairs, "pairs.txt"), "--model", Model).Output;

        Assert.StartsWith("user,item,score\n1,11,", Predict("1 11\n"));
        Assert.Equal(Predict("1 11\n"), Predict("user,item\n1,11\n"));
    }

    [Theory]
    [InlineData("user,item,rating\na,x,5\nb,y,2\n", "--scale 1-5", 1, 5)]
    [InlineData("user,item,plays\na,x,200\nb,y,7\na,y,50\n", "", 0, 200)]
    [InlineData(Grades, "", 0, 50), InlineData("user,item,score,max_points\na,x,3,4\nb,y,9,20\n", "", 0, 20)]
    public void Scores_can_be_had_on_the_files_own_scale(string file, string flags, double low, double high)
    {
        Succeed(["train", Save(file), "--model", Model, .. Split(flags)]);
        double[] Figures(params string[] args) => [.. Succeed([.. args, "--model", Model, "--interval", "0.5"])
            .Records[0][2..].Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

        Assert.All<string[]>(
            [["predict", Save("user,item\na,y\n", "pairs.csv")], ["recommend", "--user", "a", "--candidates", "y"]],
            args => Assert.All(
                Figures(args).Zip(Figures([.. args, "--own-scale"])),
                pair => Assert.Equal(low + (pair.First * (high - low)), pair.Second, tolerance: 1e-4)));
    }

    [Fact]
    public void A_fold_in_uses_the_maxima_and_adds_its_newcomers()
    {
        Succeed("train", Export("usage-train.csv"), "--model", Model);

        string cells = Save("listener,artist,plays\nl0,new,5\nkim,a,8\n");
        Succeed("fold-in", cells, "--model", Model, "--output", In("new.zip"));

        AssertCells(Save("listener,artist,plays\nl0,c,5\nkim,b,2\n"), "", "l0 c .05, kim b .25", model: In("new.zip"));
    }

    [Fact]
    public void Evaluate_says_how_many_cells_were_trained_on()
    {
        string file = Export("evaluate-on-training-cells.csv");
        Succeed("train", file, "--model", Model);

        Assert.Contains("4 of these 4 cells", Succeed("evaluate", file, "--model", Model).Error);
        Assert.Contains(
            "1 of these 3 cells",
            Succeed("evaluate", Save("user,item,value\nu1,a,1\nu1,c,1\nu3,a,1\n"), "--model", Model).Error);
    }

    [Theory, InlineData(1, "--value stars --scale 1-5"), InlineData(2, ""), InlineData(3, "")]
    public void Saved_zips_keep_what_they_remember(int version, string flags) => AssertCells(
        Save("stars,what,who\n2,roto,bo\n"), flags, "bo roto .25", model: Fixture("models", $"format-{version}.zip"));

    [Fact]
    public void A_model_that_remembers_no_scale_says_so() => Assert.Contains(
        "Train it again", Refuse("recommend", "--model", Fixture("models", "format-1.zip"), "--own-scale"));
}
