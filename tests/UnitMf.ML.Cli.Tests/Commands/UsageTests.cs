using System.Text.Json;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Tests.Commands;

public sealed class UsageTests : ToolTest
{
    [Theory]
    [InlineData("train")]
    [InlineData("predict")]
    [InlineData("recommend")]
    [InlineData("assign")]
    [InlineData("fold-in")]
    [InlineData("explain")]
    [InlineData("evaluate")]
    [InlineData("compare")]
    [InlineData("export")]
    public void Help_has_examples_that_parse(string command)
    {
        Assert.Contains($"  unitmf {command} ", Succeed("--help").Output);
        string[] examples = Succeed(command, "--help").Output.Trim().Split("Examples:")[1].Split("\n  unitmf ")[1..];
        Assert.NotEmpty(examples);

        // Their files do not exist, which is found only after the arguments are accepted.
        Assert.All(examples, example => Assert.Contains("There is no file", Refuse(Split(example))));
    }

    [Theory]
    [InlineData("trian", "trian")]
    [InlineData("train data.csv", "--model")]
    [InlineData("train data.csv --model m.zip --method svd", "one of smf, emf")]
    [InlineData("train data.csv --model m.zip --rank 0", "from 1 to 1024")]
    [InlineData("train data.csv --model m.zip --seed x", "whole number")]
    [InlineData("train data.csv --model m.zip --seed", "--seed")]
    [InlineData("train data.csv --model m.zip --seed 1 --seed 2", "--seed")]
    [InlineData("train data.csv --model m.zip --scale 5-1", "a range such as")]
    [InlineData("train data.csv --model m.zip --decimal dot", "point, comma")]
    [InlineData("compare data.csv --methods smf,svd", "a list of smf")]
    [InlineData("predict data.csv --model m.zip --interval 90", "above 0 and below 1")]
    [InlineData("predict data.csv --model m.zip --interval NaN", "above 0 and below 1")]
    [InlineData("predict data.csv --model m.zip --above 0,8", "from 0 to 1")]
    [InlineData("assign --model m.zip", "--places")]
    [InlineData("assign --model m.zip --places p.csv --plan-on luck", "score, lower, upper")]
    [InlineData("explain --model m.zip --user ana", "--item")]
    public void Wrong_arguments_get_a_message_and_exit_code_2(string args, string message)
    {
        Assert.Contains(message, Refuse(Split(args)));
        Assert.Equal(2, Run(Split(args)).ExitCode);
    }

    [Fact]
    public void Mistakes_get_a_message()
    {
        string data = Save(Example.Plain);
        Assert.Contains("is a folder", Refuse("train", Folder, "--model", Model));
        Assert.Contains("does not exist", Refuse("train", data, "--model", In("no/model.zip")));
        Assert.Contains("also an input", Refuse("train", data, "--model", data));
        Assert.Contains("is not known", Refuse("train", data, "--model", Model, "--encoding", "runes"));
        Assert.Contains("no factors", Refuse("train", data, "--model", Model, "--method", "mean", "--rank", "2"));
        Assert.Contains("too few cells", Refuse("compare", Save("user,item,value\na,b,1\n", "one.csv")));
        Assert.Contains("not both", Refuse("recommend", "--model", Model, "--user", "a", "--item", "b"));
        Assert.Contains("--onnx", Refuse("export", "--model", Model));

        Succeed("train", data, "--model", Model, "--method", "mf");
        Assert.Contains("SMF", Refuse("export", "--model", Model, "--onnx", In("m.onnx")));
        Assert.False(File.Exists(In("m.onnx")));
    }

    [Fact]
    public void A_file_that_is_no_model_gets_a_message()
    {
        string data = Save(Example.Plain);
        Succeed("train", data, "--model", Model);
        var ml = new MLContext();
        IDataView rows = ml.Data.LoadFromTextFile(data, [new TextLoader.Column("A", DataKind.String, 0)]);
        ml.Model.Save(ml.Transforms.CopyColumns("B", "A").Fit(rows), rows.Schema, In("other.zip"));

        Assert.All(
            [data, In("other.zip"), Save(File.ReadAllBytes(Model)[..^100], "cut.zip"), Save("", "empty.zip")],
            zip => Assert.Contains($"{zip} is not a usable UnitMf model", Refuse("predict", data, "--model", zip)));
    }

    [Fact]
    public void A_mistake_late_in_the_file_leaves_no_partial_scores()
    {
        Succeed("train", Save(Example.Plain), "--model", Model);
        string pairs = "user,item\n" + string.Concat(Enumerable.Repeat("ana,fx\n", 20_000)) + "ana\n";
        Assert.Contains("line 20002", Refuse("predict", Save(pairs), "--model", Model));
    }

    [Fact]
    public void Unknown_ids_get_a_score_and_a_warning()
    {
        Succeed("train", Save(Example.Plain), "--model", Model);
        Outcome outcome = Succeed("predict", Save("user,item\nAna,fx\n"), "--model", Model, "--json");
        Assert.InRange(JsonElement.Parse(outcome.Output)[0].GetProperty("score").GetSingle(), 0, 1);
        Assert.Contains("not know 1 user (\"Ana\")", outcome.Error);
        Assert.Contains("not know 1 user (\"@bo\")", Succeed("recommend", "--model", Model, "--user", "@bo").Error);
    }

    [Fact]
    public void Results_and_messages_keep_to_their_streams()
    {
        Outcome outcome = Succeed("train", Save(Example.Plain), "--model", Model, "--json");
        Assert.Equal(Example.Users.Length, JsonElement.Parse(outcome.Output).GetProperty("users").GetInt32());
        Assert.Matches(@"\ARead [^\n\r\e]+ cells\.\z", outcome.Error);
    }

    [Fact]
    public void Tables_show_markup_and_escapes_as_text()
    {
        using var output = new StringWriter();
        new Terminal(Stream.Null, output, TextWriter.Null).Print(new TextGrid(["[b]"], [["[red]x[/] \e[2J"]]));
        Assert.Contains("[b]", output.ToString());
        Assert.Contains(@"[red]x[/] \u001B[2J", output.ToString());
    }

    [Fact]
    public void Messages_show_escapes_as_text() => Assert.Contains(
        @"""[red]\u001B[2J""", Refuse("train", Save("user,item,value\na,b,[red]\e[2J\n"), "--model", Model));
}
