using System.Text.Json;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>What the tool does to save time and room.</summary>
public sealed class LargeJobTests : ToolTest
{
    [Fact]
    public void Compare_tells_each_row_before_the_table_and_finds_the_same_on_any_number_of_threads()
    {
        string[] compare = ["compare", Claims, "--methods", "smf,mf,mean", "--folds", "3", "--threads"];
        Outcome one = Succeed([.. compare, "1"]), four = Succeed([.. compare, "4"]);
        static string WithoutTimes(string table) => Regex.Replace(table, @" +[0-9.]+ \|\r?\n", "\n");

        Assert.Equal(WithoutTimes(one.Output), WithoutTimes(four.Output));
        Assert.All(["SMF", "MF", "Mean", "Biases"], name =>
        {
            string rmse = Regex.Match(four.Output, $@"\| {name} +\| (\S+ ±\S+) ").Groups[1].Value;
            Assert.Matches($"(?m)^{name}: test RMSE {rmse}, ", four.Error);
        });
    }

    [Fact]
    public void A_model_without_its_pairs_says_what_it_cannot_do()
    {
        Succeed("train", Claims, "--model", Model, "--no-seen-pairs");
        string[] explain = ["explain", "--model", Model, "--user", "Ana", "--item", "fx"];

        Assert.Contains("needs the pairs", Refuse("recommend", "--model", Model, "--user", "Ana", "--exclude-seen"));
        Assert.Contains("left out its seen pairs", Succeed(explain).Output);
        JsonElement why = JsonElement.Parse(Succeed([.. explain, "--json"]).Output);
        Assert.Equal(
            (true, false), (why.TryGetProperty("userCellCount", out _), why.TryGetProperty("pairCellCount", out _)));
    }
}
