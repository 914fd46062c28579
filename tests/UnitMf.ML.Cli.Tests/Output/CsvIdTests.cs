using System.Text.Json;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Tests.Output;

public sealed class CsvIdTests : ToolTest
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+49 30", "'+49 30")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("'=1", "''=1")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("-5", "-5")]
    [InlineData("007", "007")]
    [InlineData("'t Hooft", "'t Hooft")]
    public void Only_what_a_spreadsheet_would_run_is_guarded(string id, string written) =>
        Assert.Equal($"id\n{written}\n", Write(["id"], [[id]]));

    [Fact]
    public void The_tool_reads_its_own_csv_back_to_the_same_ids()
    {
        var random = new Random(1);
        string[] ids = [.. Enumerable.Range(0, 2000)
            .Select(_ => new string(random.GetItems<char>("=+-@'\",;|\t\r\n 0aé", random.Next(1, 6))).Trim())
            .Where(id => id.Length > 0)];
        string file = Save(Write(["user", "item", "value"], ids.Select(id => new object[] { id, id, 0.5 })));
        Succeed("train", file, "--model", Model, "--method", "mean");
        Succeed("predict", file, "--model", Model, "--output", In("scores.csv"));

        Outcome again = Succeed("predict", In("scores.csv"), "--model", Model, "--json");
        JsonElement[] pairs = [.. JsonElement.Parse(again.Output).EnumerateArray()];
        Assert.Equal(ids, pairs.Select(pair => pair.GetProperty("user").GetString()));
        Assert.Equal(ids, pairs.Select(pair => pair.GetProperty("item").GetString()));
        Assert.DoesNotContain("not know", again.Error);
    }

    private static string Write(string[] headings, IEnumerable<object[]> rows)
    {
        using var text = new StringWriter();
        Csv.Write(text, new(headings, rows));
        return text.ToString();
    }
}
